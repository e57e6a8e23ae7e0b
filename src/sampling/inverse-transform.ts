import type { Distribution } from '../distributions/distribution.js';
import { uniform } from '../distributions/uniform.js';
import type { Formula, Params } from '../formula/index.js';
import { type CdfOptions, fromCdf } from '../inversion/from-cdf.js';
import { fromPmf, type PmfOptions } from '../inversion/from-pmf.js';
import type { InvertedDistribution } from '../inversion/inverted.js';
import { chooseFormula } from '../inversion/user-curve.js';
import type { Sampler } from '../rng/sampler.js';
import { checkOptions } from '../validation/arguments.js';
import { Transform } from './transform.js';
import { VariableSet } from './variables.js';

/** The options of {@link inverseTransform}. */
export interface InverseTransformOptions {
  /** The inverse of the distribution function, in `u`. */
  readonly quantile: Formula;
  /** Named constants for the formula. */
  readonly params?: Params;
}

class InverseTransform extends Transform {
  override get parameters(): InverseTransformOptions {
    return { quantile: this.formula, params: this.params };
  }
}

/**
 * Samples by putting uniforms through a quantile function. It reads one uniform a value, in order.
 * Given a `cdf` or a `pmf` in its place, it tables the quantile and returns a full distribution.
 *
 * @example
 * rng.sample(inverseTransform({ quantile: '-log(1 - u) / rate', params: { rate: 2 } }), 1000);
 * inverseTransform({ cdf: 'x^3', support: [0, 1] }).quantile(0.125); // 0.5
 * inverseTransform({ pmf: 'x', support: [1, 4] }).mean; // 3
 */
export function inverseTransform(options: InverseTransformOptions): Sampler<number>;
export function inverseTransform(options: CdfOptions): InvertedDistribution;
export function inverseTransform(options: PmfOptions): Distribution;
export function inverseTransform(
  options: InverseTransformOptions | CdfOptions | PmfOptions,
  extra?: unknown,
): Sampler<number> {
  const caller = 'inverseTransform';
  checkOptions(caller, options, ['quantile', 'cdf', 'pmf', 'support', 'params'], extra);
  const form = chooseFormula(caller, options, ['quantile', 'cdf', 'pmf']);
  if (form === 'cdf') return fromCdf(options as CdfOptions);
  if (form === 'pmf') return fromPmf(options as PmfOptions);
  if ((options as CdfOptions).support !== undefined) {
    throw new TypeError(`${caller}: support goes with cdf or pmf. A quantile function sets its own.`);
  }
  const { quantile, params } = options as InverseTransformOptions;
  const variables = new VariableSet(caller, 'u', { u: uniform() });
  return new InverseTransform(caller, 'quantile', quantile, variables, params);
}
