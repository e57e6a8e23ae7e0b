// Draws from finite sets, at one word a value.
import { Block, bytesOf, Stream } from '../block';
import { nextWord, takeWords } from '../generators/stream';
import { toUniforms } from '../generators/uniforms';
import { multiplyHigh } from '../generators/wide';
import { add, mul, splat, sub } from '../lanes';
import { logBlock, logNormalRangeBlock } from '../math';
import { fillExponential } from './exponential';
import { dropSpareLanes, MISSES, noteMisses } from './misses';
import { WORDS } from './scratch';
import { sideWord, startSideStream } from './side-stream';

/** Past this range, most blocks would have a value that doubles cannot settle. */
const WIDEST_VECTOR_RANGE: f64 = 137438953472.0;
/** The same for 32-bit halves. */
const WIDEST_NARROW_RANGE: f64 = 1048576;
/** Below minus this, taking the bias of highHalves from `low` could round. */
const LOWEST_NARROW: f64 = 9e15;
/** 2^-50. A word's uniform times the range is within 2^-51 ranges of the exact product. */
const DOUBT: f64 = 1 / 1125899906842624.0;

/**
 * Lemire (2019), "Fast random integer generation in an interval": the high half of word * range, unless the
 * low half is below 2^64 mod range. Every value then has equally many words. @inline
 */
export function integerFromWord(word: u64, low: i64, high: i64): f64 {
  const range = (high - low + 1) as u64;
  if (word * range < range) {
    startSideStream(word);
    while (word * range < (0 - range) % range) word = sideWord();
  }
  return (low + (multiplyHigh(word, range) as i64)) as f64;
}

export function drawInteger(stream: Stream, low: f64, high: f64): f64 {
  return integerFromWord(nextWord(stream), low as i64, high as i64);
}

/**
 * integerFromWord in doubles, which is right unless a product is close to a whole number; a rejected word's
 * always is. Returns whether all were far enough.
 */
function integersInVectors(out: usize, count: i32, low: f64, high: f64, rise: f64): bool {
  const range = high - low + 1;
  const rises = splat(2 * rise);
  let lows = f64x2(low, low + rise);
  let ranges = f64x2(range, range - rise);
  let farthest = splat(0);
  let i: usize = 0;
  do {
    const centred = sub(mul(toUniforms(v128.load(i, WORDS)), ranges), splat(0.5));
    const offsets = f64x2.nearest(centred);
    v128.store(out + i, add(offsets, lows));
    farthest = f64x2.pmax(farthest, f64x2.abs(sub(centred, offsets)));
    lows = add(lows, rises);
    ranges = sub(ranges, rises);
    i += 16;
  } while (i < bytesOf(count));
  return i64x2.all_true(f64x2.lt(farthest, splat(0.5 - range * DOUBT)));
}

/** The high halves of two products below 2^52, plus `low`. They are set into a double whose unit is bit 32. @inline */
function highHalves(products: v128, low: f64): v128 {
  const biased = v128.or(v128.and(products, i64x2.splat(0xffffffff00000000)), splat(1048576));
  return add(biased, splat(low - 1048576));
}

/** As integersInVectors, from each word's high half alone: in doubt if the low half could carry, or be rejected. */
function narrowIntegers(out: usize, count: i32, low: f64, range: i32): bool {
  const ranges = i32x4.splat(range);
  let nearest = i32x4.splat(-1);
  let i: usize = 0;
  do {
    const halves = i32x4.shuffle(v128.load(i, WORDS), v128.load(i, WORDS + 16), 1, 3, 5, 7);
    const a = i64x2.extmul_low_i32x4_u(halves, ranges);
    const b = i64x2.extmul_high_i32x4_u(halves, ranges);
    v128.store(out + i, highHalves(a, low));
    v128.store(out + i, highHalves(b, low), 16);
    nearest = i32x4.min_u(nearest, i32x4.add(i32x4.shuffle(a, b, 0, 2, 4, 6), ranges));
    i += 32;
  } while (i < bytesOf(count));
  return i32x4.all_true(i32x4.gt_u(nearest, ranges));
}

/** Value i is uniform from low + i * rise to high. A shuffle has rise 1. */
export function fillIntegers(stream: Stream, out: Block, count: i32, low: f64, high: f64, rise: i32): void {
  takeWords(stream, WORDS, count);
  const isNarrow = rise === 0 && high - low < WIDEST_NARROW_RANGE && low > -LOWEST_NARROW;
  if (isNarrow && narrowIntegers(out, count, low, (high - low + 1) as i32)) return;
  if (high - low < WIDEST_VECTOR_RANGE && integersInVectors(out, count, low, high, rise)) return;
  const last = high as i64;
  let first = low as i64;
  for (let i: usize = 0; i < bytesOf(count); i += 8, first += rise) {
    store<f64>(out + i, integerFromWord(load<u64>(i, WORDS), first, last));
  }
}

/**
 * integerFromWord with ends for each value. A value is settled in doubles, as in integersInVectors, unless it is in doubt.
 */
export function integersFromWords(out: Block, words: Block, count: i32, low: Block, high: Block): void {
  let misses = MISSES;
  let i: usize = 0;
  do {
    // Adding 0 turns -0 into 0.
    const lows = add(v128.load(low + i), splat(0));
    const ranges = add(sub(v128.load(high + i), lows), splat(1));
    const centred = sub(mul(toUniforms(v128.load(words + i)), ranges), splat(0.5));
    const offsets = f64x2.nearest(centred);
    v128.store(out + i, add(offsets, lows));
    const reach = add(f64x2.abs(sub(centred, offsets)), mul(ranges, splat(DOUBT)));
    misses = noteMisses(misses, i, i64x2.bitmask(f64x2.ge(reach, splat(0.5))));
    i += 16;
  } while (i < bytesOf(count));
  misses = dropSpareLanes(misses, count);
  for (let miss = MISSES; miss < misses; miss += 4) {
    i = load<usize>(miss);
    store<f64>(
      out + i,
      integerFromWord(load<u64>(words + i), load<f64>(low + i) as i64, load<f64>(high + i) as i64),
    );
  }
}

/** log(e / weight) for standard exponentials e, with no overflow. It overwrites the weights. */
export function fillLogArrivals(stream: Stream, out: Block, weights: Block, count: i32): void {
  fillExponential(stream, out, count);
  logNormalRangeBlock(out, out, count);
  logBlock(weights, weights, count);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    v128.store(out + i, sub(v128.load(out + i), v128.load(weights + i)));
  }
}
