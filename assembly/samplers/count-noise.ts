// Counts with a law for each value. A value is its law's quantile at its word's uniform. Passes in single precision
// settle nearly all; what one leaves is packed for the next, and countAt has the last word.
import { BLOCK, BLOCK_BYTES, Block, bytesOf } from '../block';
import { toUniform } from '../generators/uniforms';
import { mul, splat, sub } from '../lanes';
import { qnormBlock } from '../math';
import {
  CHANCES,
  expandLaws,
  FOURTHS,
  LAWS_BYTES,
  MEANS,
  SEARCHES_TO,
  searchLaws,
  THIRDS,
  TOPS,
  VARIANCES,
} from './count-estimates';
import { BINOMIAL, HYPERGEOMETRIC, mean, POISSON } from './count-law';
import {
  countAt,
  EXPANDS_FROM,
  expand,
  fourth,
  isFlipped,
  origin,
  third,
  useCount,
  variance,
} from './count-quantile';

const LAWS = memory.data(LAWS_BYTES, 16);
const PACKED = memory.data(LAWS_BYTES, 16);
const ORIGINS = memory.data(BLOCK_BYTES, 16);
const NORMALS = memory.data(BLOCK_BYTES, 16);
/** The byte offsets of some rows of LAWS. */
const LIST = memory.data(4 * BLOCK + 64, 16);
/** For each set of four lanes, the offsets of its members. */
const MEMBERS = memory.data(16 * 16, 16);
/** With fewer values left than this, a pass for their normal quantiles does not pay. */
const WORTH_A_PASS = 32;

for (let lanes = 0; lanes < 16; lanes++)
  for (let left = lanes, at = 16 * lanes; left !== 0; left &= left - 1, at += 4)
    store<i32>(at, 4 * ctz(left), MEMBERS);

/** @inline */
function toFloats(low: v128, high: v128): v128 {
  return i64x2.shuffle(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}

/** @inline */
function topHalves(low: v128, high: v128): v128 {
  return i32x4.shuffle(low, high, 1, 3, 5, 7);
}

/** Each `describe` function writes LAWS and ORIGINS. */
function describePoissons(words: usize, count: i32, lambda: usize): void {
  let i: usize = 0;
  do {
    v128.store(i >> 1, topHalves(v128.load(words + i), v128.load(words + i, 16)), LAWS + TOPS);
    v128.store(i >> 1, toFloats(v128.load(lambda + i), v128.load(lambda + i, 16)), LAWS + MEANS);
    i += 32;
  } while (i < bytesOf(count));
}

function describeBinomials(words: usize, count: i32, size: usize, prob: usize): void {
  let i: usize = 0;
  do {
    const sizeLow = v128.load(size + i);
    const sizeHigh = v128.load(size + i, 16);
    const low = v128.load(prob + i);
    const high = v128.load(prob + i, 16);
    const flipsLow = f64x2.gt(low, splat(0.5));
    const flipsHigh = f64x2.gt(high, splat(0.5));
    const pLow = f64x2.pmin(low, sub(splat(1), low));
    const pHigh = f64x2.pmin(high, sub(splat(1), high));
    const tops = topHalves(v128.load(words + i), v128.load(words + i, 16));
    v128.store(i >> 1, v128.xor(tops, topHalves(flipsLow, flipsHigh)), LAWS + TOPS);
    v128.store(i >> 1, toFloats(mul(sizeLow, pLow), mul(sizeHigh, pHigh)), LAWS + MEANS);
    v128.store(i >> 1, toFloats(pLow, pHigh), LAWS + CHANCES);
    v128.store(i, v128.and(sizeLow, flipsLow), ORIGINS);
    v128.store(i, v128.and(sizeHigh, flipsHigh), ORIGINS + 16);
    i += 32;
  } while (i < bytesOf(count));
}

/** Puts the law at a byte offset of the arguments in use. @inline */
function useLawAt(family: i32, i: usize, a: usize, b: usize, c: usize): void {
  useCount(family, load<f64>(a + i), load<f64>(b + i), load<f64>(c + i));
}

function describeUrns(words: usize, count: i32, successes: usize, failures: usize, draws: usize): void {
  for (let i: usize = 0; i < bytesOf(count); i += 8) {
    useLawAt(HYPERGEOMETRIC, i, successes, failures, draws);
    store<i32>(i >> 1, load<i32>(words + i, 4) ^ -i32(isFlipped), LAWS + TOPS);
    store<f32>(i >> 1, mean as f32, LAWS + MEANS);
    store<f32>(i >> 1, variance as f32, LAWS + VARIANCES);
    store<f32>(i >> 1, third as f32, LAWS + THIRDS);
    store<f32>(i >> 1, fourth as f32, LAWS + FOURTHS);
    store<f64>(i, origin, ORIGINS);
  }
}

/** Lists the rows whose lanes in `marks` are negative, without a branch, and returns the list's new end. @inline */
function listRows(end: usize, row: usize, marks: v128): usize {
  const lanes = i32x4.bitmask(marks);
  v128.store(end, i32x4.add(v128.load(16 * lanes, MEMBERS), i32x4.splat(row as i32)));
  return end + 4 * popcnt(lanes);
}

/** The length of a list, less its rows past `count`. @inline */
function lengthOf(end: usize, count: i32): i32 {
  while (end > LIST && load<i32>(end - 4) >= 4 * count) end -= 4;
  return ((end - LIST) >> 2) as i32;
}

/** @inline */
function isSmall(row: usize): v128 {
  return f32x4.le(v128.load(row, LAWS + MEANS), f32x4.splat(SEARCHES_TO));
}

/** Whether a search of every law would be sooner than the expansion: all means are small, and most are very small. */
function suitsSearch(count: i32): bool {
  v128.store(4 * count, f32x4.splat(0), LAWS + MEANS);
  let sums = f32x4.splat(0);
  let row: usize = 0;
  do {
    if (i32x4.bitmask(isSmall(row)) !== 15) return false;
    sums = f32x4.add(sums, v128.load(row, LAWS + MEANS));
    row += 16;
  } while (row < ((4 * count) as usize));
  sums = f32x4.add(sums, i64x2.shuffle(sums, sums, 1, 0));
  return f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1) < 6 * (count as f32) + 24;
}

/** Searches the small laws that the expansion left. @inline */
function searchLeftovers(family: i32, words: usize, count: i32, prob: usize): void {
  let end = LIST;
  let row: usize = 0;
  do {
    end = listRows(end, row, v128.and(v128.load(row, LAWS + TOPS), isSmall(row)));
    row += 16;
  } while (row < ((4 * count) as usize));
  const left = lengthOf(end, count);
  if (left === 0) return;
  for (let j = 0; j < 4 * left; j += 4) {
    row = load<usize>(j, LIST);
    const flip = family === BINOMIAL ? -i32(load<f64>(prob + 2 * row) > 0.5) : 0;
    store<i32>(j, load<i32>(words + 2 * row, 4) ^ flip, PACKED + TOPS);
    store<i32>(j, load<i32>(row, LAWS + MEANS), PACKED + MEANS);
    if (family === BINOMIAL) store<i32>(j, load<i32>(row, LAWS + CHANCES), PACKED + CHANCES);
  }
  searchLaws(family, PACKED, left);
  for (let j = 0; j < 4 * left; j += 4)
    store<i32>(load<usize>(j, LIST), load<i32>(j, PACKED + TOPS), LAWS + TOPS);
}

/** @inline */
function storeValues(family: i32, out: usize, i: usize, counts: v128): void {
  const k = f64x2.convert_low_i32x4_s(counts);
  v128.store(out + i, family === POISSON ? k : f64x2.abs(sub(v128.load(i, ORIGINS), k)));
}

/** Writes the values of the counts in LAWS, and lists those in doubt. It returns their number. @inline */
function writeValues(family: i32, out: usize, count: i32): i32 {
  let end = LIST;
  let i: usize = 0;
  do {
    const counts = v128.load(i >> 1, LAWS + TOPS);
    storeValues(family, out, i, counts);
    storeValues(family, out, i + 16, i64x2.shuffle(counts, counts, 1, 1));
    end = listRows(end, i >> 1, counts);
    i += 32;
  } while (i < bytesOf(count));
  return lengthOf(end, count);
}

/** The expansion in doubles for the listed rows, as means past a million need. It returns the number left. @inline */
function expandListed(family: i32, out: usize, words: usize, count: i32, a: usize, b: usize, c: usize): i32 {
  for (let j = 0; j < count; j++)
    store<f64>(8 * j, toUniform(load<u64>(words + 2 * load<usize>(4 * j, LIST))), NORMALS);
  qnormBlock(NORMALS, NORMALS, count);
  let left = 0;
  for (let j = 0; j < count; j++) {
    const row = load<usize>(4 * j, LIST);
    useLawAt(family, 2 * row, a, b, c);
    const w = load<f64>(8 * j, NORMALS);
    const k = variance >= EXPANDS_FROM ? expand(select(-w, w, isFlipped)) : -1;
    store<f64>(out + 2 * row, abs(origin - k));
    store<usize>(4 * left, row, LIST);
    left += i32(k < 0);
  }
  return left;
}

/** The values of the laws in LAWS, whose parameters are the blocks a, b and c. @inline */
function settle(family: i32, out: usize, words: usize, count: i32, a: usize, b: usize, c: usize): void {
  if (family !== HYPERGEOMETRIC && suitsSearch(count)) searchLaws(family, LAWS, count);
  else {
    expandLaws(family, LAWS, count);
    if (family !== HYPERGEOMETRIC) searchLeftovers(family, words, count, b);
  }
  let left = writeValues(family, out, count);
  if (left >= WORTH_A_PASS && load<f32>(load<usize>(LIST), LAWS + MEANS) > SEARCHES_TO)
    left = expandListed(family, out, words, left, a, b, c);
  for (let j = 0; j < left; j++) {
    const i = load<usize>(4 * j, LIST) << 1;
    useLawAt(family, i, a, b, c);
    store<f64>(out + i, countAt(toUniform(load<u64>(words + i))));
  }
}

export function poissonsFromWords(out: Block, words: Block, count: i32, lambda: Block): void {
  describePoissons(words, count, lambda);
  settle(POISSON, out, words, count, lambda, lambda, lambda);
}

export function binomialsFromWords(out: Block, words: Block, count: i32, size: Block, prob: Block): void {
  describeBinomials(words, count, size, prob);
  settle(BINOMIAL, out, words, count, size, prob, prob);
}

export function hypergeometricsFromWords(
  out: Block,
  words: Block,
  count: i32,
  successes: Block,
  failures: Block,
  draws: Block,
): void {
  describeUrns(words, count, successes, failures, draws);
  settle(HYPERGEOMETRIC, out, words, count, successes, failures, draws);
}
