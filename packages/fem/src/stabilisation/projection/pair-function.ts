import type { FunctionSource } from '../../assembly/bindings.js';
import type { Projector } from './projector.js';

/** One component of a finite element function on the pair of cells at hand. */
export class PairFunction {
  readonly source: FunctionSource;
  /** The unknowns of the first cell, then those of the second; the shared ones come twice. */
  readonly dofs: Int32Array;
  /** One number for each of `dofs`. */
  readonly local: Float64Array;
  readonly fluctuation: Float64Array;
  private readonly projector: Projector;
  private readonly cells = new Int32Array(2);

  constructor(source: FunctionSource, projector: Projector) {
    this.source = source;
    this.projector = projector;
    this.dofs = new Int32Array(2 * source.element.size);
    this.local = new Float64Array(this.dofs.length);
    this.fluctuation = new Float64Array(projector.sampleSize);
  }

  place(first: number, second: number): void {
    const { dofs, stride, offset, element } = this.source;
    this.cells[0] = first;
    this.cells[1] = second;
    for (let i = 0; i < element.size; i++) {
      this.dofs[i] = dofs[first * stride + offset + i];
      this.dofs[element.size + i] = dofs[second * stride + offset + i];
    }
  }

  /** Sets `fluctuation` to that of the function's gradient. */
  evaluate(): void {
    for (let i = 0; i < this.dofs.length; i++) this.local[i] = this.source.values[this.dofs[i]];
    this.fluctuate();
  }

  /** Sets `fluctuation` to that of one basis function on one of the cells. */
  evaluateBasis(index: number): void {
    this.local.fill(0)[index] = 1;
    this.fluctuate();
  }

  /** Sets `local` to the integrals of a fluctuation times the gradients of the basis functions. */
  test(sample: Float64Array): Float64Array {
    const { element, hanging } = this.source;
    this.projector.moments(element, sample, this.local);
    for (let side = 0; hanging && side < 2; side++) {
      const code = hanging.codes[this.cells[side]];
      if (code) hanging.nodes.condense(code, this.local, side * element.size);
    }
    return this.local;
  }

  private fluctuate(): void {
    const { element, hanging } = this.source;
    for (let side = 0; hanging && side < 2; side++) {
      const code = hanging.codes[this.cells[side]];
      if (code) hanging.nodes.expand(code, this.local, side * element.size);
    }
    this.projector.fluctuation(element, this.local, this.fluctuation);
  }
}
