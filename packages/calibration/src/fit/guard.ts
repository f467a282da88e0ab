import type { Problem } from '@x/fem';
import { diffusionGuard } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import { nonZeroGuess, type Calibration } from '../problem.js';

export type Guard = (problem: Problem) => void;

/** Refuses parameters at which a diffusion coefficient has another sign than at the guess. */
export function guardOf(calibration: Calibration, mesh: Mesh): Guard {
  const guard = diffusionGuard(calibration.at(nonZeroGuess(calibration.parameters)), mesh);
  return (problem) => guard(problem, mesh);
}
