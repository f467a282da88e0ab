export { MeasurementTableError } from './csv/error.js';
export type { MeasurementColumns } from './csv/header.js';
export { readMeasurementTable, type MeasurementRow, type MeasurementTable } from './csv/table.js';
