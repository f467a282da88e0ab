import type { Method } from '@x/study';
import type { Case } from '../case.js';

const QUADRILATERALS = { cells: 'quadrilaterals' } as const;

/** A label, the method, and the problems to solve with it, each down to a tolerance. */
const VARIANTS: readonly (readonly [string, Method, Readonly<Record<string, number>>])[] = [
  [
    'quadrilaterals',
    QUADRILATERALS,
    {
      cylinder: 1e-4,
      'l-shape': 1e-9,
      'checkerboard-100': 1e-3,
      'annulus-flux': 1e-7,
      'dirichlet-meets-neumann': 1e-6,
      'elastic-corner': 1e-5,
    },
  ],
  ['coarsening', { ...QUADRILATERALS, coarsenShare: 0.3 }, { 'narrow-source': 1e-7, 'convection-layer': 1e-5 }],
  [
    'patch',
    { ...QUADRILATERALS, weights: 'patch' },
    { 'l-shape': 1e-6, 'annulus-flux': 1e-5, 'checkerboard-10': 1e-3 },
  ],
  [
    'fits',
    { weights: 'patch' },
    { quasilinear: 1e-6, 'dirichlet-data': 1e-6, cube: 1e-4, 'interval-degenerate': 1e-4 },
  ],
  ['differences', { weights: 'differences' }, { 'l-shape': 1e-6, 'convection-points': 1e-6 }],
  ['partition', { localisation: 'partition' }, { quasilinear: 1e-7, 'point-load': 1e-7 }],
  ['cells', { localisation: 'cells', marking: 'equilibration' }, { robin: 1e-9, 'stokes-enclosed': 1e-5 }],
  [
    'filtering',
    { localisation: 'filtering', marking: 'fixed-rate', refineShare: 0.05 },
    { 'l-shape': 1e-7, 'dirichlet-jump': 1e-6 },
  ],
  [
    'multigrid',
    { solver: 'multigrid' },
    {
      'l-shape': 1e-10,
      'checkerboard-100': 1e-3,
      'elastic-corner': 1e-5,
      quasilinear: 1e-8,
      'convection-points': 1e-8,
      cube: 1e-5,
    },
  ],
  ['multigrid-patch', { ...QUADRILATERALS, solver: 'multigrid', weights: 'patch' }, { 'l-shape': 1e-6 }],
  ['energy', { estimator: 'energy' }, { 'l-shape': 1e-7 }],
  ['l2', { estimator: 'l2' }, { 'dirichlet-data': 1e-6 }],
  [
    'combined',
    { goals: 'combined' },
    { cylinder: 1e-4, 'convection-points': 1e-8, 'p-laplace': 1e-3, 'singular-flux-between-dirichlet-parts': 1e-5 },
  ],
];

/** Some of the given problems again, by each method that is not the default. */
export function byOtherMethods(cases: readonly Case[]): Case[] {
  return VARIANTS.flatMap(([label, method, tolerances]) =>
    cases
      .filter(({ name }) => name in tolerances)
      .map((subject) => {
        const tightest = tolerances[subject.name];
        return {
          ...subject,
          name: `${subject.name}, ${label}`,
          method,
          tightest,
          loosest: Math.min(1e-2, 100 * tightest),
        };
      }),
  );
}
