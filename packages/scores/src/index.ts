export { denoiserOf, denoiserScore } from './denoiser.js';
export { gibbsScore } from './gibbs.js';
export { glauberScore } from './glauber.js';
export { scoresPlugin } from './plugin.js';
export { steinScore } from './stein.js';
