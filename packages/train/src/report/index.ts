export { type ConfusionMatrix, confusionMatrix } from "./confusion-matrix.js";
export { duration, percent } from "./format.js";
export type { Heading, Section } from "./html.js";
export { type LineChart, lineChart, type Series } from "./line-chart.js";
export { type Report, saveReport } from "./page.js";
export { type Pictures, pictures } from "./pictures.js";
export { type Scores, scoreClasses } from "./scores.js";
export { type Table, table } from "./table.js";
export { trainingSections } from "./training.js";
