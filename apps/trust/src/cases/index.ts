import type { Case } from '../case.js';
import { CALIBRATION } from './calibration/index.js';
import { DISCONTINUOUS } from './discontinuous.js';
import { GAS, RANDOM_GAS } from './gas.js';
import { GENZ } from './genz.js';
import { INTERVALS } from './intervals.js';
import { byOtherMethods } from './methods.js';
import { MODELS } from './models.js';
import { PUBLISHED } from './published.js';
import { RANDOM_FORMULAS } from './random-formulas.js';
import { RANDOM_DATA } from './random-data.js';
import { ROUGH_DATA } from './rough-data.js';
import { SINGULAR } from './singular.js';
import { SMOOTH } from './smooth.js';
import { SOLIDS } from './solids.js';
import { SYSTEMS } from './systems.js';
import { TRANSIENT } from './transient.js';

const BY_DEFAULT = [...PUBLISHED, ...SMOOTH, ...ROUGH_DATA, ...SINGULAR, ...SYSTEMS, ...INTERVALS, ...SOLIDS];

export const CASES: readonly Case[] = [...BY_DEFAULT, ...MODELS, ...byOtherMethods(BY_DEFAULT)];

/** Each has a table and figures of its own. `size` is what a cycle's `dofs` count. */
export const FAMILIES: readonly { readonly size: string; readonly cases: readonly Case[] }[] = [
  { size: 'unknowns', cases: CASES },
  { size: 'unknowns', cases: TRANSIENT },
  { size: 'unknowns', cases: GAS },
  { size: 'unknowns', cases: RANDOM_DATA },
  { size: 'unknowns', cases: CALIBRATION },
  { size: 'unknowns', cases: DISCONTINUOUS },
  { size: 'samples', cases: [...RANDOM_FORMULAS, ...GENZ, RANDOM_GAS] },
];
