import type { Formula } from '../formula/index.js';
import type { DensityFormula } from '../sampling/target.js';
import { VariableSet, type Variables } from '../sampling/variables.js';
import { checkBoolean, checkNoMoreOptions } from '../validation/arguments.js';
import type { Domain } from './domain.js';
import type { Estimate, Estimates } from './estimate.js';
import { plainDomain, proposedDomain, targetDomain } from './importance.js';
import { Job } from './job.js';
import { type EstimatorOptions, readSettings } from './options.js';
import { runToEnd } from './run.js';

/** With `density` or `logDensity`, the mean is under that density, and the variables serve as its proposals. */
export interface ExpectationOptions extends EstimatorOptions, DensityFormula {
  /** Distributions to draw some of the variables from instead, with importance weights. */
  readonly proposal?: Variables;
  /** With a proposal: whether to divide by the sum of the weights, and not by n. */
  readonly selfNormalize?: boolean;
}

const CALLER = 'expectation';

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

export function planExpectation(f: unknown, variables: unknown, options: ExpectationOptions): Job {
  const settings = readSettings(CALLER, options, ['proposal', 'selfNormalize', 'density', 'logDensity']);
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
export function expectation(
  f: unknown,
  variables: Variables,
  options: ExpectationOptions = {},
  extra?: unknown,
): Estimate | Estimates {
  checkNoMoreOptions('expectation', extra);
  return runToEnd(planExpectation(f, variables, options), options);
}
