// A problem as a TypeScript module: a steel bracket under a load, with a row of bolt holes computed in a loop.
import type { Problem, Shape } from '@x/study';

const holes: Record<string, Shape> = {};
for (let bolt = 1; bolt <= 3; bolt++) holes[`bolt${bolt}`] = { circle: { center: [0.03 * bolt, 0.02], radius: 0.006 } };

export default {
  title: 'A bracket with bolt holes, in plane stress',
  mesh: {
    shape: {
      rectangle: [
        [0, 0],
        [0.12, 0.04],
      ],
    },
    holes,
    boundaries: { wall: 'x == 0', tip: 'x == 0.12' },
  },
  fields: { u: { test: 'v', components: 2 } },
  define: {
    E: 210e9,
    nu: 0.3,
    stress: 'E / (1 + nu) * (sym(grad(u)) + nu / (1 - nu) * div(u) * I)',
  },
  equation: 'integral(inner(stress, grad(v))) = integral(dot([0, -5e6], v), tip)',
  dirichlet: { wall: { u: [0, 0] } },
  goals: {
    deflection: '-mean(u[1], tip)',
    holeStress: 'at(stress, [0.03, 0.026])[0][0]',
  },
  tolerance: '0.01%',
} satisfies Problem;
