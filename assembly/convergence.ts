// Ranks and autocovariances of Markov chains, for R-hat and effective sample sizes. These kernels take any count.
// An order is a list of 8-byte entries: a value's index in the low word, and a sort key in the high one.
import { Block, bytesOf } from './block';
import { add, first, mul, mulAdd, second, splat, sub } from './lanes';
import { qnorm } from './math';

/** For each of a key's four bytes, 256 counts. */
const TALLIES = memory.data(4096, 16);
/** Up to this many entries, insertion beats a radix sort. */
const FEW: usize = 32;

/** @inline */
function entryValue(values: usize, entry: usize): f64 {
  return load<f64>(values + bytesOf(load<i32>(entry)));
}

/** @inline */
function tallyOf(entry: usize, byte: usize): usize {
  return TALLIES + (byte << 10) + ((load<u8>(entry + byte, 4) as usize) << 2);
}

/** Adds to a tally, and gives what it held. @inline */
function advance(tally: usize, by: u32): u32 {
  const before = load<u32>(tally);
  store<u32>(tally, before + by);
  return before;
}

/** A radix sort by 32 bits, from `shift` up, of the integers that are in the same order as the values. */
function sortByWord(order: usize, spare: usize, values: usize, bytes: usize, shift: i64): void {
  memory.fill(TALLIES, 0, 4096);
  for (let entry = order; entry < order + bytes; entry += 8) {
    const bits = reinterpret<i64>(entryValue(values, entry));
    store<u32>(entry, ((bits ^ ((bits >> 63) | i64.MIN_VALUE)) >> shift) as u32, 4);
    advance(tallyOf(entry, 0), 8);
    advance(tallyOf(entry, 1), 8);
    advance(tallyOf(entry, 2), 8);
    advance(tallyOf(entry, 3), 8);
  }
  for (let byte: usize = 0; byte < 4; byte++) {
    const from = byte & 1 ? spare : order;
    let place = (byte & 1 ? order : spare) as u32;
    for (let tally = TALLIES + (byte << 10), end = tally + 1024; tally < end; tally += 4) {
      const size = load<u32>(tally);
      store<u32>(tally, place);
      place += size;
    }
    for (let entry = from; entry < from + bytes; entry += 8)
      store<u64>(advance(tallyOf(entry, byte), 8), load<u64>(entry));
  }
}

function sortByInsertion(order: usize, values: usize, bytes: usize): void {
  for (let entry = order + 8; entry < order + bytes; entry += 8) {
    const moved = load<u64>(entry);
    const value = entryValue(values, entry);
    let at = entry;
    for (; at > order && entryValue(values, at - 8) > value; at -= 8) store<u64>(at, load<u64>(at - 8));
    store<u64>(at, moved);
  }
}

/** Writes the values in increasing order, and that order. NaNs go to the ends. */
export function sortWithOrder(sorted: Block, order: Block, values: Block, count: i32): void {
  const end = order + bytesOf(count);
  for (let i = 0; i < count; i++) store<i32>(order + bytesOf(i), i);
  sortByWord(order, sorted, values, end - order, 32);
  for (let start = order, next = order + 8; start < end; start = next, next += 8) {
    while (next < end && load<u32>(next, 4) === load<u32>(start, 4)) next += 8;
    if (next - start > FEW * 8) sortByWord(start, sorted, values, next - start, 0);
    else if (next - start > 8) sortByInsertion(start, values, next - start);
  }
  for (let at: usize = 0; at < bytesOf(count); at += 8)
    store<f64>(sorted + at, entryValue(values, order + at));
}

/** Sorts the distances of sorted values from `centre`. The farthest of those left is always at one of their ends. */
export function foldSorted(
  folded: Block,
  foldedOrder: Block,
  sorted: Block,
  order: Block,
  count: i32,
  centre: f64,
): void {
  let low: usize = 0;
  let high = bytesOf(count - 1);
  for (let i = count - 1; i >= 0; i--) {
    const isLow = (abs(load<f64>(sorted + low) - centre) > abs(load<f64>(sorted + high) - centre)) as usize;
    const taken = select<usize>(low, high, isLow);
    store<f64>(folded + bytesOf(i), abs(load<f64>(sorted + taken) - centre));
    store<u64>(foldedOrder + bytesOf(i), load<u64>(order + taken));
    low += isLow << 3;
    high -= (isLow ^ 1) << 3;
  }
}

/** Copies the sorted values whose index is below `kept`, with their order. It may work in place. */
export function keepFirstIndices(
  out: Block,
  outOrder: Block,
  sorted: Block,
  order: Block,
  count: i32,
  kept: i32,
): void {
  let to: usize = 0;
  for (let at: usize = 0; at < bytesOf(count); at += 8) {
    const index = load<i32>(order + at);
    store<i32>(outOrder + to, index);
    store<f64>(out + to, load<f64>(sorted + at));
    if (index < kept) to += 8;
  }
}

/**
 * Gives each value Blom's normal score of its rank; tied values share their mean rank.
 * `cache` has `count` places, 0 at first, for the scores of the whole and half ranks up to the middle.
 */
export function scoreRanks(scores: Block, sorted: Block, order: Block, count: i32, cache: Block): void {
  for (let start = 0, next = 1; start < count; start = next++) {
    const value = load<f64>(sorted + bytesOf(start));
    while (next < count && load<f64>(sorted + bytesOf(next)) === value) next++;
    const halves = start + next - 1;
    const mirrored = min(halves, 2 * count - 2 - halves);
    let score = load<f64>(cache + bytesOf(mirrored));
    if (score === 0) {
      score = qnorm((0.5 * mirrored + 0.625) / (count + 0.25));
      store<f64>(cache + bytesOf(mirrored), score);
    }
    if (mirrored < halves) score = -score;
    for (let i = start; i < next; i++) store<f64>(scores + bytesOf(load<i32>(order + bytesOf(i))), score);
  }
}

/** 1 for each value up to `limit`, and 0 for the others. */
export function markUpTo(marks: Block, values: Block, count: i32, limit: f64): void {
  const limits = splat(limit);
  const ones = splat(1);
  for (let at: usize = 0; at < bytesOf(count); at += 16)
    v128.store(marks + at, v128.and(f64x2.le(v128.load(values + at), limits), ones));
}

/** (value - centre) * factor. */
export function standardise(out: Block, values: Block, count: i32, centre: f64, factor: f64): void {
  const centres = splat(centre);
  const factors = splat(factor);
  for (let at: usize = 0; at < bytesOf(count); at += 16)
    v128.store(out + at, mul(sub(v128.load(values + at), centres), factors));
}

/** Subtracts their mean from `count` values, from `start` on, and returns it. Equal values become exactly 0. */
export function removeMean(values: Block, start: i32, count: i32): f64 {
  const from = values + bytesOf(start);
  const end = from + bytesOf(count);
  const origin = splat(load<f64>(from));
  let even = splat(0);
  let odd = even;
  let at = from;
  for (; at + 32 <= end; at += 32) {
    even = add(even, sub(v128.load(at), origin));
    odd = add(odd, sub(v128.load(at, 16), origin));
  }
  let sum = first(add(even, odd)) + second(add(even, odd));
  for (; at < end; at += 8) sum += load<f64>(at) - first(origin);
  const mean = first(origin) + sum / count;
  for (at = from; at + 16 <= end; at += 16) v128.store(at, sub(v128.load(at), splat(mean)));
  if (at < end) store<f64>(at, load<f64>(at) - mean);
  return mean;
}

/** The sum, over chains that lie end to end, of the products of values `lag` apart. */
export function laggedProducts(values: Block, chains: i32, length: i32, lag: i32): f64 {
  const gap = bytesOf(lag);
  let a = splat(0);
  let b = a;
  let c = a;
  let d = a;
  let rest = 0.0;
  for (let chain = 0; chain < chains; chain++) {
    let at = values + bytesOf(chain * length);
    const end = at + bytesOf(length - lag);
    for (; at + 64 <= end; at += 64) {
      a = mulAdd(v128.load(at), v128.load(at + gap), a);
      b = mulAdd(v128.load(at, 16), v128.load(at + gap, 16), b);
      c = mulAdd(v128.load(at, 32), v128.load(at + gap, 32), c);
      d = mulAdd(v128.load(at, 48), v128.load(at + gap, 48), d);
    }
    for (; at < end; at += 8) rest += load<f64>(at) * load<f64>(at + gap);
  }
  const sums = add(add(a, b), add(c, d));
  return first(sums) + second(sums) + rest;
}
