// What is kept for a quantile: the runs whose ranks are near it (Munro and Paterson, 1980). Runs are independent, so
// the quantile of any part of them says where that of the whole can be, and a chunk needs to know nothing of the others.
import * as kernel from '../../engine/kernels.js';

/**
 * Some runs, with those outside a range moved to its ends. Only ranks are used, so offset, scale and shape do not matter.
 * The end on the tail's side is the pivot. With x a run's value and w what it was moved to, both in units of `unit`,
 * `excess` is the sum of |x - w| on that side, and `squares` that of (x - pivot)^2 - (w - pivot)^2.
 */
export interface Window<List = readonly number[]> {
  /** Increasing. The largest double stands for infinity. */
  readonly values: List;
  /** How many runs each value stands for. */
  readonly weights: List;
  readonly unit: number;
  readonly excess: number;
  readonly squares: number;
}

/** A window in lists that the next one will overwrite. `plain` and `thin` make one to keep. */
export type Draft = Window<Float64Array>;

let lists: [Float64Array, Float64Array] | undefined;

export function draftLists(length: number): [values: Float64Array, weights: Float64Array] {
  if (!lists || lists[0].length < length)
    lists = [new Float64Array(2 * length), new Float64Array(2 * length)];
  return lists;
}

/** `Array.from` is ten times slower. */
function arrayOf(list: Float64Array): number[] {
  const array = new Array<number>(list.length);
  for (let i = 0; i < list.length; i++) array[i] = list[i];
  return array;
}

export function plain(draft: Draft): Window {
  return { ...draft, values: arrayOf(draft.values), weights: arrayOf(draft.weights) };
}

/** A window reaches this many standard deviations each way, so it misses its quantile with a chance of about 2e-9. */
const DEVIATIONS = 6;
/** Further ranks, for the skew of a small count. */
const SPARE_RANKS = 16;
const GOLDEN = 0.6180339887498949;

/** A quantile that was asked for. */
export class Target {
  /** 1 if its tail is the upper one, or else -1. */
  readonly side: number;
  private readonly deviations: number;

  /** @param reach the half-width of its interval in standard errors, which the window must hold too */
  constructor(
    readonly p: number,
    readonly reach: number,
  ) {
    this.side = p >= 0.5 ? 1 : -1;
    this.deviations = Math.sqrt((DEVIATIONS * DEVIATIONS + reach * reach) * p * (1 - p));
  }

  /** The ranks, counted from 1, of a window's ends among `count` runs. They may lie outside 1 to `count`. */
  ends(count: number): [low: number, high: number] {
    const margin = this.margin(count);
    return [Math.floor(count * this.p - margin), Math.ceil(count * this.p + margin)];
  }

  /** The most distinct values in a window of `count` runs. */
  width(count: number): number {
    return Math.ceil(2 * this.margin(count)) + 3;
  }

  pivotOf({ values }: Window): number {
    return values[this.side > 0 ? values.length - 1 : 0];
  }

  private margin(count: number): number {
    return this.deviations * Math.sqrt(count) + SPARE_RANKS;
  }
}

/** The index of the value that has a rank, or of the nearest end. */
export function placeOf(weights: ArrayLike<number>, rank: number): number {
  let place = 0;
  for (let upTo = weights[0]; upTo < rank && place < weights.length - 1; ) upTo += weights[++place];
  return place;
}

/** The sum over all the runs of the distance beyond a point in the tail's direction, and that of its square. */
export function sumsBeyond(target: Target, window: Window, point: number, unit: number): [number, number] {
  const { values, weights } = window;
  const scale = target.side / unit;
  const ratio = window.unit / unit;
  let excess = window.excess * ratio;
  let squares =
    window.squares * ratio * ratio + 2 * excess * (target.pivotOf(window) * scale - point * scale);
  for (let i = target.side > 0 ? values.length - 1 : 0; i >= 0 && i < values.length; i -= target.side) {
    const distance = values[i] * scale - point * scale;
    if (!(distance > 0)) break;
    excess += weights[i] * distance;
    squares += weights[i] * distance * distance;
  }
  return [excess, squares];
}

/** A unit in which the sums beyond a point neither overflow nor underflow. */
export function unitFor(target: Target, window: Window, point: number): number {
  return Math.max(window.unit, kernel.binade(point), kernel.binade(target.pivotOf(window)));
}

function interleave(a: Window, b: Window): [values: Float64Array, weights: Float64Array] {
  const [values, weights] = draftLists(a.values.length + b.values.length);
  const { values: xs, weights: ofX } = a;
  const { values: ys, weights: ofY } = b;
  let size = 0;
  for (let i = 0, j = 0; i < xs.length || j < ys.length; size++) {
    const x = i < xs.length ? xs[i] : Number.POSITIVE_INFINITY;
    const y = j < ys.length ? ys[j] : Number.POSITIVE_INFINITY;
    if (x < y) {
      values[size] = x;
      weights[size] = ofX[i++];
    } else {
      values[size] = y;
      weights[size] = ofY[j++] + (x === y ? ofX[i++] : 0);
    }
  }
  return [values.subarray(0, size), weights.subarray(0, size)];
}

/** The window of two sets of runs, `count` in all. */
export function mergeWindows(target: Target, a: Window, b: Window, count: number): Draft {
  const [all, sizes] = interleave(a, b);
  const [low, high] = target.ends(count).map((rank) => placeOf(sizes, rank));
  for (let i = 0; i < low; i++) sizes[low] += sizes[i];
  for (let i = high + 1; i < sizes.length; i++) sizes[high] += sizes[i];
  const [values, weights] = [all.subarray(low, high + 1), sizes.subarray(low, high + 1)];
  const pivot = all[target.side > 0 ? high : low];
  const unit = Math.max(unitFor(target, a, pivot), unitFor(target, b, pivot));
  const [first, second] = [sumsBeyond(target, a, pivot, unit), sumsBeyond(target, b, pivot, unit)];
  return { values, weights, unit, excess: first[0] + second[0] + 0, squares: first[1] + second[1] + 0 };
}

/**
 * A window of about `wanted` values. Each group of neighbours gives its weight to one of them, chosen in proportion to
 * its own, so ranks stay unbiased and the errors of many chunks cancel as their noise does. A point mass stays as it is.
 * @param turn a number that differs from call to call
 */
export function thin(draft: Draft, wanted: number, turn: number): Window {
  const { values: all, weights: sizes } = draft;
  const last = all.length - 1;
  let inside = 0;
  for (let i = 1; i < last; i++) inside += sizes[i];
  const most = Math.ceil(inside / wanted);
  let size = 1;
  let phase = (turn * Math.SQRT2) % 1;
  for (let start = 1, end = 2; start < last; start = end++) {
    let weight = sizes[start];
    while (end < last && weight + sizes[end] <= most) weight += sizes[end++];
    phase += phase < 1 - GOLDEN ? GOLDEN : GOLDEN - 1;
    let chosen = start;
    for (let upTo = sizes[start]; upTo <= phase * weight && chosen < end - 1; ) upTo += sizes[++chosen];
    all[size] = all[chosen];
    sizes[size++] = weight;
  }
  all[size] = all[last];
  sizes[size++] = sizes[last];
  return plain({ ...draft, values: all.subarray(0, size), weights: sizes.subarray(0, size) });
}

/** Whether something from outside is a window of `count` runs. */
export function isWindow(window: unknown, count: number): boolean {
  const { values, weights, unit, excess, squares } = (window ?? {}) as Window;
  if (!Array.isArray(values) || !Array.isArray(weights) || values.length !== weights.length) return false;
  let total = 0;
  for (let i = 0; i < values.length; i++) {
    const isInOrder = Number.isFinite(values[i]) && (i === 0 || values[i] > values[i - 1]);
    if (!isInOrder || !Number.isInteger(weights[i]) || weights[i] < 1) return false;
    total += weights[i];
  }
  return total === count && unit > 0 && [unit, excess, squares].every(Number.isFinite);
}
