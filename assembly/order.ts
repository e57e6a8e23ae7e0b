// Sorting and selection, with no branch on a comparison. They work on keys: integers in the order of the doubles.
import { findNaN } from './arrays';
import { Block, bytesOf } from './block';

/** Shorter stretches are sorted by insertion. */
const SHORT: usize = 10 * 8;
/** From this length on, a pivot is aimed at the wanted rank. */
const LONG: usize = 400 * 8;
const MIDDLE_RANKS = memory.data(8);

/** Pivots come from scattered places, so that no pattern in the data is slow. The results do not depend on them. */
let scatter: u32 = 1;

/** @inline */
function somewhere(from: usize, to: usize): usize {
  scatter = scatter * 1664525 + 1013904223;
  return from + bytesOf((((scatter as u64) * (((to - from) >> 3) as u64)) >> 32) as i32);
}

/** Turns doubles into keys, or keys back. */
function flipNegatives(x: usize, count: i32): void {
  for (const end = x + bytesOf(count); x < end; x += 16) {
    const bits = v128.load(x);
    v128.store(x, v128.xor(bits, i64x2.shr_u(i32x4.shr_s(i32x4.shuffle(bits, bits, 1, 1, 3, 3), 31), 1)));
  }
}

/** @inline */
function insertAll(from: usize, to: usize): void {
  for (let next = from + 8; next < to; next += 8) {
    let key = load<i64>(next);
    for (let at = from; at < next; at += 8) {
      const other = load<i64>(at);
      store<i64>(at, min(key, other));
      key = max(key, other);
    }
    store<i64>(next, key);
  }
}

/** Moves the keys below `pivot` to the front, and returns their end. @inline */
function partition(from: usize, to: usize, pivot: i64): usize {
  let end = from;
  for (let at = from; at < to; at += 8) {
    const key = load<i64>(at);
    store<i64>(at, load<i64>(end));
    store<i64>(end, key);
    end += usize(key < pivot) << 3;
  }
  return end;
}

/** @inline */
function middlingKey(from: usize, to: usize): i64 {
  const a = load<i64>(somewhere(from, to));
  const b = load<i64>(somewhere(from, to));
  return max(min(a, b), min(max(a, b), load<i64>(somewhere(from, to))));
}

/** A key a little to the middle of the one that belongs at `place`, judged by a sample (Floyd and Rivest, 1975). */
function keyNear(from: usize, to: usize, place: usize): i64 {
  const size = Math.sqrt((to - from) >> 3) as i32;
  const end = from + bytesOf(size);
  for (let at = from; at < end; at += 8) {
    const other = somewhere(at, to);
    const key = load<i64>(other);
    store<i64>(other, load<i64>(at));
    store<i64>(at, key);
  }
  sortKeys(from, end);
  const share = ((place - from) as f64) / ((to - from) as f64);
  const margin = 1 + 2 * Math.sqrt(size * share * (1 - share));
  const rank = share < 0.5 ? min(share * size + margin, 0.5 * size) : max(share * size - margin, 0.5 * size);
  return load<i64>(from + bytesOf(rank as i32));
}

function sortKeys(from: usize, to: usize): void {
  while (to - from > SHORT) {
    const pivot = middlingKey(from, to);
    const middle = partition(from, to, pivot);
    sortKeys(from, middle);
    // Keys equal to a pivot that is the least are in place, and must be set aside for the rest to shrink.
    from = middle > from ? middle : partition(from, to, pivot + 1);
  }
  insertAll(from, to);
}

/** @inline */
function placeOf(x: usize, rank: usize): usize {
  return x + bytesOf(load<i32>(rank));
}

/** Hoare's (1961) selection, for the increasing ranks from `ranks` to `end`. */
function selectKeys(x: usize, from: usize, to: usize, ranks: usize, end: usize): void {
  while (ranks < end && to - from > SHORT) {
    const central = ranks + (((end - ranks) >> 3) << 2);
    const pivot = to - from < LONG ? middlingKey(from, to) : keyNear(from, to, placeOf(x, central));
    const middle = partition(from, to, pivot);
    const rest = middle > from ? middle : partition(from, to, pivot + 1);
    let later = ranks;
    while (later < end && placeOf(x, later) < rest) later += 4;
    if (middle > from && later > ranks) selectKeys(x, from, middle, ranks, later);
    from = rest;
    ranks = later;
  }
  if (ranks < end) insertAll(from, to);
}

/** In place, with -0 before 0. No value may be NaN. The count may exceed BLOCK, here and below. */
export function sortValues(x: Block, count: i32): void {
  flipNegatives(x, count);
  sortKeys(x, x + bytesOf(count));
  flipNegatives(x, count);
}

/** Puts values where a sort would at some increasing 32-bit ranks, counted from 0. No value may be NaN. */
export function selectValues(x: Block, count: i32, ranks: Block, rankCount: i32): void {
  flipNegatives(x, count);
  selectKeys(x, x, x + bytesOf(count), ranks, ranks + 4 * rankCount);
  flipNegatives(x, count);
}

/** The median, or NaN if there are no values or one is NaN. It reorders the values. */
export function medianOfValues(x: Block, count: i32): f64 {
  if (count === 0 || findNaN(x, count) >= 0) return NaN;
  store<i32>(MIDDLE_RANKS, (count - 1) >> 1);
  store<i32>(MIDDLE_RANKS, count >> 1, 4);
  selectValues(x, count, MIDDLE_RANKS, 2);
  const low = load<f64>(placeOf(x, MIDDLE_RANKS));
  const high = load<f64>(placeOf(x, MIDDLE_RANKS + 4));
  if (low === high) return low;
  return high - low < Infinity ? low + 0.5 * (high - low) : 0.5 * low + 0.5 * high;
}

/** The medians of the first `lanes` columns of `length` rows of `stride` values. `room` holds 8 * (length + 8) values. */
export function mediansOfLanes(
  out: Block,
  cells: Block,
  length: i32,
  stride: i32,
  lanes: i32,
  room: Block,
): void {
  const span = bytesOf((length + 8) & ~1);
  for (let lane = 0; lane < lanes; lane++) {
    if ((lane & 7) === 0) {
      // Eight lanes share a cache line, so they are taken out together.
      let row = cells + bytesOf(lane);
      for (let at = room; at < room + bytesOf(length); at += 8, row += bytesOf(stride))
        for (let k: usize = 0; k < 8; k += 2) {
          store<u64>(at + k * span, load<u64>(row + 8 * k));
          store<u64>(at + k * span + span, load<u64>(row + 8 * k, 8));
        }
    }
    store<f64>(out + bytesOf(lane), medianOfValues(room + usize(lane & 7) * span, length));
  }
}

/** @inline */
function addTally(at: usize, negated: v128): void {
  store<f64>(at, load<f64>(at) - ((i64x2.extract_lane(negated, 0) + i64x2.extract_lane(negated, 1)) as f64));
}

/**
 * `bracket` holds two ends and four tallies: of the values below the low end, up to it, below the high end and up to
 * it. This adds to the tallies, and appends the values strictly between the ends to the `kept` in `out`. It returns
 * how many are then there.
 */
export function keepBetween(out: Block, kept: i32, x: Block, count: i32, bracket: Block): i32 {
  const low = v128.load64_splat(bracket);
  const high = v128.load64_splat(bracket, 8);
  let belowLow = i64x2.splat(0);
  let upToLow = belowLow;
  let belowHigh = belowLow;
  let upToHigh = belowLow;
  let end = out + bytesOf(kept);
  store<f64>(x + bytesOf(count), NaN);
  for (const last = x + bytesOf(count); x < last; x += 16) {
    const values = v128.load(x);
    const isLow = f64x2.le(values, low);
    const isUnder = f64x2.lt(values, high);
    belowLow = i64x2.add(belowLow, f64x2.lt(values, low));
    upToLow = i64x2.add(upToLow, isLow);
    belowHigh = i64x2.add(belowHigh, isUnder);
    upToHigh = i64x2.add(upToHigh, f64x2.le(values, high));
    const inside = i64x2.bitmask(v128.andnot(isUnder, isLow));
    v128.store64_lane(end, values, 0);
    end += (inside & 1) << 3;
    v128.store64_lane(end, values, 1);
    end += (inside & 2) << 2;
  }
  addTally(bracket + 16, belowLow);
  addTally(bracket + 24, upToLow);
  addTally(bracket + 32, belowHigh);
  addTally(bracket + 40, upToHigh);
  return ((end - out) >> 3) as i32;
}
