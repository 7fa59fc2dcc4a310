// An entry of its own, since it loads the exact analysis. Nothing here is a promise.
export { analyzeCell } from '../../cells/cell.js';
export { planGrid, type GridOptions } from '../../cells/grid.js';
