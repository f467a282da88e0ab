import type { Case } from '../case.js';
import { PUBLISHED } from './published.js';
import { ROUGH_DATA } from './rough-data.js';
import { SINGULAR } from './singular.js';
import { SMOOTH } from './smooth.js';
import { SYSTEMS } from './systems.js';

export const CASES: readonly Case[] = [...PUBLISHED, ...SMOOTH, ...ROUGH_DATA, ...SINGULAR, ...SYSTEMS];
