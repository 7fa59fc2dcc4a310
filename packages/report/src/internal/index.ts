// What the terminal and the paper share with the pages. It loads no Vega, and is no promise.
export { fastest, ROUNDING } from '../kernels/curves.js';
export { kernelLabel, scoreLabel, seriesLabel } from '../kernels/styles.js';
export { scopeRows, figureRows, boundRows } from '../text/analysis-rows.js';
export { commandOf } from '../text/command.js';
export { raceRows, rankingRows, winnerRows } from '../text/comparison-rows.js';
export { modelRows } from '../text/model-rows.js';
export { fixed, withError } from '../text/numbers.js';
export { runRows, ladderRow, summaryRows } from '../text/sample-rows.js';
export { chanceName, marginalNames, valueText } from '../text/marginal-names.js';
export { methodRows } from '../text/marginals-rows.js';
export { scanRows, scanTable } from '../text/scan-rows.js';
