import type { Rule } from '../elements/quadrature.js';
import { memo } from '../memo.js';
import type { Space } from '../space/space.js';
import { recordFormulas } from '../tape/formulas.js';
import { play, type Feed } from '../tape/player.js';
import { Recorder, type Register, type Tape } from '../tape/recorder.js';
import type { Bindings } from './bindings.js';
import { InputLayout, InputWriter } from './cell-inputs.js';
import type { Patch } from './patches.js';
import type { Program } from './programs.js';

/** What is made of a program's outputs at the points: see contraction.ts. */
export type Contraction = (recorder: Recorder, values: readonly Register[]) => Register[];

interface Recording {
  readonly layout: InputLayout;
  readonly tape: Tape;
}

const recordings = new WeakMap<Program, WeakMap<Rule, Map<string, Recording>>>();
const signatures = new WeakMap<Space, string>();

const signatureOf = (space: Space): string =>
  memo(signatures, space, () =>
    space.components.map(({ field, element }) => [field, element.degree, element.groups[0].count]).join(),
  );

/** Integrates a program over each cell of a patch, and hands the results to `read`. A program has only one contraction. */
export function sweep(
  program: Program,
  contraction: Contraction,
  patch: Patch,
  rule: Rule,
  bindings: Bindings & { readonly space: Space },
  read: Feed['read'],
): void {
  const byRule = memo(recordings, program, () => new WeakMap<Rule, Map<string, Recording>>());
  const key = `${patch.affine} ${patch.facet} ${bindings.mesh.shape} ${signatureOf(bindings.space)}`;
  const { layout, tape } = memo(
    memo(byRule, rule, () => new Map<string, Recording>()),
    key,
    () => {
      const inputs = new InputLayout(program, patch, rule.points, bindings);
      const recorder = new Recorder(inputs.count);
      const values = recordFormulas(recorder, inputs.pointCount, program.outputs, inputs.registers(recorder, bindings));
      return { layout: inputs, tape: recorder.finish(contraction(recorder, values)) };
    },
  );
  const writer = new InputWriter(layout, patch, bindings);
  play(tape, { count: patch.cells.length, write: writer.write.bind(writer), read });
}
