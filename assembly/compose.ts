// Kernels of truncated distributions, mixtures and sums.
import { BLOCK, Block, bytesOf } from './block';
import { add, mulAdd, splat, sub } from './lanes';

/** Moves the values from `low` to `high` to the front, in order, and returns their number. `count` is even. */
export function keepInside(x: Block, count: i32, low: f64, high: f64): i32 {
  const lows = splat(low);
  const highs = splat(high);
  let next = x;
  let at = x;
  do {
    const values = v128.load(at);
    const inside = i64x2.bitmask(v128.and(f64x2.ge(values, lows), f64x2.le(values, highs))) as usize;
    v128.store64_lane(next, values, 0);
    next += (inside & 1) << 3;
    v128.store64_lane(next, values, 1);
    next += (inside & 2) << 2;
    at += 16;
  } while (at < x + bytesOf(count));
  return ((next - x) >> 3) as i32;
}

/** out[to + i] = x[from + i] for exactly `count` values of i. */
export function copyValues(out: Block, to: i32, x: Block, from: i32, count: i32): void {
  memory.copy(out + bytesOf(to), x + bytesOf(from), bytesOf(count));
}

/** Adds to `sums` each of `runs` runs of `count` values, which lie one after another in `x`. */
export function addRuns(sums: Block, x: Block, count: i32, runs: i32): void {
  for (; runs > 0; runs--, x += bytesOf(count)) {
    for (let i: usize = 0; i < bytesOf(count); i += 32) {
      v128.store(sums + i, add(v128.load(sums + i), v128.load(x + i)));
      v128.store(sums + i, add(v128.load(sums + i, 16), v128.load(x + i, 16)), 16);
    }
  }
}

const RANKS = memory.data(4 * BLOCK, 16);

/**
 * A counting sort of whole-number labels, in time that does not depend on how many labels there could be.
 * Lists each label that occurs with its count in `groups`, in order of first appearance, and returns their
 * number. `places` gets the labels' positions, group after group. `tallies` is all zero before and after.
 * All three hold 32-bit numbers.
 */
export function groupLabels(groups: Block, places: Block, tallies: Block, labels: Block, count: i32): i32 {
  let end = groups;
  for (let i = 0; i < count; i++) {
    const label = load<f64>(labels + bytesOf(i)) as i32;
    const rank = load<i32>(tallies + 4 * label);
    store<i32>(tallies + 4 * label, rank + 1);
    store<i32>(4 * i, rank, RANKS);
    store<i32>(labels + bytesOf(i), label);
    store<i32>(end, label);
    end += usize(rank === 0) << 3;
  }
  for (let group = groups, start = 0; group < end; group += 8) {
    const tally = tallies + 4 * load<i32>(group);
    store<i32>(group, load<i32>(tally), 4);
    store<i32>(tally, start);
    start += load<i32>(group, 4);
  }
  for (let i = 0; i < count; i++) {
    const start = load<i32>(tallies + 4 * load<i32>(labels + bytesOf(i)));
    store<i32>(places + 4 * (start + load<i32>(4 * i, RANKS)), i);
  }
  for (let group = groups; group < end; group += 8) store<i32>(tallies + 4 * load<i32>(group), 0);
  return ((end - groups) >> 3) as i32;
}

/** out[places[from + i]] = x[i] for exactly `count` values of i. */
export function scatterBlock(out: Block, x: Block, places: Block, from: i32, count: i32): void {
  let place = places + 4 * from;
  for (const end = x + bytesOf(count); x < end; x += 8, place += 4) {
    store<f64>(out + bytesOf(load<i32>(place)), load<f64>(x));
  }
}

/** The layout of a quantile table, which src/sampling/quantile-table.ts describes. */
const TERMS = 10;
const CELL_SHIFT = 50;
const CELL_OF_HALF = 4 * 1022;

/** Term `i` of two cells. @inline */
function termPair(a: usize, b: usize, i: i32): v128 {
  return v128.load64_lane(b + bytesOf(i), v128.load64_zero(a + bytesOf(i)), 1);
}

/** Three steps of Horner's rule in Newton's form, from term `i` down. @inline */
function threeSteps(sum: v128, t: v128, nodes: usize, a: usize, b: usize, i: i32): v128 {
  sum = mulAdd(sum, sub(t, v128.load64_splat(nodes + bytesOf(i))), termPair(a, b, i));
  sum = mulAdd(sum, sub(t, v128.load64_splat(nodes + bytesOf(i - 1))), termPair(a, b, i - 1));
  return mulAdd(sum, sub(t, v128.load64_splat(nodes + bytesOf(i - 2))), termPair(a, b, i - 2));
}

/** Puts uniforms through a table of polynomials, whose first row holds their nodes. */
export function tabulatedQuantiles(out: Block, u: Block, count: i32, table: Block): void {
  const ones = splat(1);
  // The first value stands in for the lane past an odd count.
  if (count & 1) store<f64>(u + bytesOf(count), load<f64>(u));
  let i: usize = 0;
  do {
    const below = v128.load(u + i);
    const above = sub(ones, below);
    const tail = f64x2.pmin(below, above);
    const depths = i64x2.sub(i64x2.splat(CELL_OF_HALF), i64x2.shr_u(tail, CELL_SHIFT));
    const rows = i64x2.add(i64x2.shl(depths, 1), f64x2.le(below, above));
    const a = table + bytesOf(TERMS * i32x4.extract_lane(rows, 0));
    const b = table + bytesOf(TERMS * i32x4.extract_lane(rows, 2));
    const t = sub(v128.or(i64x2.shr_u(i64x2.shl(tail, 64 - CELL_SHIFT), 12), ones), ones);
    const high = threeSteps(termPair(a, b, 9), t, table, a, b, 8);
    v128.store(out + i, threeSteps(threeSteps(high, t, table, a, b, 5), t, table, a, b, 2));
    i += 16;
  } while (i < bytesOf(count));
}
