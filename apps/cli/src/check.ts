import { check, type EquationSummary, type NetworkSummary, type Summary } from '@x/study';
import { countText } from '@x/study/internal';
import { readProblemFile } from '@x/study/node';
import { EXIT } from './exit-codes.js';
import { describeFailure, reportFailure } from './failure.js';
import { printable } from './terminal.js';

const inline = (value: unknown): string => {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (typeof value === 'number' && !Number.isFinite(value)) return 'null';
  if (value instanceof Object) return `{ ${entries(value).join(', ')} }`;
  return typeof value === 'string' && /^(?!(null|true|false)$)[a-z]\w*$/i.test(value) ? value : JSON.stringify(value);
};
const entries = (map: object): string[] =>
  Object.entries(map).flatMap(([key, value]) => (value === undefined ? [] : `${inline(key)}: ${inline(value)}`));

/** In YAML, as a start for a weak form that goes beyond the model. */
function describeExpansion({ expansion }: EquationSummary): string[] {
  if (!expansion) return [];
  const { fields, define = {}, equation, dirichlet = {} } = expansion;
  const section = (key: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [`  ${key}:`, ...lines.map((line) => `    ${line}`)] : [];
  return [
    'The model expands to:',
    ...section('fields', entries(fields)),
    ...section('define', entries(define)),
    ...section(
      'equation',
      [equation].flat().map((text) => `- ${/: | #/.test(text) ? inline(text) : text}`),
    ),
    ...section('dirichlet', entries(dirichlet)),
  ];
}

function describeEquation(kind: Summary['kind'], summary: EquationSummary): string[] {
  const { dimension, linear, symmetric, time, cells, dofs } = summary;
  const places = (label: string, counts: Readonly<Record<string, number>>, unit: string): string[] => {
    const entries = Object.entries(counts).map(([name, count]) => `${name} (${countText(count, unit)})`);
    return entries.length > 0 ? [`${label}: ${entries.join(', ')}`] : [];
  };
  const fields = summary.fields.map(({ name, test, components, degree, zeroMean, prescribedOn }) => {
    const level = zeroMean
      ? 'zero mean'
      : prescribedOn.length > 0
        ? `prescribed on ${prescribedOn.join(', ')}`
        : 'no Dirichlet data';
    return `Field ${name}: ${components === 1 ? 'scalar' : `${components} components`}, degree ${degree}, tested with ${test}, ${level}`;
  });
  return [
    `Problem: ${kind}, ${linear ? 'linear' : 'nonlinear'}, ${symmetric ? 'symmetric' : 'not symmetric'}`,
    ...(time
      ? [`Time: from ${time.start} to ${time.end}; under dt: ${time.differential.join(', ') || 'no field'}`]
      : []),
    `First mesh: ${cells} cells, ${dofs} unknowns, in ${dimension}D`,
    ...places('Regions', summary.regions, 'cell'),
    ...places('Boundaries and lines', summary.boundaries, ['point', 'edge', 'face'][dimension - 1]),
    ...places('Points', summary.points, 'point'),
    ...fields,
    ...(summary.stabilisation === 'none' ? [] : [`Stabilisation: ${summary.stabilisation}`]),
  ];
}

function describeNetwork({ nodes, connections, length, start, end, warnings }: NetworkSummary): string[] {
  const counts = Object.entries(connections).map(([type, count]) => countText(count, type));
  return [
    `Problem: network, ${end > start ? `from ${start / 3600} h to ${Number((end / 3600).toPrecision(6))} h` : 'stationary'}`,
    `Network: ${nodes} nodes, ${counts.join(', ')}; ${Number((length / 1000).toPrecision(6))} km of pipe`,
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
}

function describeSource({ simulator }: Summary): string {
  if (!simulator) return 'plain formulas';
  return simulator.command
    ? `the command ${JSON.stringify(simulator.command)}`
    : `the model "${simulator.name}" at ${simulator.umbridge?.replace(/\/\/[^/]*@/, '//')}`;
}

function describeSummary(summary: Summary): string {
  const { title, kind, equation, network, parameters = {}, measurements } = summary;
  return [
    ...(title ? [title] : []),
    ...(equation
      ? describeEquation(kind, equation)
      : network
        ? describeNetwork(network)
        : [`Problem: ${kind}, ${describeSource(summary)}`]),
    ...Object.entries(parameters).map(([name, distribution]) => `Parameter ${name}: ${inline(distribution)}`),
    ...(measurements
      ? [`Measurements: ${measurements.count}`, ...measurements.warnings.map((warning) => `Warning: ${warning}`)]
      : []),
    ...summary.goals.map(({ name, of, tolerance }) => `Goal ${name} = ${of.trim()}, to ${tolerance}`),
    ...summary.probabilities.map(({ name, of }) => `Probability ${name} of ${of.trim()}`),
    ...(equation ? describeExpansion(equation) : []),
  ]
    .map(printable)
    .join('\n');
}

export async function checkFile(file: string): Promise<number> {
  try {
    const { problem, directory, locate } = await readProblemFile(file);
    const summary = await check(problem, { directory }).catch((error: unknown) => {
      throw locate(error);
    });
    process.stdout.write(`${describeSummary(summary)}\n`);
    return EXIT.done;
  } catch (error) {
    return reportFailure(describeFailure(error, file));
  }
}
