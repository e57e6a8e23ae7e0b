// Sine, cosine and tangent: take away the nearest multiple of a quarter turn, then use two polynomials.
import { Block, bytesOf } from '../block';
import { add, div, mul, mulAdd, sub } from '../lanes';
import { COS, SIN } from './coefficients';
import { at, choose, flipSign, isZero, ONE } from './pairs';
import { degree5, degree6 } from './polynomial';
import { QUADRANTS, REMAINDER_TAILS, REMAINDERS, reduceAngles } from './reduction';

const enum Wave {
  Sine,
  Cosine,
  Tangent,
}

const NEXT_QUADRANT = memory.data<u64>([1]);

/** Exchanges a sine and a cosine in the odd quadrants, when xor-ed into each. @inline */
function exchange(quadrant: v128, sine: v128, cosine: v128): v128 {
  const odd = i64x2.sub(i64x2.splat(0), v128.and(quadrant, at(NEXT_QUADRANT)));
  return v128.and(v128.xor(sine, cosine), odd);
}

/** Negates in the third and fourth quadrants. @inline */
function signedAsSine(value: v128, quadrant: v128): v128 {
  return flipSign(value, i64x2.shl(quadrant, 62));
}

/** @inline */
function signedAsCosine(value: v128, quadrant: v128): v128 {
  return signedAsSine(value, i64x2.add(quadrant, at(NEXT_QUADRANT)));
}

/** The function of `angle`, whose remainder is at byte i of the reduced block. @inline */
function waveFromRemainder(wave: Wave, angle: v128, i: usize): v128 {
  const r = v128.load(REMAINDERS + i);
  const tail = v128.load(REMAINDER_TAILS + i);
  const z = mul(r, r);
  const z2 = mul(z, z);
  const sine = add(r, mulAdd(mul(r, z), degree5(SIN, z, z2), tail));
  const cosine = add(at(ONE), sub(mul(z, degree6(COS, z, z2)), mul(r, tail)));
  const quadrant = v128.load(QUADRANTS + i);
  const swap = exchange(quadrant, sine, cosine);
  if (wave === Wave.Cosine) return signedAsCosine(v128.xor(cosine, swap), quadrant);
  let result = signedAsSine(v128.xor(sine, swap), quadrant);
  if (wave === Wave.Tangent) result = div(result, signedAsCosine(v128.xor(cosine, swap), quadrant));
  return choose(isZero(angle), angle, result);
}

function waveBlock(wave: Wave, out: usize, x: usize, count: i32): void {
  reduceAngles(x, count);
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    v128.store(out + i, waveFromRemainder(wave, v128.load(x + i), i));
}

export function sinBlock(out: usize, x: usize, count: i32): void {
  waveBlock(Wave.Sine, out, x, count);
}

export function cosBlock(out: usize, x: usize, count: i32): void {
  waveBlock(Wave.Cosine, out, x, count);
}

export function tanBlock(out: Block, x: Block, count: i32): void {
  waveBlock(Wave.Tangent, out, x, count);
}
