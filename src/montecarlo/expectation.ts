import type { Formula } from '../formula/index.js';
import type { Model } from '../model/model.js';
import type { ModelParams } from '../model/params.js';
import type { DensityFormula } from '../sampling/target.js';
import { VariableSet, type Variables } from '../sampling/variables.js';
import { checkBoolean, checkNoMoreOptions } from '../validation/arguments.js';
import type { Domain } from './domain.js';
import type { Estimate, Estimates } from './estimate.js';
import { plainDomain, proposedDomain, targetDomain } from './importance.js';
import { formulasOf } from './integrands.js';
import { Job } from './job.js';
import { isModel, ModelDomain } from './model-domain.js';
import { type EstimatorOptions, readSettings, type Settings } from './options.js';
import { runToEnd } from './run.js';

/** With `density` or `logDensity`, the mean is under that density, and the variables serve as its proposals. */
export interface ExpectationOptions extends EstimatorOptions, DensityFormula {
  /** Distributions to draw some of the variables from instead, with importance weights. */
  readonly proposal?: Variables;
  /** With a proposal: whether to divide by the sum of the weights, and not by n. */
  readonly selfNormalize?: boolean;
}

/** The options of {@link expectation} over a model. */
export interface ModelExpectationOptions extends Omit<EstimatorOptions, 'params'> {
  /** Further numbers and arrays for the formulas. */
  readonly params?: ModelParams;
}

const CALLER = 'expectation';
const WEIGHTING = ['proposal', 'selfNormalize', 'density', 'logDensity'] as const;

function domainOf(variables: VariableSet, options: ExpectationOptions): Domain {
  const { proposal, density, logDensity, selfNormalize } = options;
  if (selfNormalize !== undefined) checkBoolean(CALLER, 'selfNormalize', selfNormalize);
  if (density !== undefined || logDensity !== undefined) {
    if (proposal !== undefined)
      throw new TypeError(`${CALLER}: with a density, the variables are the proposal. Leave out proposal.`);
    if (selfNormalize === false)
      throw new RangeError(`${CALLER}: a density's mass is unknown, so selfNormalize cannot be false.`);
    return targetDomain(variables, options);
  }
  return proposal === undefined
    ? plainDomain(variables)
    : proposedDomain(variables, proposal, selfNormalize ?? false);
}

function planOverModel(f: unknown, model: Model, settings: Settings, options: ExpectationOptions): Job {
  const weighting = WEIGHTING.find((key) => options[key] !== undefined);
  if (weighting) {
    throw new TypeError(
      `${CALLER}: a model takes no ${weighting}. Draw from the proposal in its text, and multiply the formula by the ratio of the densities.`,
    );
  }
  const formulas = formulasOf('integrand', f, options.controls);
  const domain = new ModelDomain(CALLER, model, settings, formulas, options.params);
  return new Job(CALLER, settings, domain, 'integrand', f, options);
}

export function planExpectation(f: unknown, variables: unknown, options: ExpectationOptions): Job {
  const settings = readSettings(CALLER, options, WEIGHTING);
  if (isModel(variables)) return planOverModel(f, variables, settings, options);
  return new Job(
    CALLER,
    settings,
    domainOf(new VariableSet(CALLER, 'variables', variables), options),
    'integrand',
    f,
    options,
  );
}

/**
 * Estimates the mean of a formula of independent random variables, or of several formulas on the same draws.
 *
 * @example
 * expectation('x^2 + y^2 <= 1', { x: uniform(), y: uniform() }, { n: 1e8, seed: 1 }); // pi / 4
 */
export function expectation(f: Formula, variables: Variables, options?: ExpectationOptions): Estimate;
export function expectation(
  f: readonly Formula[],
  variables: Variables,
  options?: ExpectationOptions,
): Estimates;
/**
 * Estimates the mean of a formula in any of a model's names, or of a function of its outputs.
 *
 * @example
 * expectation('total > 5e5', claims, { tolerance: { relative: 0.01 }, seed: 1 });
 */
export function expectation(f: Formula, model: Model, options?: ModelExpectationOptions): Estimate;
export function expectation(
  f: readonly Formula[],
  model: Model,
  options?: ModelExpectationOptions,
): Estimates;
export function expectation(
  f: unknown,
  variables: Variables | Model,
  options: object = {},
  extra?: unknown,
): Estimate | Estimates {
  checkNoMoreOptions('expectation', extra);
  return runToEnd(planExpectation(f, variables, options), options);
}
