// log(x) = k log(2) + log(1 + j/512) + log(1 + r), where the anchor 2^k (1 + j/512) is x rounded to ten
// bits and r = (x - anchor) / anchor, after Tang (1990), "Table-driven implementation of the logarithm
// function in IEEE floating-point arithmetic".
import { BLOCK_BYTES, Block, bytesOf } from '../block';
import { add, div, first, mul, mulAdd, second, splat, sub } from '../lanes';
import { LN2, LOG, LOG_EXTENDED, LOG2_E, LOG10_E } from './coefficients';
import {
  at,
  both,
  choose,
  firstColumn,
  HALF,
  HEAD_BITS,
  INFINITY,
  isNegative,
  isZero,
  MAGNITUDE_BITS,
  magnitude,
  NOT_A_NUMBER,
  ONE,
  SIGN_BIT,
  secondColumn,
} from './pairs';
import { degree3 } from './polynomial';
import { mendRare, noteRare } from './rare';

const ROWS = 512;
/** Row j: log(1 + j/512) as a multiple of 2^-42, like the leading piece of LN2, then the rest. */
const TABLE = memory.data(ROWS * 16, 16);
const EXPONENTS = 2048;
/** Row k + 1023: k log(2), split in the same way. Looking it up is faster than converting k. */
const EXPONENT_TABLE = memory.data(EXPONENTS * 16, 16);

const HALF_ROW = memory.data<u64>([0x0000040000000000]);
const ANCHOR_BITS = memory.data<u64>([0xfffff80000000000]);
const LARGEST_ANCHOR = memory.data<u64>([0x7feff80000000000]);
const SMALLEST_NORMAL = memory.data<u64>([0x0010000000000000]);
/** 2^-900: from here up the exact products of logExtended do not underflow. */
const TINY = memory.data<u64>([0x07b0000000000000]);
/** 2^200, which lifts a tiny argument, then its exponent. */
const LIFT = memory.data<u64>([0x4c70000000000000, 0x4069000000000000]);

/** A block's divisions run this many bytes ahead of the rest, which hides their latency. */
const LEAD: usize = 48;
const ANCHORS = memory.data(BLOCK_BYTES, 16);
const RATIOS = memory.data(BLOCK_BYTES, 16);
const RATIO_TAILS = memory.data(BLOCK_BYTES, 16);

/** The magnitudes that logMagnitudes last took, and their logarithms in two words. */
const MAGNITUDES = memory.data(BLOCK_BYTES, 16);
export const LOG_HEADS = memory.data(BLOCK_BYTES, 16);
export const LOG_TAILS = memory.data(BLOCK_BYTES, 16);
let knownMagnitudes = 0;

/** What logExtended's last result lacks of the logarithm. */
export const LOG_TAIL = memory.data(16, 16);

/** Rounds to a multiple of 2^-42. @inline */
function coarse(x: f64): f64 {
  return x + 1536 - 1536;
}

/** Sums log(n / (n - 1)) = 2 atanh(1 / m), with m = 2n - 1, to about 2^-76. */
function fillTable(): void {
  let high = 0.0;
  let low = 0.0;
  for (let j = 1; j < ROWS; j++) {
    const m = (2 * (ROWS + j) - 1) as f64;
    const z = 1 / (m * m);
    const leading = coarse(2 / m);
    low += (2 - leading * m + z * (2.0 / 3 + z * (2.0 / 5 + z * (2.0 / 7)))) / m;
    const carry = coarse(low);
    high += leading + carry;
    low -= carry;
    store<f64>(TABLE + j * 16, high);
    store<f64>(TABLE + j * 16, low, 8);
  }
}

function fillExponentTable(): void {
  for (let field = 0; field < EXPONENTS; field++) {
    v128.store(EXPONENT_TABLE + field * 16, mul(splat(field - 1023), v128.load(LN2)));
  }
}

fillTable();
fillExponentTable();

/** @inline */
function roundToAnchor(x: v128, largest: v128, halfRow: v128, anchorBits: v128): v128 {
  return v128.and(i64x2.add(f64x2.pmin(x, largest), halfRow), anchorBits);
}

/** @inline */
function anchorOf(x: v128): v128 {
  return roundToAnchor(x, at(LARGEST_ANCHOR), at(HALF_ROW), at(ANCHOR_BITS));
}

/** The high and low words of the logarithm of the anchor with these upper 32 bits. @inline */
function anchorLog(upperBits: u32): v128 {
  const fraction = v128.load((upperBits >> 7) & ((ROWS - 1) << 4), TABLE);
  return add(fraction, v128.load((upperBits >> 16) & ((EXPONENTS - 1) << 4), EXPONENT_TABLE));
}

/** @inline */
function leftLog(anchor: v128): v128 {
  return anchorLog(i32x4.extract_lane(anchor, 1));
}

/** @inline */
function rightLog(anchor: v128): v128 {
  return anchorLog(i32x4.extract_lane(anchor, 3));
}

/** log(1 + r) plus the logarithm of each lane's anchor, given the coefficients of LOG. @inline */
function combine(r: v128, left: v128, right: v128, c2: v128, c3: v128, c4: v128, c5: v128): v128 {
  const r2 = mul(r, r);
  const curvature = mulAdd(r2, mulAdd(r, c5, c4), mulAdd(r, c3, c2));
  return add(firstColumn(left, right), add(r, mulAdd(r2, curvature, secondColumn(left, right))));
}

/** log(anchor + offset), given the logarithm of each lane's anchor. @inline */
function logNear(anchor: v128, offset: v128, left: v128, right: v128): v128 {
  return combine(div(offset, anchor), left, right, at(LOG), at(LOG, 1), at(LOG, 2), at(LOG, 3));
}

/** @inline */
function isFiniteFrom(least: usize, x: v128): v128 {
  return v128.and(f64x2.ge(x, at(least)), f64x2.lt(x, at(INFINITY)));
}

/** @inline */
function lifted(x: v128, least: usize): v128 {
  return choose(f64x2.lt(x, at(least)), mul(x, at(LIFT)), x);
}

/** Takes back from an anchor's logarithm what `lifted` added to it. */
function lowered(words: v128, x: f64, least: usize): v128 {
  return x < load<f64>(least) ? sub(words, mul(at(LIFT, 1), v128.load(LN2))) : words;
}

/** `result` where x is positive and finite; elsewhere the logarithm of x. */
function withSpecialCases(result: v128, x: v128): v128 {
  const positive = choose(f64x2.eq(x, at(INFINITY)), x, result);
  const other = choose(isZero(x), f64x2.neg(at(INFINITY)), at(NOT_A_NUMBER));
  return choose(f64x2.gt(x, splat(0)), positive, other);
}

function logExtreme(x: v128): v128 {
  const normal = lifted(x, SMALLEST_NORMAL);
  const anchor = anchorOf(normal);
  const left = lowered(leftLog(anchor), first(x), SMALLEST_NORMAL);
  const right = lowered(rightLog(anchor), second(x), SMALLEST_NORMAL);
  return withSpecialCases(logNear(anchor, sub(normal, anchor), left, right), x);
}

export function logPair(x: v128): v128 {
  if (!both(isFiniteFrom(SMALLEST_NORMAL, x))) return logExtreme(x);
  const anchor = anchorOf(x);
  return logNear(anchor, sub(x, anchor), leftLog(anchor), rightLog(anchor));
}

function log1pPair(x: v128): v128 {
  const sum = add(x, at(ONE));
  const anchor = anchorOf(sum);
  // The offset comes from x itself, so the rounding of 1 + x does not enter.
  const offset = sub(x, sub(anchor, at(ONE)));
  const result = choose(isZero(x), x, logNear(anchor, offset, leftLog(anchor), rightLog(anchor)));
  return both(isFiniteFrom(SMALLEST_NORMAL, sum)) ? result : withSpecialCases(result, sum);
}

/** What the head of r lacks of offset / anchor. @inline */
function ratioTail(r: v128, anchor: v128, offset: v128, headBits: v128): v128 {
  return div(sub(offset, mul(v128.and(r, headBits), anchor)), anchor);
}

/** `combine` in two words: it returns the head and writes the rest at `tail`. @inline */
function combineExtended(
  r: v128,
  rTail: v128,
  left: v128,
  right: v128,
  tail: usize,
  headBits: v128,
  half: v128,
): v128 {
  const rHead = v128.and(r, headBits);
  const r2 = mul(r, r);
  // r^2 / 2 is the exact halfSquare plus rTail (r + rHead) / 2.
  const halfSquare = mul(mul(rHead, half), rHead);
  const fromTail = sub(rTail, mul(rTail, mul(add(r, rHead), half)));
  const rest = add(mulAdd(mul(r2, r), degree3(LOG_EXTENDED, r, r2), secondColumn(left, right)), fromTail);
  const high = firstColumn(left, right);
  const leading = v128.and(add(sub(add(high, rHead), halfSquare), rest), headBits);
  v128.store(tail, add(sub(add(sub(high, leading), rHead), halfSquare), rest));
  return leading;
}

/** logNear in two words: it returns the head and writes LOG_TAIL. */
function logNearExtended(anchor: v128, offset: v128, left: v128, right: v128): v128 {
  const r = div(offset, anchor);
  const headBits = at(HEAD_BITS);
  return combineExtended(
    r,
    ratioTail(r, anchor, offset, headBits),
    left,
    right,
    LOG_TAIL,
    headBits,
    at(HALF),
  );
}

function logExtendedExtreme(x: v128): v128 {
  const normal = lifted(x, TINY);
  const anchor = anchorOf(normal);
  const left = lowered(leftLog(anchor), first(x), TINY);
  const right = lowered(rightLog(anchor), second(x), TINY);
  return withSpecialCases(logNearExtended(anchor, sub(normal, anchor), left, right), x);
}

/** The leading 26 bits of log(x). With LOG_TAIL they make it up to about 2^-66 of its size. */
export function logExtended(x: v128): v128 {
  if (!both(isFiniteFrom(TINY, x))) return logExtendedExtreme(x);
  const anchor = anchorOf(x);
  return logNearExtended(anchor, sub(x, anchor), leftLog(anchor), rightLog(anchor));
}

/** @inline */
function storeReducedExtended(i: usize, x: v128, anchor: v128, headBits: v128): void {
  const offset = sub(x, anchor);
  const r = div(offset, anchor);
  v128.store(i, anchor, ANCHORS);
  v128.store(i, r, RATIOS);
  v128.store(i, ratioTail(r, anchor, offset, headBits), RATIO_TAILS);
}

/** logExtended of MAGNITUDES, taking every pair as ordinary. */
function extendLogs(count: i32): void {
  const largest = at(LARGEST_ANCHOR);
  const halfRow = at(HALF_ROW);
  const anchorBits = at(ANCHOR_BITS);
  const headBits = at(HEAD_BITS);
  const half = at(HALF);
  for (let i: usize = 0; i < LEAD; i += 16) {
    const x = v128.load(i, MAGNITUDES);
    storeReducedExtended(i, x, anchorOf(x), headBits);
  }
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const ahead = v128.load(i, MAGNITUDES + LEAD);
    storeReducedExtended(i + LEAD, ahead, roundToAnchor(ahead, largest, halfRow, anchorBits), headBits);
    const left = anchorLog(load<u32>(i, ANCHORS + 4));
    const right = anchorLog(load<u32>(i, ANCHORS + 12));
    const r = v128.load(i, RATIOS);
    const rTail = v128.load(i, RATIO_TAILS);
    v128.store(i, combineExtended(r, rTail, left, right, LOG_TAILS + i, headBits, half), LOG_HEADS);
  }
}

function mendExtendedLogs(count: i32): void {
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const x = v128.load(i, MAGNITUDES);
    if (both(isFiniteFrom(TINY, x))) continue;
    v128.store(i, logExtendedExtreme(x), LOG_HEADS);
    v128.store(i, v128.load(LOG_TAIL), LOG_TAILS);
  }
}

function areKnown(x: usize, count: i32): bool {
  if (count > knownMagnitudes) return false;
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    if (v128.any_true(v128.xor(magnitude(v128.load(x + i)), v128.load(i, MAGNITUDES)))) return false;
  return true;
}

/**
 * logExtended of each |x|, in LOG_HEADS and LOG_TAILS, which callers only read. It does nothing if they hold that
 * already, as when a formula takes several powers of one base, or has a constant base.
 */
export function logMagnitudes(x: usize, count: i32): void {
  if (areKnown(x, count)) return;
  knownMagnitudes = count;
  // As integers, the upper halves of magnitudes are in order, with NaN last.
  let least = at(ONE);
  let greatest = least;
  const bits = at(MAGNITUDE_BITS);
  for (let i: usize = 0; i < bytesOf(count); i += 32) {
    const a = v128.and(v128.load(x + i), bits);
    const b = v128.and(v128.load(x + i, 16), bits);
    v128.store(i, a, MAGNITUDES);
    v128.store(i, b, MAGNITUDES + 16);
    least = i32x4.min_s(least, i32x4.min_s(a, b));
    greatest = i32x4.max_s(greatest, i32x4.max_s(a, b));
  }
  extendLogs(count);
  if (!both(v128.and(isFiniteFrom(TINY, least), isFiniteFrom(TINY, greatest)))) mendExtendedLogs(count);
}

/** What the exact product of two heads lacks of the product of the whole numbers. @inline */
export function productTail(aHead: v128, aTail: v128, bHead: v128, bTail: v128): v128 {
  return mulAdd(aTail, add(bHead, bTail), mul(aHead, bTail));
}

/** log(x) times a constant in two pieces. It is rounded once, so a whole result is exact. */
function scaledLogBlock(factor: usize, out: usize, x: usize, count: i32): void {
  logMagnitudes(x, count);
  const factorHead = at(factor);
  const factorTail = at(factor, 1);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const leading = choose(isNegative(v128.load(x + i)), at(NOT_A_NUMBER), v128.load(i, LOG_HEADS));
    const tail = productTail(leading, v128.load(i, LOG_TAILS), factorHead, factorTail);
    const finite = isZero(sub(leading, leading));
    v128.store(out + i, mulAdd(leading, factorHead, v128.and(tail, finite)));
  }
}

/** @inline */
function storeReduced(i: usize, x: v128, anchor: v128): void {
  v128.store(i, anchor, ANCHORS);
  v128.store(i, div(sub(x, anchor), anchor), RATIOS);
}

/** Takes every pair as ordinary. It returns the size of its notes on rare ones, if `checked`. @inline */
function logPipeline(out: usize, x: usize, count: i32, checked: bool): usize {
  const largest = at(LARGEST_ANCHOR);
  const halfRow = at(HALF_ROW);
  const anchorBits = at(ANCHOR_BITS);
  const c2 = at(LOG);
  const c3 = at(LOG, 1);
  const c4 = at(LOG, 2);
  const c5 = at(LOG, 3);
  let noted: usize = 0;
  for (let i: usize = 0; i < LEAD; i += 16) storeReduced(i, v128.load(x + i), anchorOf(v128.load(x + i)));
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const ahead = v128.load(x + i, LEAD);
    storeReduced(i + LEAD, ahead, roundToAnchor(ahead, largest, halfRow, anchorBits));
    if (checked && !both(isFiniteFrom(SMALLEST_NORMAL, v128.load(x + i))))
      noted = noteRare(noted, i, v128.load(x + i));
    const left = anchorLog(load<u32>(i, ANCHORS + 4));
    const right = anchorLog(load<u32>(i, ANCHORS + 12));
    v128.store(out + i, combine(v128.load(i, RATIOS), left, right, c2, c3, c4, c5));
  }
  return noted;
}

/** logBlock without its checks, for positive, normal, finite arguments. */
export function logNormalRangeBlock(out: Block, x: Block, count: i32): void {
  logPipeline(out, x, count, false);
}

export function logBlock(out: usize, x: usize, count: i32): void {
  const noted = logPipeline(out, x, count, true);
  if (noted) mendRare((rare) => logExtreme(rare), out, noted);
}

export function log1pBlock(out: usize, x: usize, count: i32): void {
  const one = at(ONE);
  let noted: usize = 0;
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const value = v128.load(x + i);
    const sum = add(value, one);
    const anchor = anchorOf(sum);
    v128.store(i, anchor, ANCHORS);
    v128.store(i, div(sub(value, sub(anchor, one)), anchor), RATIOS);
    if (!both(isFiniteFrom(SMALLEST_NORMAL, sum))) noted = noteRare(noted, i, value);
  }
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const left = anchorLog(load<u32>(i, ANCHORS + 4));
    const right = anchorLog(load<u32>(i, ANCHORS + 12));
    const result = combine(v128.load(i, RATIOS), left, right, at(LOG), at(LOG, 1), at(LOG, 2), at(LOG, 3));
    // The result has the sign of its argument, which matters at -0.
    v128.store(out + i, v128.or(result, v128.and(v128.load(x + i), at(SIGN_BIT))));
  }
  if (noted) mendRare((rare) => log1pPair(rare), out, noted);
}

export function log2Block(out: usize, x: usize, count: i32): void {
  scaledLogBlock(LOG2_E, out, x, count);
}

export function log10Block(out: usize, x: usize, count: i32): void {
  scaledLogBlock(LOG10_E, out, x, count);
}

export function log(x: f64): f64 {
  return first(logPair(splat(x)));
}

export function log1p(x: f64): f64 {
  return first(log1pPair(splat(x)));
}
