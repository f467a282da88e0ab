import type { Method as AdaptiveMethod } from '@x/dwr';

/** Expert choices; docs/methods.md explains them. */
export interface Method extends Omit<AdaptiveMethod, 'estimator'> {
  readonly galerkin?: 'continuous';
  /** Of a plane mesh. By default triangles, or what a Gmsh file holds. */
  readonly cells?: 'triangles' | 'quadrilaterals';
  readonly stabilisation?: 'none' | 'supg' | 'least-squares' | 'local-projection';
  /** `none` solves once on the given mesh, without an error bar. */
  readonly estimator?: AdaptiveMethod['estimator'] | 'none';
}
