import { figureSvg, reportHtml } from '@x/report';
import type { Fields } from '../fields.js';
import { answersOf, gridText, verdictOf } from '../wording.js';
import { convergenceSections } from './convergence.js';
import { fitSections } from './fit.js';
import { meshSections } from './mesh-sections.js';
import { networkSections } from './network.js';
import type { Snapshot } from './snapshot.js';
import { spreadSections } from './spread.js';
import { viewOf } from './views.js';

/** The text of report.html. */
export function reportOf(snapshot: Snapshot): string {
  const { result } = snapshot;
  return reportHtml({
    title: result.title ?? 'Goalpost report',
    answers: answersOf(result),
    verdict: { text: [verdictOf(result), gridText(result)].join(' ').trim(), isGood: result.status === 'converged' },
    warnings: result.warnings,
    sections: [
      ...convergenceSections(result),
      ...spreadSections(snapshot),
      ...fitSections(result),
      ...meshSections(snapshot),
      ...networkSections(snapshot),
    ],
  });
}

/** An SVG picture of the mesh over one field of the solution, by default the first. */
export function drawFields({ mesh, solution }: Fields, name = solution[0].name): string {
  const field = solution.find((own) => own.name === name);
  if (!field) throw new RangeError(`There is no field "${name}", only ${solution.map((own) => own.name).join(', ')}`);
  return figureSvg(viewOf(mesh, field).field(field, { title: name, showsEdges: true }));
}
