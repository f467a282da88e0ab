import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { check, ProblemError } from '../src/index.js';
import { problemText } from '../src/input/problem-text.js';
import { parseSource } from '../src/input/source.js';

const EXAMPLES = join(import.meta.dirname, '../../../examples');
const example = (name) => readFileSync(join(EXAMPLES, name));
export const EXAMPLE_NAMES = readdirSync(EXAMPLES).filter((name) => name.endsWith('.yaml'));
export const exampleProblem = (name) => parseSource(String(example(name)), name).problem;

/** Marsaglia's xorshift: whole numbers below a bound. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 1) % bound;
  };
}
const pick = (random, list) => list[random(list.length)];

const NUMBERS = '0 -1 1 2 3 0.5 1e-300 1e300 1e999 -0 2147483648 1,5 NaN .inf 007'.split(' ');
const NAMES = 'u v x t n pi else boundary faces constructor toString __proto__ length null true "a_b" é output'.split(
  ' ',
);
const MARKS = [
  ...'()[]{}<>,:;"\'#&*!|-+/^=%$.\\ \n\t\r\0−',
  ': ',
  '- ',
  '&a ',
  '*a',
  '<<: ',
  '\n  ',
  '&x;',
  '</a>',
  '\ud800',
];

/** Changes words, marks and lines. */
function mutated(random, text) {
  const parts = text.match(/[\d.]+(?:e-?\d+)?|\w+|[^]/g) ?? [''];
  for (let left = 1 + random(2); left > 0; left--) {
    const words = parts.flatMap((part, k) => (/^[\w.]/.test(part) ? k : []));
    const [anywhere, word] = [random(parts.length), pick(random, words.length > 0 ? words : [0])];
    const way = random(8);
    if (way < 2) parts[word] = pick(random, /^[\d.]/.test(parts[word]) ? NUMBERS : NAMES);
    else if (way < 4) parts[word] = parts[pick(random, words.length > 0 ? words : [0])];
    else if (way === 4) parts[anywhere] += pick(random, MARKS);
    else if (way === 5) parts.fill('', anywhere, anywhere + 1 + random(3) ** 3);
    else {
      const lines = parts.join('').split('\n');
      lines.splice(random(lines.length), way - 6, ...(random(2) ? [pick(random, lines)] : []));
      return lines.join('\n');
    }
  }
  return parts.join('');
}

function mutatedBytes(random, bytes) {
  if (!bytes.includes(0) && random(8) > 0) return Buffer.from(mutated(random, String(bytes)));
  const copy = Buffer.from(bytes);
  for (let left = 1 + random(3); left > 0; left--) copy[random(copy.length)] = random(256);
  return random(4) === 0 ? copy.subarray(0, random(copy.length)) : copy;
}

const ODD_VALUES = [null, true, '', ' ', [], {}, [[]], [null], { else: 1 }, { of: '1' }, 0, -1, 0.5, 1e300, [1, 2, 3]];

/** Replaces, removes or renames one entry, or brings one in from another problem. */
function mutatedData(random, problem, donor) {
  const slots = (holder) =>
    holder instanceof Object ? Object.keys(holder).flatMap((key) => [[holder, key], ...slots(holder[key])]) : [];
  const [holder, key] = pick(random, slots(problem));
  const [source, other] = pick(random, slots(donor));
  const way = random(6);
  if (way === 0) holder[key] = structuredClone(pick(random, ODD_VALUES));
  else if (way === 1) holder[key] = source[other];
  else if (way === 2) Object.assign(problem, Object.fromEntries([pick(random, Object.entries(donor))]));
  else if (way === 3) holder[key] = pick(random, [...NAMES, ...NUMBERS]);
  else {
    if (way === 4 && !Array.isArray(holder)) holder[pick(random, NAMES.slice(0, 10))] = holder[key];
    Reflect.deleteProperty(holder, key);
  }
  return JSON.stringify(problem);
}

const CALLS = 'sin sqrt log abs floor norm grad div det inverse tr sym transpose dt jump avg mean integral atEnd'.split(
  ' ',
);
const PAIRS = 'dot inner outer min atan2 at integral reaction atTime'.split(' ');

function expression(random, depth) {
  const inner = () => expression(random, depth - 1);
  const way = depth === 0 ? 0 : random(9);
  if (way < 2) return pick(random, ['u', 'u', 'x', 'y', 'n', 'h', 'I', '"a b"', '0', '1', '0.5', '1e300', '[x, u]']);
  if (way < 4) return `${pick(random, CALLS)}(${inner()})`;
  if (way < 6) return `(${inner()} ${pick(random, ['+', '-', '*', '*', '/', '^', '<', '==', 'and'])} ${inner()})`;
  if (way === 6) return `${pick(random, PAIRS)}(${inner()}, ${inner()})`;
  return way === 7 ? `if(${inner()} < ${inner()}, ${inner()}, ${inner()})` : `[${inner()}, ${inner()}][${random(3)}]`;
}

const SQUARE = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n1 1 "Wärme wand"\n2 2 "plate"\n$EndPhysicalNames
$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes
$Elements\n3\n1 1 2 1 1 4 1\n2 2 2 2 1 1 2 3\n3 2 2 2 1 1 3 4\n$EndElements\n`;
const NET = `<?xml version="1.0" encoding="UTF-8"?>
<network><framework:nodes>
<source id="in"><height value="0"/><gasTemperature unit="Celsius" value="10"/><molarMass unit="kg_per_kmol" value="18"/></source>
<innode id="mid"><height unit="m" value="20"/></innode>
<sink id="Süd 1"><pressureMin unit="barg" value="40"/></sink>
</framework:nodes><framework:connections>
<compressorStation from="in" to="mid" id="C"><pressureOutMax unit="bar" value="80"/></compressorStation>
<pipe to="Süd 1" from="mid" id="line"><length unit="km" value="20"/><diameter unit="mm" value="500"/><roughness unit="m" value="1e-4"/></pipe>
</framework:connections></network>`;
const SCN = `<boundaryValue><scenario id="one">
<node type="exit" id="Süd 1"><flow bound="both" value="180" unit="1000m_cube_per_hour"/></node>
</scenario></boundaryValue>`;
const CS = `<compressorStations><compressorStation id="C">
<compressors><turboCompressor id="t" drive="d"/></compressors>
<drives><gasTurbine id="d"><energy_rate_fun_coeff_1 value="5000"/></gasTurbine></drives>
</compressorStation></compressorStations>`;

export const FILES = {
  'a.msh': SQUARE,
  'a.net': NET,
  'a.scn': SCN,
  'a.cs': CS,
  'a.csv': 'x,y,value\n0.5,0.5,0.2\n1,0.25,0.25\n',
};
export const ON_MESH = `mesh: { file: a.msh }
fields: { u: { test: v, degree: 2 } }
define: { a b: 2 }
equation: integral(dot(grad(u), grad(v))) = integral("a b" * v)
dirichlet: { Wärme wand: { u: 0 } }
goals:
  total: integral(u)
`;
export const FIT = `${ON_MESH.replace('define: { a b: 2 }', 'parameters: { a b: { guess: 1 } }')}measurements:
  - { of: 'at(u, [x, y])', file: a.csv }
`;
export const GAS = `network: a.net
nomination: a.scn
drives: a.cs
pressures: { in: 60 bar }
goals:
  out: pressure("Süd 1")
`;
const SCHEDULES = `time: { start: 0 h, end: 6 h }
nominationFactor: { 1 h: 1, 90 min: 1.2 }
compressors: { C: { lift: { 1 h: 0 bar, 2 h: (2 + t / 3600) bar } } }
valves: { C: { 0 h: open, 5 h: open } }
gas: { temperature: 10 °C, friction: 0.012, molarMass: 18 kg/kmol }
inflows: { mid: 10 1000 m3/h }`;

const withFile = (text, names) => (random) => {
  const name = pick(random, names);
  return { text, files: { [name]: mutatedBytes(random, Buffer.from(FILES[name])) } };
};

/** By parser, what makes an input from random numbers. */
export const TARGETS = {
  'problem text': (random) => ({ text: mutatedBytes(random, example(pick(random, EXAMPLE_NAMES))) }),
  'problem data': (random) => {
    const [problem, donor] = [0, 1].map(() => exampleProblem(pick(random, EXAMPLE_NAMES)));
    return { text: mutatedData(random, problem, donor) };
  },
  expressions: (random) => {
    const text = expression(random, 1 + random(4));
    const spot = pick(random, ['"a b" * v', 'integral(u)', 'u: 0']);
    const forms = { '"a b" * v': `${text} * v`, 'integral(u)': `integral(${text})`, 'u: 0': `u: '${text}'` };
    return { text: ON_MESH.replace(spot, forms[spot]) };
  },
  'units and schedules': (random) => ({
    text: GAS.replace('pressure("Süd 1")', 'atEnd($&)') + mutated(random, SCHEDULES),
  }),
  Gmsh: withFile(ON_MESH, ['a.msh']),
  GasLib: withFile(GAS, ['a.net', 'a.net', 'a.scn', 'a.cs']),
  CSV: withFile(FIT, ['a.csv']),
};

const CLEAN = {
  ...Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, Buffer.from(text)])),
  'beam.msh': example('beam.msh'),
  'sensors.csv': example('sensors.csv'),
};

/** Runs `use` on a problem file's content, as the command would. */
export async function withInput({ text, files = {} }, use) {
  const { problem, locate } = parseSource(problemText(Buffer.from(text), 'a.yaml'), 'a.yaml');
  return use(problem, { directory: EXAMPLES, files: { ...CLEAN, ...files } }).catch((error) =>
    Promise.reject(locate(error)),
  );
}

/** Anything but a summary or an error with cause, mend and line is thrown. */
export async function outcomeOf(input) {
  try {
    await withInput(input, check);
    return 'read';
  } catch (error) {
    if (error instanceof ProblemError && error.message && error.suggestion && error.place.line) return 'refused';
    throw error;
  }
}
