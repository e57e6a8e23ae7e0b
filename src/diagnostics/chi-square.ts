import { chiSquared } from '../distributions/chi-squared.js';
import { Distribution } from '../distributions/distribution.js';
import * as math from '../engine/math.js';
import { COUNT, checkEach, checkNumber, checkOptions, invalid } from '../validation/arguments.js';
import { checkWeights, toProbabilities } from '../validation/weights.js';
import { countBetween } from './histogram.js';
import type { TestResult } from './kolmogorov.js';
import { POINTS, readSample } from './values.js';

/** The options of {@link chiSquareTest}. */
export interface ChiSquareOptions {
  /** Against a distribution: the most bins, of about equal probability. By default 2 n^(2/5), up to 200. */
  readonly bins?: number;
  /** How many parameters were fitted to the data; default 0. */
  readonly fitted?: number;
}

/** What {@link chiSquareTest} gives. */
export interface ChiSquareResult extends TestResult {
  /** The degrees of freedom. */
  readonly df: number;
  /** The count in each bin. */
  readonly observed: number[];
  /** The mean count of each bin under the law. */
  readonly expected: number[];
  /** Against a distribution: the upper edge of each bin but the last. */
  readonly breaks?: number[];
}

const CALLER = 'chiSquareTest';
const FEWEST_EXPECTED = 5;

type Table = Pick<ChiSquareResult, 'observed' | 'expected' | 'breaks'>;

function ofCounts(counts: unknown, weights: unknown): Table {
  const observed = Array.from(checkEach(CALLER, 'counts', counts, COUNT));
  const total = observed.reduce((a, b) => a + b, 0);
  if (total === 0) throw invalid(RangeError, CALLER, 'the sum of counts', 'above 0', total);
  const probabilities = toProbabilities(
    checkWeights(CALLER, 'probabilities', weights ?? observed.map(() => 1)),
  );
  if (probabilities.length !== observed.length) {
    throw invalid(
      RangeError,
      CALLER,
      'the length of probabilities',
      `${observed.length}, that of counts`,
      probabilities.length,
    );
  }
  return { observed, expected: Array.from(probabilities, (p) => p * total) };
}

function ofSample(input: unknown, law: Distribution, wanted: number | undefined): Table {
  const { values, count, min, max } = readSample(CALLER, 'values', input);
  const usual = Math.min(200, Math.ceil(2 * math.pow(count, 0.4)));
  const bins = Math.min(
    checkNumber(CALLER, 'bins', wanted ?? usual, POINTS),
    Math.floor(count / FEWEST_EXPECTED),
  );
  const breaks: number[] = [];
  const expected: number[] = [];
  let below = 0;
  for (let i = 1; i < bins; i++) {
    const quantile = law.quantile(i / bins);
    // A value that holds many bins' worth gets a bin of its own, so the edge before it is tried too.
    for (const edge of law.discrete && Number.isInteger(quantile) ? [quantile - 1, quantile] : [quantile]) {
      const upTo = count * law.cdf(edge);
      if (Math.min(upTo - below, count - upTo) < FEWEST_EXPECTED - 1e-9) continue;
      breaks.push(edge);
      expected.push(upTo - below);
      below = upTo;
    }
  }
  const table = { observed: countBetween(values, breaks), expected: [...expected, count - below], breaks };
  // A value that the law cannot give refutes it, and must not hide in an end bin.
  const [low, high] = law.support;
  if (min < low || max > high) {
    const strays = values.filter((x) => x < low || x > high).length;
    return {
      ...table,
      observed: [
        ...countBetween(
          values.filter((x) => x >= low && x <= high),
          breaks,
        ),
        strays,
      ],
      expected: [...table.expected, 0],
    };
  }
  return table;
}

/**
 * Pearson's test of fit: of a sample to a distribution, or of counts to probabilities, which are equal by default
 * and need not sum to 1.
 */
export function chiSquareTest(
  values: ArrayLike<number>,
  against?: Distribution | ArrayLike<number>,
  options: ChiSquareOptions = {},
  extra?: never,
): ChiSquareResult {
  const isLaw = against instanceof Distribution;
  checkOptions(CALLER, options, isLaw ? ['bins', 'fitted'] : ['fitted'], extra);
  const table = isLaw ? ofSample(values, against, options.bins) : ofCounts(values, against);
  const possible = table.expected.filter((mean) => mean > 0);
  const df = possible.length - 1 - checkNumber(CALLER, 'fitted', options.fitted ?? 0, COUNT);
  if (df < 1)
    throw new RangeError(
      `${CALLER}: ${possible.length} usable bin(s) leave no degree of freedom. It takes two bins that each expect ${FEWEST_EXPECTED} values, and one more for each fitted parameter.`,
    );
  const statistic = table.expected.reduce((sum, mean, i) => {
    const gap = table.observed[i] - mean;
    return gap === 0 ? sum : sum + (gap * gap) / mean;
  }, 0);
  const isSparse = possible.some((mean) => mean < FEWEST_EXPECTED - 1e-9);
  const warnings = isSparse
    ? [`An expected count is below ${FEWEST_EXPECTED}, so the p-value is only rough.`]
    : [];
  return {
    statistic,
    pValue: chiSquared({ df }).cdf(statistic, { lowerTail: false }),
    df,
    ...table,
    warnings,
  };
}
