import type { Chart, Section, Table } from '@x/report';
import type { FitSummary, Result } from '../result.js';
import { countText, misfitText } from '../wording.js';

/** Noise stays within this many standard deviations in 95% of the cases. */
const NORMAL_95 = 1.96;
const MOST_PAIRS = 6;
const CORNERS = 96;

function measurementCharts({ measurements }: FitSummary): Chart[] {
  const x = measurements.map((_, k) => k + 1);
  const hasSigmas = measurements[0].sigma !== undefined;
  const shifted = (sigmas: number): number[] => measurements.map(({ value, sigma = 0 }) => value + sigmas * sigma);
  const levels = hasSigmas ? [-NORMAL_95, NORMAL_95] : [0];
  const axis = { label: 'number of the measurement' };
  return [
    {
      kind: 'chart',
      title: 'Measured and fitted',
      caption: hasSigmas ? 'The whiskers are the 95% intervals of the noise.' : undefined,
      x: axis,
      y: { label: 'value' },
      series: [
        {
          name: 'measured',
          x,
          y: shifted(0),
          mark: 'points',
          ...(hasSigmas && { low: shifted(-NORMAL_95), high: shifted(NORMAL_95) }),
        },
        { name: 'fitted', x, y: measurements.map(({ fitted }) => fitted), mark: x.length > 1 ? 'line' : 'points' },
      ],
    },
    {
      kind: 'chart',
      title: 'Misfit',
      caption: 'A pattern here would point to a fault in the model.',
      x: axis,
      y: { label: hasSigmas ? '(measured − fitted) / sigma' : 'measured − fitted' },
      series: [
        {
          name: 'misfit',
          x,
          y: measurements.map(({ value, fitted, sigma = 1 }) => (value - fitted) / sigma),
          mark: 'points',
        },
        ...levels.map((level) => ({
          name: hasSigmas ? '95% of the noise' : 'zero',
          x: [1, x.length],
          y: [level, level],
          mark: 'dashes' as const,
        })),
      ],
    },
  ];
}

/** For pairs of parameters, the level line of the covariance whose shadows on the axes are their intervals. */
function confidenceCharts({ covariance }: FitSummary, parameters: Result['parameters'] = {}): Chart[] {
  if (!covariance) return [];
  const free = Object.entries(parameters).flatMap(([name, { value, confidence, atBound }], index) =>
    confidence && !atBound ? [{ name, value, index, reach: (confidence[1] - confidence[0]) / 2 }] : [],
  );
  const angles = Array.from({ length: CORNERS + 1 }, (_, k) => (2 * Math.PI * k) / CORNERS);
  const pairs = free.flatMap((a, k) =>
    free.slice(k + 1).map((b) => {
      const correlation =
        covariance[a.index][b.index] / Math.sqrt(covariance[a.index][a.index] * covariance[b.index][b.index]);
      return { a, b, correlation: Math.max(-1, Math.min(1, correlation)) };
    }),
  );
  return pairs
    .filter(({ correlation }) => Number.isFinite(correlation))
    .sort((first, second) => Math.abs(second.correlation) - Math.abs(first.correlation))
    .slice(0, MOST_PAIRS)
    .map(({ a, b, correlation }) => ({
      kind: 'chart',
      title: `Confidence in ${a.name} and ${b.name}`,
      caption: `The ellipse spans the 95% interval of each. Their correlation is ${correlation.toFixed(2)}.`,
      x: { label: a.name },
      y: { label: b.name },
      series: [
        {
          name: 'confidence',
          x: angles.map((angle) => a.value + a.reach * Math.cos(angle)),
          y: angles.map((angle) => b.value + b.reach * Math.cos(angle - Math.acos(correlation))),
        },
        { name: 'fit', x: [a.value], y: [b.value], mark: 'points' },
      ],
    }));
}

const measurementTable = ({ measurements }: FitSummary): Table => ({
  kind: 'table',
  title: 'All measurements',
  folded: true,
  rows: [
    ['number', 'of', 'measured', 'sigma', 'fitted'],
    ...measurements.map(({ of, value, sigma = '', fitted }, k) =>
      [k + 1, of, value, sigma, fitted.toPrecision(5)].map(String),
    ),
  ],
});

export function fitSections({ fit, parameters }: Result): Section[] {
  if (!fit) return [];
  return [
    {
      title: `Fit to ${countText(fit.measurements.length, 'measurement')}`,
      text: `${misfitText(fit)} An answer's ± is the error from the mesh, and its confidence interval that from the noise.`,
      figures: [...measurementCharts(fit), ...confidenceCharts(fit, parameters), measurementTable(fit)],
    },
  ];
}
