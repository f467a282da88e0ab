import type { Definition, Formula } from '@x/expr';
import type { DirichletValue, ProblemDefinition } from '../problem/definition.js';

/** What all models take. Their unknown is `u`. */
export interface ModelKeys<Condition> {
  readonly degree?: number;
  /** The first guess of `u` in a nonlinear problem. */
  readonly initial?: Formula;
  /** By the name of a boundary part. Of overlapping parts an inner one holds, else the later one. */
  readonly conditions?: Readonly<Record<string, Condition>>;
}

/** What holds on a boundary part in the model `diffusion`. */
export type DiffusionCondition =
  | 'insulated'
  | 'outflow'
  | {
      readonly value?: string | number;
      /** What diffuses into the domain, per area. */
      readonly flux?: Definition;
      /** An inward flux of `coefficient * (ambient - u)`. */
      readonly transfer?: { readonly coefficient: Definition; readonly ambient: Definition };
    };

/** -div(diffusivity ∇u) + velocity · ∇u + reaction u = source. A boundary without a condition is insulated. */
export interface DiffusionModel extends ModelKeys<DiffusionCondition> {
  /** A scalar or a matrix. */
  readonly diffusivity: Definition;
  /** The factor of dt(u) in a problem in time. Default 1. */
  readonly capacity?: Definition;
  readonly velocity?: Definition;
  readonly reaction?: Definition;
  readonly source?: Definition;
}

/** What holds on a boundary part in the model `elasticity`. */
export type ElasticityCondition =
  | 'fixed'
  | 'free'
  | 'roller'
  | 'symmetry'
  | {
      readonly displacement?: DirichletValue;
      /** A force per area. */
      readonly traction?: Definition;
      readonly pressure?: Definition;
      /** A total force, spread evenly. */
      readonly force?: Definition;
      /** A traction of `-spring * u`; a scalar or a matrix. */
      readonly spring?: Definition;
    };

/** -div(stress) = bodyForce, given `young` and `poisson`, or `lambda` and `mu`. A boundary without a condition is free. */
export interface ElasticityModel extends ModelKeys<ElasticityCondition> {
  readonly young?: Definition;
  readonly poisson?: Definition;
  readonly lambda?: Definition;
  readonly mu?: Definition;
  /** Needed in 2D. */
  readonly plane?: 'stress' | 'strain';
  /** Per volume. */
  readonly bodyForce?: Definition;
}

/** What holds on a boundary part in the model `navierStokes`. */
export type FlowCondition =
  | 'wall'
  | 'outflow'
  | 'slip'
  | 'symmetry'
  | {
      readonly velocity?: string | number | readonly (string | number)[];
      /** The speed along the inward normal. */
      readonly inflow?: string | number;
      readonly pressure?: Definition;
    };

/** density (u · ∇) u - div(stress) = bodyForce and div u = 0, with the pressure `p`. All the boundary needs conditions. */
export interface NavierStokesModel extends ModelKeys<FlowCondition> {
  /** The dynamic viscosity. */
  readonly viscosity: Definition;
  /** Default 1. With 0 the equations are Stokes's. */
  readonly density?: Definition;
  /** Per volume. */
  readonly bodyForce?: Definition;
  readonly pressureDegree?: number;
  /** Names for the forces of the fluid on boundary parts, as in `{ F: 'cylinder' }`. */
  readonly forces?: Readonly<Record<string, string>>;
}

/** Exactly one of these. */
export interface Model {
  readonly diffusion?: DiffusionModel;
  readonly elasticity?: ElasticityModel;
  readonly navierStokes?: NavierStokesModel;
}

/** A problem with a model in place of its fields, equation and Dirichlet data. */
export interface ModelDefinition extends Omit<ProblemDefinition, 'fields' | 'equation' | 'dirichlet'> {
  readonly model: Model;
}
