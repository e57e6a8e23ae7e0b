// Every sampler by its `family`, made from its `parameters`.
import * as constructors from '../distributions/index.js';
import * as variates from '../index.js';
import type { Sampler } from '../rng/sampler.js';
import { checkOptions } from '../validation/arguments.js';

// biome-ignore lint/suspicious/noExplicitAny: each function checks its own argument
type Maker = (parameters: any) => Sampler;

export const CATALOG: ReadonlyMap<string, Maker> = new Map<string, Maker>(
  Object.entries({
    ...constructors,
    fromDensity: variates.fromDensity,
    inverseTransform: variates.inverseTransform,
    mixture: variates.mixture,
    model: ({ text, ...options }) => variates.model(text, options),
    rejection: variates.rejection,
    sumOf: (options) => {
      checkOptions('sumOf', options, ['dist', 'k']);
      return variates.sumOf(options.dist, options.k);
    },
    transform: ({ formula, variables, ...options }) => variates.transform(formula, variables, options),
    truncated: ({ dist, ...options }) => variates.truncated(dist, options),
  } satisfies Record<string, Maker>),
);
