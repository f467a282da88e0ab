import { diffusion, ROD, type Case } from '../../case.js';
import { guesses, measured, pointValues } from './measurements.js';
import { dataWithMisfit } from './misfit.js';

const STATIONS = [0.13, 0.3, 0.52, 0.71, 0.9];
const AT_STATIONS = pointValues(STATIONS.map((x) => [x]));
/** -u'' is a Lorentzian of unit area, and u is zero at both ends. */
function underLorentzian(centre: number, width: number): number[] {
  const twiceIntegrated = (x: number): number => {
    const s = (x - centre) / width;
    return (width / Math.PI) * (s * Math.atan(s) - Math.log1p(s * s) / 2);
  };
  return STATIONS.map((x) => twiceIntegrated(0) * (1 - x) + twiceIntegrated(1) * x - twiceIntegrated(x));
}

/** The first fit from the guess comes to nothing in each. */
export const RESTARTED: readonly Case[] = [
  {
    name: 'narrow-position',
    problem: diffusion({
      mesh: ROD,
      parameters: guesses({ a: 0.8, size: 1 }),
      define: { f: 'size * 1e-3 / pi / ((x - a)^2 + 1e-6)' },
      measurements: measured(
        AT_STATIONS,
        dataWithMisfit((a, size) => underLorentzian(a, 1e-3).map((u) => size * u), [0.41, 2], 0.02),
      ),
      goals: { a: 'a' },
    }),
    exact: { a: 0.41, size: 2 },
    uncertainty: 1e-11,
    tightest: 1e-7,
  },
  {
    name: 'narrow-width',
    problem: diffusion({
      mesh: ROD,
      parameters: guesses({ width: 0.2 }),
      define: { f: 'width / pi / ((x - 0.41)^2 + width^2)' },
      measurements: measured(AT_STATIONS, underLorentzian(0.41, 1e-5)),
      goals: { microns: '1e6 * width' },
    }),
    exact: { microns: 10, width: 1e-5 },
    tightest: 1e-2,
    loosest: 1e-1,
  },
  {
    name: 'kirchhoff',
    problem: diffusion({
      mesh: ROD,
      parameters: guesses({ b: 0, flux: 0 }),
      equation: 'integral((1 + b * u) * dot(grad(u), grad(v))) = integral(flux * v, right)',
      dirichlet: { left: { u: 0 } },
      measurements: measured(
        AT_STATIONS,
        dataWithMisfit((b, flux) => STATIONS.map((x) => (Math.sqrt(1 + 2 * b * flux * x) - 1) / b), [0.01, 800], 0.01),
      ),
      goals: { flux: 'flux' },
    }),
    exact: { b: 0.01, flux: 800 },
    uncertainty: 1e-8,
    tightest: 1e-5,
  },
];
