// Every sampler by its `family`, made from its `parameters`.
import * as variates from '../index.js';
import type { Sampler } from '../rng/sampler.js';
import { checkOptions } from '../validation/arguments.js';

// biome-ignore lint/suspicious/noExplicitAny: each function checks its own argument
type Maker = (parameters: any) => Sampler;

export const CATALOG: ReadonlyMap<string, Maker> = new Map<string, Maker>(
  Object.entries({
    bernoulli: variates.bernoulli,
    beta: variates.beta,
    binomial: variates.binomial,
    categorical: variates.categorical,
    cauchy: variates.cauchy,
    chiSquared: variates.chiSquared,
    dirichlet: variates.dirichlet,
    exponential: variates.exponential,
    fisherF: variates.fisherF,
    fromDensity: variates.fromDensity,
    gamma: variates.gamma,
    geometric: variates.geometric,
    hypergeometric: variates.hypergeometric,
    integers: variates.integers,
    inverseTransform: variates.inverseTransform,
    logistic: variates.logistic,
    logNormal: variates.logNormal,
    mixture: variates.mixture,
    multinomial: variates.multinomial,
    multivariateNormal: variates.multivariateNormal,
    negativeBinomial: variates.negativeBinomial,
    normal: variates.normal,
    poisson: variates.poisson,
    rejection: variates.rejection,
    studentizedRange: variates.studentizedRange,
    studentT: variates.studentT,
    sumOf: (options) => {
      checkOptions('sumOf', options, ['dist', 'k']);
      return variates.sumOf(options.dist, options.k);
    },
    transform: ({ formula, variables, ...options }) => variates.transform(formula, variables, options),
    truncated: ({ dist, ...options }) => variates.truncated(dist, options),
    uniform: variates.uniform,
    weibull: variates.weibull,
  } satisfies Record<string, Maker>),
);
