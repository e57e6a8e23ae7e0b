import { createRng, normal, sumOf } from 'variates';
import { type Curve, ksTest, qq, summary } from 'variates/diagnostics';
import { type Bars, barsOf, checkFinite } from './bars.js';
import { imports } from './code.js';
import { type Law, lawCode, makeLaw } from './law.js';

interface Settings {
  readonly law: Law;
  readonly k: number;
  readonly n: number;
  readonly seed: number;
}

interface Sums {
  readonly bars: Bars;
  readonly quantiles: Curve;
  readonly limit: { mean: number; sd: number };
  readonly mean: number;
  readonly sd: number;
  readonly distance: number;
  readonly code: string;
}

export function addUp({ law, k, n, seed }: Settings): Sums {
  const term = makeLaw(law);
  if (!(term.variance > 0 && Number.isFinite(term.variance))) {
    const reason =
      term.variance === 0 ? 'this law has one value' : 'this law has none: its tails are too heavy';
    throw new RangeError(`The theorem needs a finite variance above 0, and ${reason}.`);
  }
  const limit = { mean: k * term.mean, sd: Math.sqrt(k * term.variance) };
  const bell = normal(limit);
  const sums = checkFinite(createRng(seed).sample(sumOf(term, k), n));
  const { mean, sd } = summary(sums);
  const distance = ksTest(sums, bell).statistic;

  const code = `${imports(['createRng', 'normal', 'sumOf', law.family])}
import { ksTest, summary } from 'variates/diagnostics';

const term = ${lawCode(law)};
const k = ${k};
const sums = createRng(${seed}).sample(sumOf(term, k), ${n});
const limit = normal({ mean: k * term.mean, sd: Math.sqrt(k * term.variance) });
const { mean, sd } = summary(sums);
console.log({ mean, sd, distance: ksTest(sums, limit).statistic });`;

  const bars = barsOf(sums, bell, [limit.mean - 4 * limit.sd, limit.mean + 4 * limit.sd], term.discrete);
  return { bars, quantiles: qq(sums, bell, { points: 300 }), limit, mean, sd, distance, code };
}
