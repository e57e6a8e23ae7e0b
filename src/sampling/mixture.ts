import { Distribution } from '../distributions/distribution.js';
import { checkPart, type Draw, type Sampler } from '../rng/sampler.js';
import { checkOptions, invalid } from '../validation/arguments.js';
import { checkWeights } from '../validation/weights.js';
import { MixtureDistribution } from './mixture-distribution.js';
import { MixtureSampler } from './mixture-sampler.js';

/** The options of {@link mixture}. */
export interface MixtureOptions<Component extends Sampler = Sampler> {
  /** Samplers that all have the same dimension. */
  readonly components: readonly Component[];
  /** One for each component; they need not sum to 1. Default: all equal. */
  readonly weights?: ArrayLike<number>;
}

const CALLER = 'mixture';

function readComponents(given: unknown): Sampler[] {
  if (!Array.isArray(given) || given.length === 0) {
    const Kind = Array.isArray(given) ? RangeError : TypeError;
    throw invalid(Kind, CALLER, 'components', 'an array of one or more distributions', given);
  }
  const components = Array.from(given, (item, i) => checkPart(CALLER, `components[${i}]`, item));
  const { dimension } = components[0];
  const odd = components.findIndex((component) => component.dimension !== dimension);
  if (odd < 0) return components;
  const name = `the dimension of components[${odd}]`;
  throw invalid(RangeError, CALLER, name, `${dimension}, like the first`, components[odd].dimension);
}

/**
 * Draws each value from one of the components, chosen by weight. A mixture of distributions is a distribution;
 * if some are discrete and some continuous it has all but a density, and `pdf` throws.
 *
 * @example
 * mixture({ components: [normal(), normal({ mean: 4, sd: 2 })], weights: [3, 1] }).quantile(0.9);
 */
export function mixture(options: MixtureOptions<Distribution>): Distribution;
export function mixture<Value extends Draw>(options: MixtureOptions<Sampler<Value>>): Sampler<Value>;
export function mixture(options: MixtureOptions, extra?: unknown): Sampler {
  checkOptions(CALLER, options, ['components', 'weights'], extra);
  const components = readComponents(options.components);
  const { weights: given = components.map(() => 1) } = options;
  const weights = checkWeights(CALLER, 'weights', given);
  if (weights.length !== components.length) {
    const allowed = `${components.length}, one for each component`;
    throw invalid(RangeError, CALLER, 'the length of weights', allowed, weights.length);
  }
  return components.every((component) => component instanceof Distribution)
    ? new MixtureDistribution(components, weights)
    : new MixtureSampler(components, weights);
}
