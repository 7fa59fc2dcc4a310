// The parts of a page, for @cubewalk/paper. Nothing here is a promise.
export { HOW_TO_READ, Panels } from '../../kernels/panels.js';
export { markup, type Part } from '../../page/markup.js';
export {
  facts,
  list,
  note,
  origin,
  page,
  paragraph,
  section,
  table,
  verdict,
} from '../../page/page.js';
export { figureAsFile, figureInPage, type Figure } from '../../plot/figure.js';
