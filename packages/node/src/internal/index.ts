// For the packages above, which share this package's version. Nothing here is a promise.
export { analyzeCells } from '../engine/host.js';
export { csvLine, type Cell } from '../files/csv.js';
export { attempt } from '../files/errors.js';
export {
  OutputFile,
  outputFile,
  requireSeparateFiles,
  type Content,
} from '../files/output-file.js';
export { fitAddressSpace } from '../jobs/address-space.js';
export { PLACEMENT_SCHEMA } from '../jobs/pool.js';
export { Workspace } from '../jobs/workspace.js';
export { loadPlugins } from '../modules/plugins.js';
export { resultLines } from '../outputs/analysis-csv.js';
