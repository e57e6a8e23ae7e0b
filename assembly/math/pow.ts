// Powers as exp(b log(a)), with the exponent carried in two words. The error before the last rounding is
// a small part of an ULP, so a power that is a double comes out exactly.
import { BLOCK_BYTES, Block, bytesOf } from '../block';
import { add, first, mul, splat, sub } from '../lanes';
import { THIRD } from './coefficients';
import { EXP_LOW_WORDS, expExtended, expExtendedBlock } from './exp';
import { LOG_HEADS, LOG_TAIL, LOG_TAILS, logExtended, logMagnitudes, productTail } from './log';
import {
  at,
  both,
  choose,
  either,
  flipSign,
  HALF,
  head,
  INFINITY,
  isNegative,
  isZero,
  magnitude,
  NOT_A_NUMBER,
  ONE,
} from './pairs';

const POWERS = memory.data(BLOCK_BYTES, 16);

/** Infinities count as whole. @inline */
function isWhole(x: v128): v128 {
  return f64x2.eq(f64x2.trunc(x), x);
}

/** a^b from |a|^b, by the table of C99, annex F. @inline */
function withSpecialCases(power: v128, a: v128, b: v128): v128 {
  const whole = isWhole(b);
  const odd = v128.andnot(whole, isWhole(mul(b, at(HALF))));
  const complex = v128.andnot(v128.and(isNegative(a), f64x2.lt(magnitude(a), at(INFINITY))), whole);
  const one = v128.or(isZero(b), f64x2.eq(magnitude(a), at(ONE)));
  return choose(complex, at(NOT_A_NUMBER), flipSign(choose(one, at(ONE), power), v128.and(a, odd)));
}

/** The high word of b log |a|. The low word goes to `low`. @inline */
function exponentOf(b: v128, logHead: v128, logTail: v128, low: usize): v128 {
  const bHead = head(b);
  const tail = productTail(logHead, logTail, bHead, sub(b, bHead));
  v128.store(low, tail);
  return choose(isZero(sub(tail, tail)), mul(bHead, logHead), mul(b, logHead));
}

/** exponentOf over a block, into POWERS and EXP_LOW_WORDS. Returns whether every low word is finite. */
function storeExponents(b: usize, count: i32): bool {
  let sum = splat(0);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const exponent = v128.load(b + i);
    const bHead = head(exponent);
    const logHead = v128.load(i, LOG_HEADS);
    const tail = productTail(logHead, v128.load(i, LOG_TAILS), bHead, sub(exponent, bHead));
    v128.store(i, tail, EXP_LOW_WORDS);
    v128.store(i, mul(bHead, logHead), POWERS);
    sum = add(sum, tail);
  }
  if (both(isZero(sub(sum, sum)))) return true;
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const low = EXP_LOW_WORDS + i;
    v128.store(
      i,
      exponentOf(v128.load(b + i), v128.load(i, LOG_HEADS), v128.load(i, LOG_TAILS), low),
      POWERS,
    );
  }
  return false;
}

/** False only if no sign bit is set. */
function mayBeNegative(x: usize, count: i32): bool {
  let signs = splat(0);
  for (let i: usize = 0; i < bytesOf(count); i += 32)
    signs = v128.or(signs, v128.or(v128.load(x + i), v128.load(x + i, 16)));
  return either(signs);
}

/** In several passes, since one chain from logarithm to exponential is too long for pairs to overlap. */
export function powBlock(out: Block, a: Block, b: Block, count: i32): void {
  logMagnitudes(a, count);
  // A base of 0, an infinity or a NaN leaves a low word that is not finite.
  const isPlain = storeExponents(b, count) && !mayBeNegative(a, count);
  expExtendedBlock(isPlain ? out : POWERS, POWERS, count);
  if (isPlain) return;
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    v128.store(out + i, withSpecialCases(v128.load(i, POWERS), v128.load(a + i), v128.load(b + i)));
  }
}

export function cbrtBlock(out: usize, x: usize, count: i32): void {
  logMagnitudes(x, count);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const logHead = v128.load(i, LOG_HEADS);
    v128.store(i, productTail(logHead, v128.load(i, LOG_TAILS), at(THIRD), at(THIRD, 1)), EXP_LOW_WORDS);
    v128.store(i, mul(logHead, at(THIRD)), POWERS);
  }
  expExtendedBlock(POWERS, POWERS, count);
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    v128.store(out + i, flipSign(v128.load(i, POWERS), v128.load(x + i)));
}

export function pow(a: f64, b: f64): f64 {
  const logHead = logExtended(splat(abs(a)));
  const high = exponentOf(splat(b), logHead, v128.load(LOG_TAIL), EXP_LOW_WORDS);
  const power = expExtended(high, v128.load(EXP_LOW_WORDS));
  return first(a > 0 && !isNaN(first(high)) ? power : withSpecialCases(power, splat(a), splat(b)));
}
