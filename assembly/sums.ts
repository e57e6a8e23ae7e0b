// Running moments of several columns. Each column has five doubles: the count, the mean, the root mean square
// deviation, the least and the greatest value. Joint moments go on with the correlations of columns i > j, in the
// order 10, 20, 21, 30, ... Unlike variances and covariances, these are representable wherever the values are.
import { affineBlock } from './arrays';
import { BLOCK_BYTES, Block, blockAt, bytesOf } from './block';
import { add, first, mul, second, splat, sub } from './lanes';
import { expBlock, log } from './math';

const COUNT = 0;
const MEAN = 8;
const SPREAD = 16;
const LEAST = 24;
const GREATEST = 32;
const COLUMN_BYTES = 40;

/** 2^600, which brings any range into one whose squares neither overflow nor underflow. */
const RESCALE: f64 = 4.149515568880993e180;
const RESCALED = memory.data(BLOCK_BYTES, 16);
const OF_BLOCK = memory.data(COLUMN_BYTES, 16);
const KEPT = memory.data(64, 16);

/**
 * Puts the moments of x, times `unit`, at `out`. The sums are about x[0], which bounds the cancellation in
 * the variance by a factor of `count`. A NaN or an infinity makes the mean NaN or infinite.
 */
function summarize(out: usize, x: usize, count: i32, unit: f64): void {
  const origin = v128.load64_splat(x);
  const end = x + bytesOf(count);
  // For now the first value stands in for those up to a multiple of 8.
  const padding = bytesOf(-count & 7);
  for (let i: usize = 0; i < padding; i += 8) {
    store<u64>(i, load<u64>(end + i), KEPT);
    store<f64>(end + i, first(origin));
  }
  let sums = splat(0);
  let squares = sums;
  let least = origin;
  let greatest = origin;
  do {
    let a = v128.load(x);
    let b = v128.load(x, 16);
    let c = v128.load(x, 32);
    let d = v128.load(x, 48);
    least = f64x2.pmin(least, f64x2.pmin(f64x2.pmin(a, b), f64x2.pmin(c, d)));
    greatest = f64x2.pmax(greatest, f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d)));
    a = sub(a, origin);
    b = sub(b, origin);
    c = sub(c, origin);
    d = sub(d, origin);
    sums = add(sums, add(add(a, b), add(c, d)));
    squares = add(squares, add(add(mul(a, a), mul(b, b)), add(mul(c, c), mul(d, d))));
    x += 64;
  } while (x < end);
  for (let i: usize = 0; i < padding; i += 8) store<u64>(end + i, load<u64>(i, KEPT));
  store<f64>(out, count, COUNT);
  const offset = (first(sums) + second(sums)) / count;
  const variance = (first(squares) + second(squares)) / count - offset * offset;
  store<f64>(out, (first(origin) + offset) * unit, MEAN);
  store<f64>(out, sqrt(max(0.0, variance)) * unit, SPREAD);
  store<f64>(out, min(first(least), second(least)) * unit, LEAST);
  store<f64>(out, max(first(greatest), second(greatest)) * unit, GREATEST);
}

/** As summarize, at any scale. Returns whether the values are all finite. */
function summarizeColumn(out: usize, x: usize, count: i32): bool {
  summarize(out, x, count, 1);
  const range = load<f64>(out, GREATEST) - load<f64>(out, LEAST);
  if (range > 1e140 || (range > 0 && range < 1e-140)) {
    const unit = range > 1 ? RESCALE : 1 / RESCALE;
    const extremes = v128.load(out, LEAST);
    affineBlock(RESCALED, x, count, 1 / unit, 0);
    summarize(out, RESCALED, count, unit);
    v128.store(out, extremes, LEAST);
  }
  return isFinite(load<f64>(out, MEAN));
}

/** 1 / x, held finite so that it turns 0 into 0. @inline */
function inverse(x: f64): f64 {
  return min(1 / x, f64.MAX_VALUE);
}

/** @inline */
function standardized(x: usize, moments: usize, scale: v128): v128 {
  return mul(sub(v128.load(x), v128.load64_splat(moments, MEAN)), scale);
}

function correlate(x: usize, ofX: usize, y: usize, ofY: usize, count: i32): f64 {
  const scaleX = splat(inverse(load<f64>(ofX, SPREAD)));
  const scaleY = splat(inverse(load<f64>(ofY, SPREAD)));
  let sums = splat(0);
  const end = x + bytesOf(count);
  for (; x + 32 <= end; x += 32, y += 32) {
    const low = mul(standardized(x, ofX, scaleX), standardized(y, ofY, scaleY));
    sums = add(sums, add(low, mul(standardized(x + 16, ofX, scaleX), standardized(y + 16, ofY, scaleY))));
  }
  let sum = first(sums) + second(sums);
  for (; x < end; x += 8, y += 8)
    sum += first(mul(standardized(x, ofX, scaleX), standardized(y, ofY, scaleY)));
  return sum / count;
}

/**
 * Merges one column (Chan, Golub and LeVeque, 1983). The new variance has three parts: the old values' own, the
 * added values' own, and that between their means. For joint moments their signed roots, over the new deviation, replace the mean,
 * deviation and least of `added`.
 */
function mergeColumn(total: usize, added: usize, isJoint: bool): void {
  const before = load<f64>(total, COUNT);
  const count = before + load<f64>(added, COUNT);
  const oldMean = load<f64>(before === 0 ? added : total, MEAN);
  const share = load<f64>(added, COUNT) / count;
  const oldRoot = sqrt(before / count);
  // Halves, because the difference of two finite means can overflow.
  const halfGap = 0.5 * load<f64>(added, MEAN) - 0.5 * oldMean;
  const unit = max(max(load<f64>(total, SPREAD), load<f64>(added, SPREAD)), max(abs(halfGap), f64.MIN_VALUE));
  const old = (load<f64>(total, SPREAD) / unit) * oldRoot;
  const own = (load<f64>(added, SPREAD) / unit) * sqrt(share);
  const between = 2 * (halfGap / unit) * oldRoot * sqrt(share);
  const spread = before === 0 ? own : sqrt(old * old + own * own + between * between);
  store<f64>(total, count, COUNT);
  store<f64>(total, oldMean + share * halfGap + share * halfGap, MEAN);
  store<f64>(total, unit * spread, SPREAD);
  store<f64>(total, min(load<f64>(total, LEAST), load<f64>(added, LEAST)), LEAST);
  store<f64>(total, max(load<f64>(total, GREATEST), load<f64>(added, GREATEST)), GREATEST);
  if (!isJoint) return;
  store<f64>(added, old * inverse(spread), MEAN);
  store<f64>(added, own * inverse(spread), SPREAD);
  store<f64>(added, between * inverse(spread), LEAST);
}

/** Takes the moments of further rows into `total`, and spoils `added`. */
export function mergeMoments(total: Block, added: Block, width: i32, isJoint: bool): void {
  const end = added + width * COLUMN_BYTES;
  let pair: usize = width * COLUMN_BYTES;
  for (let i = added; i < end; i += COLUMN_BYTES) {
    mergeColumn(total + (i - added), i, isJoint && width > 1);
    for (let j = added; isJoint && j < i; j += COLUMN_BYTES, pair += 8) {
      const old = load<f64>(total + pair) * load<f64>(i, MEAN) * load<f64>(j, MEAN);
      const own = load<f64>(added + pair) * load<f64>(i, SPREAD) * load<f64>(j, SPREAD);
      store<f64>(total + pair, old + own + load<f64>(i, LEAST) * load<f64>(j, LEAST));
    }
  }
}

/**
 * Takes in at least one row of the blocks that `columns` lists, working in `added`. Returns -1, or, having changed
 * nothing, the first column with a value that is not finite.
 */
export function accumulateColumns(
  total: Block,
  added: Block,
  columns: Block,
  width: i32,
  isJoint: bool,
  count: i32,
): i32 {
  let pair = added + width * COLUMN_BYTES;
  for (let i = 0; i < width; i++) {
    const ofI = added + i * COLUMN_BYTES;
    if (!summarizeColumn(ofI, blockAt(columns, i), count)) return i;
    for (let j = 0; isJoint && j < i; j++, pair += 8) {
      store<f64>(
        pair,
        correlate(blockAt(columns, i), ofI, blockAt(columns, j), added + j * COLUMN_BYTES, count),
      );
    }
  }
  mergeMoments(total, added, width, isJoint);
  return -1;
}

/** The same for one column. Returns whether its values were all finite, and so taken in. */
export function accumulateColumn(total: Block, x: Block, count: i32): bool {
  if (!summarizeColumn(OF_BLOCK, x, count)) return false;
  mergeColumn(total, OF_BLOCK, false);
  return true;
}

/** Replaces each x by `start` plus the sum of scale * x + shift up to it, and returns the last. */
export function runningSums(x: Block, count: i32, start: f64, scale: f64, shift: f64): f64 {
  affineBlock(x, x, count, scale, shift);
  // In order: a tree of sums would round differently, and could put two times out of order.
  for (const end = x + bytesOf(count); x < end; x += 8) {
    start += load<f64>(x);
    store<f64>(x, start);
  }
  return start;
}

/** log(sum of exp(x)), without overflow. */
export function logSumExp(x: Block, count: i32): f64 {
  summarize(OF_BLOCK, x, count, 1);
  const top = load<f64>(OF_BLOCK, GREATEST);
  if (!isFinite(top)) return top;
  affineBlock(RESCALED, x, count, 1, -top);
  expBlock(RESCALED, RESCALED, count);
  summarize(OF_BLOCK, RESCALED, count, 1);
  return top + log(load<f64>(OF_BLOCK, MEAN) * count);
}
