// The functions of whole arrays.
import { MOST_ELEMENTS } from '../../model/limits.js';
import type { Place } from '../../model/syntax/tree.js';
import { implementationOf } from '../formula.js';
import {
  asGrid,
  fail,
  firstGrid,
  type Grid,
  gridOf,
  isGrid,
  numbersIn,
  use,
  type Value,
  vectorOf,
} from './values.js';

type ArrayFunction = (args: readonly Value[], place: Place) => Value;
type Combine = (total: number, x: number) => number;

const add: Combine = (total, x) => total + x;
const multiply: Combine = (total, x) => total * x;
const least: Combine = (total, x) => Math.min(total, x);
const greatest: Combine = (total, x) => Math.max(total, x);
const sum = (numbers: readonly number[]): number => numbers.reduce(add, 0);
const mean = (numbers: readonly number[]): number => sum(numbers) / numbers.length;

const reduced =
  (combine: Combine, initial: number): ArrayFunction =>
  ([x]) =>
    numbersIn(x).reduce(combine, initial);

const running =
  (combine: Combine, initial: number): ArrayFunction =>
  ([x]) => {
    const totals = [initial];
    for (const [k, value] of numbersIn(x).entries()) totals.push(combine(totals[k], value));
    return vectorOf(totals.slice(1));
  };

function covariance(x: Value, y: Value, place: Place): number {
  firstGrid([asGrid(x), asGrid(y)], place);
  const [a, b] = [numbersIn(x), numbersIn(y)];
  const [meanA, meanB] = [mean(a), mean(b)];
  return a.length < 2 ? NaN : sum(a.map((_, k) => (a[k] - meanA) * (b[k] - meanB))) / (a.length - 1);
}

function median(numbers: number[]): number {
  if (numbers.length === 0 || numbers.includes(NaN)) return NaN;
  const sorted = Float64Array.from(numbers).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function checkedLength(length: number, place: Place): number {
  return Number.isInteger(length) && length >= 0 && length <= MOST_ELEMENTS
    ? length
    : fail(place, `an array cannot have the length ${length}.`);
}

function repeated(x: Value, times: number, place: Place): Grid {
  const { rows } = asGrid(x);
  const length = checkedLength(rows.length * checkedLength(times, place), place);
  return gridOf(length, undefined, (i) => use(rows[i % rows.length][0]));
}

function matrixProduct([a, b]: readonly Grid[], place: Place): Value {
  const left = a.columns === undefined ? [a.rows.flat()] : a.rows;
  if ((a.columns ?? a.rows.length) !== b.rows.length) fail(place, 'the sizes differ.');
  const entry = (i: number, j: number): number => sum(left[i].map((x, k) => use(x) * use(b.rows[k][j])));
  if (a.columns !== undefined) return gridOf(left.length, b.columns, entry);
  return b.columns === undefined ? entry(0, 0) : gridOf(b.columns, undefined, (j) => entry(0, j));
}

export const OF_ARRAYS: Readonly<Record<string, ArrayFunction>> = {
  length: ([x]) => asGrid(x).rows.flat().length,
  nrow: ([x]) => asGrid(x).rows.length,
  ncol: ([x]) => asGrid(x).columns ?? 1,
  sum: reduced(add, 0),
  prod: reduced(multiply, 1),
  min: reduced(least, Infinity),
  max: reduced(greatest, -Infinity),
  any: reduced((total, x) => implementationOf('or')(total, x, 0), 0),
  all: reduced((total, x) => implementationOf('and')(total, x, 0), 1),
  mean: ([x]) => mean(numbersIn(x)),
  median: ([x]) => median(numbersIn(x)),
  var: ([x], place) => covariance(x, x, place),
  sd: ([x], place) => Math.sqrt(covariance(x, x, place)),
  cov: ([x, y], place) => covariance(x, y, place),
  cor([x, y], place) {
    const spread = Math.sqrt(covariance(x, x, place)) * Math.sqrt(covariance(y, y, place));
    return Math.max(-1, Math.min(covariance(x, y, place) / spread, 1));
  },
  cumsum: running(add, 0),
  cumprod: running(multiply, 1),
  cummin: running(least, Infinity),
  cummax: running(greatest, -Infinity),
  c: (args) => vectorOf(args.flatMap(numbersIn)),
  '['(args, place) {
    if (!isGrid(args[0])) return vectorOf(args as number[]);
    return { rows: args.map(numbersIn), columns: firstGrid(args, place)?.rows.length };
  },
  rep: ([x, times], place) => repeated(x, times as number, place),
  numeric: ([length], place) => repeated(0, length as number, place),
  '%*%': (args, place) => matrixProduct(args as Grid[], place),
};
