// For @cubewalk/report, which shares this package's version. Nothing here is a promise.
export { autocorrelation, rankHistograms } from '../chains/views.js';
