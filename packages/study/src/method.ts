import type { FitMethod } from '@x/calibration';
import type { Method as AdaptiveMethod } from '@x/dwr';
import type { ProblemDefinition } from '@x/fem';
import type { TransientMethod } from '@x/spacetime';
import type { NetworkMethod } from '@x/networks';
import type { Rule } from '@x/sparse-grid';

/** How random parameters are dealt with; docs/uncertainty.md explains the choices. */
export interface SamplingMethod {
  readonly surrogate?: 'global' | 'piecewise';
  readonly rule?: Rule;
  readonly probes?: number;
  /** Of a model that takes a tolerance. */
  readonly levels?: number;
  /** By default the samples share one wherever they can. */
  readonly mesh?: 'shared' | 'per-sample';
  /** On a shared mesh, the method of Bespalov et al. or of Bryant et al. in place of the default. */
  readonly steering?: 'products' | 'split';
}

export const SAMPLING_KEYS: readonly string[] = ['surrogate', 'rule', 'probes', 'levels', 'mesh', 'steering'];

export const FIT_KEYS: readonly string[] = ['optimiser', 'hessian'];

export const NETWORK_METHOD_KEYS: readonly string[] = ['model', 'scheme', 'step', 'cell', 'scales'];

/** Expert choices; docs/methods.md explains them. */
export interface Method
  extends
    Omit<AdaptiveMethod, 'estimator' | 'weights'>,
    Omit<TransientMethod, keyof AdaptiveMethod>,
    Pick<ProblemDefinition, 'gaussPoints'>,
    SamplingMethod,
    FitMethod,
    Omit<NetworkMethod, 'estimator' | 'refine'> {
  /** Of a network with random parameters: by goal, what a sample's tolerance is multiplied by. Found if left out. */
  readonly scales?: Readonly<Record<string, number>>;
  readonly weights?: AdaptiveMethod['weights'] | TransientMethod['weights'];
  /** Of a plane mesh. By default triangles, or what a Gmsh file holds. */
  readonly cells?: 'triangles' | 'quadrilaterals';
  readonly stabilisation?: 'none' | 'supg' | 'least-squares' | 'local-projection';
  /** `none` solves once on the given mesh, without an error bar. */
  readonly estimator?: AdaptiveMethod['estimator'] | 'none';
}
