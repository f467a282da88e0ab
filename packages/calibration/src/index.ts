export { MeasurementTableError } from './csv/error.js';
export type { MeasurementColumns } from './csv/header.js';
export { readMeasurementTable, type MeasurementRow, type MeasurementTable } from './csv/table.js';
export { calibrate, type CalibrationCycle, type CalibrationOptions } from './calibrate.js';
export type { FitMethod } from './estimate/fitter.js';
export { fitOnMesh, type MeshFit, type MeshFitOptions } from './fit/fit-on-mesh.js';
export type { Confidence, FitStatistics, FittedValues } from './fit/statistics.js';
export { defineCalibration, type Calibration, type Measurement, type UnknownParameter } from './problem.js';
