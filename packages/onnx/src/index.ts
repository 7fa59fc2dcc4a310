export type { InputType } from './network/encoding.js';
export type { NetworkOptions, NetworkReading } from './network/reading.js';
export { readNetwork, selfContained, type NetworkFile } from './read-network.js';
