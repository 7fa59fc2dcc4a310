export { analyzeReport } from './analyze-report.js';
export { compareReport } from './compare-report.js';
export { marginalsReport } from './marginals-report.js';
export type { ReportOptions } from './page/page.js';
export { sampleReport } from './sample-report.js';
export { scanFigure, scanReport, type ScanFigureOptions } from './scan-report.js';
