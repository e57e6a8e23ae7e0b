// The Kolmogorov-Smirnov test, two-sided, with R's choice between exact and limiting p-values.
import { Distribution } from '../distributions/distribution.js';
import * as math from '../engine/math.js';
import { split } from '../numerics/selection.js';
import { checkNoMoreOptions, invalid } from '../validation/arguments.js';
import { readSample } from './values.js';

/** The outcome of a test of fit. */
export interface TestResult {
  /** How far the values are from what they were compared with. */
  readonly statistic: number;
  /** The chance of a statistic at least this large, if the values do follow the law. */
  readonly pValue: number;
  /** Reasons to doubt the p-value, if any. */
  readonly warnings: string[];
}

const CALLER = 'ksTest';
const EXACT_BELOW = 100;
const EXACT_PRODUCT_BELOW = 10_000;

/** P(K > z) for Kolmogorov's limit, by whichever of its two series is quick. */
function limitingTail(z: number): number {
  let sum = 0;
  for (let k = 1; k <= 6; k++) {
    const odd = ((2 * k - 1) * Math.PI) / z;
    sum += z < 1 ? math.exp((-odd * odd) / 8) : (k % 2 ? 2 : -2) * math.exp(-2 * k * k * z * z);
  }
  return z < 1 ? 1 - (Math.sqrt(2 * Math.PI) * sum || 0) / (z || 1) : sum;
}

/**
 * P(D >= d) for n uniforms. D < d holds when the count of uniforms up to each of 2n times lies within bounds, so
 * the count's law is carried from time to time, and the mass that leaves is added up (Noé, 1972).
 */
function exactTail(d: number, n: number): number {
  const times = Array.from({ length: n }, (_, i) => [
    { time: (i + 1) / n - d, least: 0, most: i },
    { time: i / n + d, least: i + 1, most: n },
  ]).flat();
  let masses = new Float64Array(n + 1).fill(1, 0, 1);
  let now = 0;
  let escaped = 0;
  for (const { time, least, most } of times
    .filter((t) => t.time > 0 && t.time < 1)
    .sort((a, b) => a.time - b.time)) {
    const [p, q] = [(time - now) / (1 - now), (1 - time) / (1 - now)];
    const next = new Float64Array(n + 1);
    masses.forEach((mass, count) => {
      for (let total = count; mass > 0 && total <= (p > 0 ? n : count); total++) {
        const moved = p > 0 ? mass * math.exp(math.logBinomialTerm(total - count, n - total, p, q)) : mass;
        if (total < least || total > most) escaped += moved;
        else next[total] += moved;
      }
    });
    [masses, now] = [next, time];
  }
  return Math.min(1, escaped);
}

/**
 * The largest gap between the empirical distribution function and `cdf`, and the longest tie met. As both only rise,
 * a stretch whose ends rule out a larger gap is neither sorted nor looked at, so a slow cdf is asked only about
 * sqrt(n) times. It reorders the values.
 */
function largestGap(values: Float64Array, cdf: (x: number) => number): { gap: number; tie: number } {
  const n = values.length;
  let [gap, tie] = [0, 1];
  // Widest first, which finds a large gap early.
  const stretches = [{ from: 0, to: n, least: 0, most: 1 }];
  for (const { from, to, least, most } of stretches) {
    if (from === to || Math.max(most - from / n, to / n - least) <= gap) continue;
    const [start, end] = split(values, from, to);
    const p = cdf(values[start]);
    if (!(p >= 0 && p <= 1))
      throw invalid(RangeError, CALLER, `the cdf at ${values[start]}`, 'from 0 to 1', p);
    gap = Math.max(gap, p - start / n, end / n - p);
    tie = Math.max(tie, end - start);
    stretches.push({ from, to: start, least, most: p }, { from: end, to, least: p, most });
  }
  return { gap, tie };
}

function oneSample(values: Float64Array, against: Distribution | ((x: number) => number)): TestResult {
  if (against instanceof Distribution && (against.discrete || against.support[0] === against.support[1])) {
    throw new RangeError(
      `${CALLER}: its p-value holds only for a continuous law, and this ${against.family} is not. Use chiSquareTest.`,
    );
  }
  const n = values.length;
  const { gap: statistic, tie } = largestGap(
    values,
    against instanceof Distribution ? (x) => against.cdf(x) : against,
  );
  const pValue =
    n < EXACT_BELOW && new Set(values).size === n
      ? exactTail(statistic, n)
      : limitingTail(Math.sqrt(n) * statistic);
  const matters = tie > 1 && tie / n > statistic / 10;
  const warnings = matters
    ? [`${tie} values are equal, as a continuous law's are only by rounding, so the p-value is unreliable.`]
    : [];
  return { statistic, pValue, warnings };
}

/** The chance that dealing the pooled values out at random reaches a gap, in units of 1 / (m n), at one of `ends`. */
function exactTailOfTwo(gap: number, m: number, n: number, ends: ReadonlySet<number>): number {
  const masses = new Float64Array(m + 1).fill(1, 0, 1);
  let escaped = 0;
  for (let dealt = 1; dealt <= m + n; dealt++) {
    for (let i = Math.min(m, dealt); i >= 0; i--) {
      const stayed = masses[i] * Math.max(0, n - (dealt - 1 - i));
      masses[i] = (stayed + (i > 0 ? masses[i - 1] * (m - i + 1) : 0)) / (m + n - dealt + 1);
      if (!ends.has(dealt) || Math.abs(i * n - (dealt - i) * m) < gap) continue;
      escaped += masses[i];
      masses[i] = 0;
    }
  }
  return Math.min(1, escaped);
}

function twoSamples(x: Float64Array, y: Float64Array): TestResult {
  const [m, n] = [x.length, y.length];
  const isExact = m * n < EXACT_PRODUCT_BELOW;
  // The counts of pooled values after each run of ties.
  const ends = new Set<number>();
  let gap = 0;
  for (let i = 0, j = 0; i < m || j < n; ) {
    const value = Math.min(i < m ? x[i] : Infinity, j < n ? y[j] : Infinity);
    while (i < m && x[i] === value) i++;
    while (j < n && y[j] === value) j++;
    gap = Math.max(gap, Math.abs(i * n - j * m));
    if (isExact) ends.add(i + j);
  }
  const statistic = gap / (m * n);
  const pValue = isExact
    ? exactTailOfTwo(gap, Math.min(m, n), Math.max(m, n), ends)
    : limitingTail(Math.sqrt((m * n) / (m + n)) * statistic);
  return { statistic, pValue, warnings: [] };
}

/** Compares a sample with a continuous distribution, with a cdf given as a function, or with another sample. */
export function ksTest(
  values: ArrayLike<number>,
  against: Distribution | ((x: number) => number) | ArrayLike<number>,
  extra?: never,
): TestResult {
  // R takes the alternative and the law's parameters here, so text and numbers are refused too.
  checkNoMoreOptions(
    CALLER,
    typeof extra === 'object' || extra === undefined ? extra : [extra],
    'It takes none, and is two-sided.',
  );
  const sample = readSample(CALLER, 'values', values).values.slice();
  if (against instanceof Distribution || typeof against === 'function') return oneSample(sample, against);
  if (!Array.isArray(against) && !ArrayBuffer.isView(against)) {
    throw invalid(TypeError, CALLER, 'against', 'a distribution with a cdf, a function or a sample', against);
  }
  return twoSamples(sample.sort(), readSample(CALLER, 'against', against).values.slice().sort());
}
