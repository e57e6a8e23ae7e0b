// The passes that summarise a model's output: a histogram's counts, and the values near a quantile.
import { BLOCK_BYTES, Block, bytesOf } from './block';
import { add, first, mul, second, splat, sub } from './lanes';

/** The fields of a window, as in src/montecarlo/outputs/sieve.ts. */
const LOW = 0;
const HIGH = 8;
const AT_LOW = 16;
const SIZE = 24;
const SCALE = 32;
const PIVOT = 40;
const EXCESS = 48;
const SQUARES = 56;

/** Values are compared this many at a time, for a bit each of one word. */
const GROUP_BYTES = 64 * 8;
/** 1.5 * 2^52: adding it leaves a whole number of either sign in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;
const SHORTEST_PARTITION: usize = 12 * 8;
const SCRATCH = memory.data(BLOCK_BYTES, 16);

/** @inline */
function compareFour(x: usize, bound: v128, isAbove: bool): v128 {
  const a = v128.load(x);
  const b = v128.load(x, 16);
  return isAbove
    ? i16x8.narrow_i32x4_s(f64x2.lt(bound, a), f64x2.lt(bound, b))
    : i16x8.narrow_i32x4_s(f64x2.lt(a, bound), f64x2.lt(b, bound));
}

/** A bit for each of 16 values that is strictly above, or else below, the bound. @inline */
function compareSixteen(x: usize, bound: v128, isAbove: bool): u64 {
  const early = i16x8.narrow_i32x4_s(compareFour(x, bound, isAbove), compareFour(x + 32, bound, isAbove));
  const late = i16x8.narrow_i32x4_s(compareFour(x + 64, bound, isAbove), compareFour(x + 96, bound, isAbove));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(early, late)) as u64;
}

/** The same of a group, or of as much of it as comes before `end`. @inline */
function compareGroup(x: usize, end: usize, bound: v128, isAbove: bool): u64 {
  let bits: u64 = 0;
  if (x + GROUP_BYTES <= end) {
    bits = compareSixteen(x, bound, isAbove) | (compareSixteen(x + 128, bound, isAbove) << 16);
    return (
      bits | (compareSixteen(x + 256, bound, isAbove) << 32) | (compareSixteen(x + 384, bound, isAbove) << 48)
    );
  }
  for (let at = x; at < end; at += 32)
    bits |= (i32x4.bitmask(compareFour(at, bound, isAbove)) as u64) << (((at - x) >> 3) as u64);
  return bits & ((u64.MAX_VALUE as u64) >> (64 - (((end - x) >> 3) as u64)));
}

/** Copies the values of a group whose bits are set, and returns where they end. @inline */
function copyChosen(out: usize, x: usize, bits: u64): usize {
  for (; bits !== 0; bits &= bits - 1, out += 8) store<u64>(out, load<u64>(x + bytesOf(ctz(bits) as i32)));
  return out;
}

/** @inline */
function excessOf(x: v128, scale: v128, pivot: v128): v128 {
  return sub(f64x2.pmax(mul(x, scale), pivot), pivot);
}

/** Adds up how far values lie beyond the window's pivot, and the squares of that. A negative scale looks downwards. */
function addExcess(window: usize, x: usize, count: i32): void {
  const scale = v128.load64_splat(window, SCALE);
  const pivot = mul(v128.load64_splat(window, PIVOT), scale);
  let sums = splat(0);
  let squares = sums;
  const end = x + bytesOf(count);
  for (; x + 64 <= end; x += 64) {
    const a = excessOf(v128.load(x), scale, pivot);
    const b = excessOf(v128.load(x, 16), scale, pivot);
    const c = excessOf(v128.load(x, 32), scale, pivot);
    const d = excessOf(v128.load(x, 48), scale, pivot);
    sums = add(sums, add(add(a, b), add(c, d)));
    squares = add(squares, add(add(mul(a, a), mul(b, b)), add(mul(c, c), mul(d, d))));
  }
  let sum = first(sums) + second(sums);
  let square = first(squares) + second(squares);
  for (; x < end; x += 8) {
    const excess = first(excessOf(v128.load64_splat(x), scale, pivot));
    sum += excess;
    square += excess * excess;
  }
  store<f64>(window, load<f64>(window, EXCESS) + sum, EXCESS);
  store<f64>(window, load<f64>(window, SQUARES) + square, SQUARES);
}

/** Counts the values up to a window's low end, and appends those strictly inside it to `kept`, which may be x itself. */
export function siftValues(window: Block, kept: Block, x: Block, count: i32): void {
  if (load<f64>(window, SCALE) !== 0) addExcess(window, x, count);
  const low = v128.load64_splat(window, LOW);
  const high = v128.load64_splat(window, HIGH);
  let out = kept + bytesOf(load<f64>(window, SIZE) as i32);
  let atLow = count;
  for (const end = x + bytesOf(count); x < end; x += GROUP_BYTES) {
    const above = compareGroup(x, end, low, true);
    atLow -= popcnt(above) as i32;
    out = copyChosen(out, x, above & compareGroup(x, end, high, false));
  }
  store<f64>(window, load<f64>(window, AT_LOW) + atLow, AT_LOW);
  store<f64>(window, ((out - kept) >> 3) as f64, SIZE);
}

/** As siftValues, for up to BLOCK values of which few pass the window's inner end: only those are looked at twice. */
export function siftTail(window: Block, kept: Block, x: Block, count: i32, isUpper: bool): void {
  const bound = v128.load64_splat(window + (isUpper ? LOW : HIGH));
  const end = x + bytesOf(count);
  let out = SCRATCH;
  if (isUpper) for (; x < end; x += GROUP_BYTES) out = copyChosen(out, x, compareGroup(x, end, bound, true));
  else for (; x < end; x += GROUP_BYTES) out = copyChosen(out, x, compareGroup(x, end, bound, false));
  const passed = ((out - SCRATCH) >> 3) as i32;
  if (isUpper) store<f64>(window, load<f64>(window, AT_LOW) + (count - passed), AT_LOW);
  if (passed > 0) siftValues(window, kept, SCRATCH, passed);
}

/** Moves the values below the pivot, or up to it, to the front without a branch, and returns where they end. @inline */
function partition(start: usize, end: usize, pivot: f64, takesEqual: bool): usize {
  let boundary = start;
  for (let at = start; at < end; at += 8) {
    const value = load<f64>(at);
    store<f64>(at, load<f64>(boundary));
    store<f64>(boundary, value);
    boundary += bytesOf((takesEqual ? value <= pivot : value < pivot) as i32);
  }
  return boundary;
}

/** The median of three values from across a range. @inline */
function pivotOf(start: usize, end: usize): f64 {
  const quarter = ((end - start) >> 5) << 3;
  const a = v128.load64_splat(start + quarter);
  const b = v128.load64_splat(start + 2 * quarter);
  return first(
    f64x2.pmax(f64x2.pmin(a, b), f64x2.pmin(f64x2.pmax(a, b), v128.load64_splat(end - 8 - quarter))),
  );
}

/** Insertion sort, with no branch that depends on the values. */
function sortFew(start: usize, end: usize): void {
  for (let next = start + 8; next < end; next += 8) {
    const value = v128.load64_splat(next);
    let upper = value;
    for (let at = next; at > start; at -= 8) {
      const lower = v128.load64_splat(at - 8);
      store<f64>(at, first(f64x2.pmax(lower, upper)));
      upper = f64x2.pmin(lower, value);
    }
    store<f64>(start, first(upper));
  }
}

/** Quicksort of only the parts that reach into `from` to `to`. The runs are independent, so no order is hostile. */
function sortPart(start: usize, end: usize, from: usize, to: usize): void {
  while (start < to && end > from) {
    if (end - start <= SHORTEST_PARTITION) {
      sortFew(start, end);
      return;
    }
    const pivot = pivotOf(start, end);
    const boundary = partition(start, end, pivot, false);
    if (boundary === start) start = partition(start, end, pivot, true);
    else {
      sortPart(start, boundary, from, to);
      start = boundary;
    }
  }
}

/** Puts in places `from` up to `to` the values that sorting would, with none greater before them or less after. */
export function sortPlaces(x: Block, count: i32, from: i32, to: i32): void {
  sortPart(x, x + bytesOf(count), x + bytesOf(from), x + bytesOf(to));
}

/** @inline */
function clamp(x: v128, low: v128, high: v128): v128 {
  return f64x2.pmin(high, f64x2.pmax(low, x));
}

/** @inline */
function countOne(counter: usize): void {
  store<u32>(counter, load<u32>(counter) + 1);
}

/** @inline */
function countFour(counters: v128): void {
  const early = i64x2.extract_lane(counters, 0);
  const late = i64x2.extract_lane(counters, 1);
  countOne(early as usize);
  countOne((early >>> 32) as usize);
  countOne(late as usize);
  countOne((late >>> 32) as usize);
}

/** The addresses of four values' counters. @inline */
function countersOf(a: v128, b: v128, scale: v128, shift: v128, starts: v128): v128 {
  const early = add(f64x2.ceil(mul(a, scale)), shift);
  const late = add(f64x2.ceil(mul(b, scale)), shift);
  return i32x4.add(i32x4.shl(i32x4.shuffle(early, late, 0, 2, 4, 6), 4), starts);
}

/**
 * Counts each value in the bin ceil(x * scale) - firstBin, which must be in the table. A bin has four 32-bit counters,
 * used in turn, so that a run of equal values does not wait on one.
 */
export function countInBins(table: Block, x: Block, count: i32, scale: f64, firstBin: f64): void {
  const factor = splat(scale);
  const shift = splat(ROUNDER - firstBin);
  const starts = i32x4.add(i32x4.splat(table as i32), i32x4(0, 4, 8, 12));
  const end = x + bytesOf(count);
  for (; x + 64 <= end; x += 64) {
    const early = countersOf(v128.load(x), v128.load(x, 16), factor, shift, starts);
    const late = countersOf(v128.load(x, 32), v128.load(x, 48), factor, shift, starts);
    countFour(early);
    countFour(late);
  }
  for (; x < end; x += 8) {
    const value = v128.load64_splat(x);
    countOne(i32x4.extract_lane(countersOf(value, value, factor, shift, starts), 0));
  }
}

/** Copies x to `out`, with each value held between low and high. */
export function clampBlock(out: Block, x: Block, count: i32, low: f64, high: f64): void {
  const least = splat(low);
  const greatest = splat(high);
  for (const end = x + bytesOf(count); x < end; x += 32, out += 32) {
    v128.store(out, clamp(v128.load(x), least, greatest));
    v128.store(out, clamp(v128.load(x, 16), least, greatest), 16);
  }
}

export function areWhole(x: Block, count: i32): bool {
  let fractions = splat(0);
  const end = x + bytesOf(count);
  for (; x + 32 <= end; x += 32) {
    const a = v128.load(x);
    const b = v128.load(x, 16);
    fractions = v128.or(fractions, v128.or(v128.xor(a, f64x2.ceil(a)), v128.xor(b, f64x2.ceil(b))));
  }
  for (; x < end; x += 8) if (ceil(load<f64>(x)) !== load<f64>(x)) return false;
  return !v128.any_true(fractions);
}

/** The greatest power of two up to |x|, held to where its inverse is a normal double too. */
export function binade(x: f64): f64 {
  const exponent = (reinterpret<u64>(x) >> 52) & 0x7ff;
  return reinterpret<f64>(min<u64>(max<u64>(exponent, 1), 2045) << 52);
}
