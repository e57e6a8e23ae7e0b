import type { Formula } from '../formula/index.js';
import type { Estimate } from '../montecarlo/estimate.js';
import { type EstimatorOptions, readSettings } from '../montecarlo/options.js';
import type { Variables } from '../sampling/variables.js';
import { checkOptions } from '../validation/arguments.js';
import { createRng, type ReferenceRng } from './rng.js';
import { drawAll, openFormula } from './samplers.js';
import { qnorm } from './special.js';

const CHUNK = 65_536;

/** The options of the reference's {@link expectation}. */
export type ReferenceOptions = Pick<EstimatorOptions, 'n' | 'seed' | 'params' | 'level'> & {
  /** A generator of the reference, in place of `seed`. */
  readonly rng?: ReferenceRng;
};

/** The t with P(|T| < t) = level, by bisection on the finite series in the angle (Abramowitz and Stegun, 26.7.3). */
function studentReach(level: number, df: number): number {
  const inside = (angle: number): number => {
    const cosine = Math.cos(angle);
    let sum = 0;
    for (let k = df % 2, term = k ? cosine : 1; k < df; k += 2, term *= (cosine * cosine * (k - 1)) / k)
      sum += term;
    return df % 2 ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum;
  };
  let [low, high] = [0, Math.PI / 2];
  for (let i = 0; i < 64; i++)
    [low, high] = inside((low + high) / 2) < level ? [(low + high) / 2, high] : [low, (low + high) / 2];
  return Math.sqrt(df) * Math.tan(high);
}

/** The engine's estimate from the same draws, by Welford's (1962) running sums. It gives no warnings. */
export function expectation(f: Formula, variables: Variables, options: ReferenceOptions = {}): Estimate {
  checkOptions('reference expectation', options, ['n', 'seed', 'rng', 'params', 'level']);
  const { n, level } = readSettings('expectation', options, []);
  const start = performance.now();
  const rng = options.rng ?? createRng(options.seed);
  const [high, low] = rng.words(2);
  const key = createRng({ seed: (high << 64n) | low, algorithm: rng.algorithm });
  let count = 0;
  let mean = 0;
  let squares = 0;
  for (let chunk = 0; count < n; chunk++) {
    const size = Math.min(CHUNK, n - count);
    const draw = openFormula(key.stream(chunk).next, f, variables, options.params);
    for (const value of drawAll(draw, size, new Float64Array(size))) {
      if (!Number.isFinite(value)) throw new RangeError(`expectation: the integrand gave ${value}.`);
      const deviation = value - mean;
      mean += deviation / ++count;
      squares += deviation * (value - mean);
    }
  }
  const standardError = Math.sqrt(squares / (n - 1) / n);
  const reach = (n > 1000 ? -qnorm((1 - level) / 2) : studentReach(level, n - 1)) * standardError;
  return {
    value: mean,
    standardError,
    interval: [mean - reach, mean + reach],
    n,
    warnings: [],
    seconds: (performance.now() - start) / 1000,
  };
}
