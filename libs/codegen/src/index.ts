export { describeFootprint, type Footprint } from './compile-model.js';
export { type CExport, exportAsC } from './export-c.js';
export { exportableMethods } from './exportable.js';
