import type { Case } from '../../case.js';
import { EXACT } from './exact.js';
import { RESTARTED } from './restarted.js';
import { THESIS } from './thesis.js';

export const CALIBRATION: readonly Case[] = [...THESIS, ...EXACT, ...RESTARTED].map((subject) => ({
  ...subject,
  name: `fit ${subject.name}`,
}));
