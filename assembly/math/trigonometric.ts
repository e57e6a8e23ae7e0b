// Sine, cosine and tangent: take away the nearest multiple of a quarter turn, then use one of two polynomials.
import { Block, bytesOf } from '../block';
import { add, div, mul, mulAdd, sub } from '../lanes';
import { COS, SIN } from './coefficients';
import { at, ONE, SIGN_BIT } from './pairs';
import { degree5, degree6 } from './polynomial';
import { EXCESSES, QUADRANTS, REMAINDERS, reduceAngles } from './reduction';

// With z = r^2 and e the excess of r, sin = r - (r z (-SIN(z)) + e) and cos = 1 - (z (-COS(z)) - r e). Both have
// the form a - (a z P(z) + b e). A table has a row for each pair of quadrants, with the coefficients of P and the
// masks that make a and b of r, so a lane computes only the polynomial that it needs.
const COEFFICIENTS = 7;
const IS_SINE = COEFFICIENTS;
const A_BITS = IS_SINE + 1;
const B_BITS = IS_SINE + 2;
const SIGN = IS_SINE + 3;
const ROW_BYTES = (SIGN + 1) * 16;
const TABLE = memory.data(16 * ROW_BYTES, 16);

function fillLane(lane: usize, quadrant: i32): void {
  const isSine = (quadrant & 1) === 0;
  const terms = isSine ? COEFFICIENTS - 1 : COEFFICIENTS;
  for (let j = 0; j < terms; j++) store<f64>(lane + 16 * j, -load<f64>((isSine ? SIN : COS) + bytesOf(j)));
  store<i64>(lane, isSine ? -1 : 0, 16 * IS_SINE);
  store<f64>(lane, isSine ? 0 : 1, 16 * A_BITS);
  store<f64>(lane, isSine ? 1 : -0.0, 16 * B_BITS);
  store<f64>(lane, quadrant & 2 ? -0.0 : 0, 16 * SIGN);
}

function fillTable(): void {
  for (let row = 0; row < 16; row++) {
    fillLane(TABLE + row * ROW_BYTES, row);
    fillLane(TABLE + row * ROW_BYTES + 8, row >> 2);
  }
}

fillTable();

/** @inline */
function entry(row: usize, column: i32): v128 {
  return v128.load(row + 16 * column, TABLE);
}

/** Two terms of a row's polynomial. @inline */
function linear(row: usize, column: i32, z: v128): v128 {
  return mulAdd(z, v128.load(row + 16 * column, TABLE + 16), entry(row, column));
}

/** The sine of each angle plus `shift` quarter turns. */
function shiftedSineBlock(shift: u32, out: usize, x: usize, count: i32): void {
  reduceAngles(x, count);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const left = (load<u32>(i, QUADRANTS) + shift) & 3;
    const right = (load<u32>(i, QUADRANTS + 8) + shift) & 3;
    const row = ((left + 4 * right) * ROW_BYTES) as usize;
    const r = v128.load(i, REMAINDERS);
    const z = mul(r, r);
    const z2 = mul(z, z);
    const upper = mulAdd(z2, mulAdd(z2, entry(row, 6), linear(row, 4, z)), linear(row, 2, z));
    const polynomial = mulAdd(z2, upper, linear(row, 0, z));
    const ifSine = v128.and(r, entry(row, IS_SINE));
    const a = v128.or(ifSine, entry(row, A_BITS));
    const b = v128.xor(v128.xor(r, ifSine), entry(row, B_BITS));
    const wave = sub(a, mulAdd(mul(a, z), polynomial, mul(b, v128.load(i, EXCESSES))));
    v128.store(out + i, v128.xor(wave, entry(row, SIGN)));
  }
}

export function sinBlock(out: usize, x: usize, count: i32): void {
  shiftedSineBlock(0, out, x, count);
}

export function cosBlock(out: usize, x: usize, count: i32): void {
  shiftedSineBlock(1, out, x, count);
}

/** sin(r) / cos(r) in the even quadrants, and -cos(r) / sin(r) in the odd ones. */
export function tanBlock(out: Block, x: Block, count: i32): void {
  reduceAngles(x, count);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const r = v128.load(i, REMAINDERS);
    const excess = v128.load(i, EXCESSES);
    const z = mul(r, r);
    const z2 = mul(z, z);
    const sine = sub(r, sub(excess, mul(mul(r, z), degree5(SIN, z, z2))));
    const cosine = add(at(ONE), mulAdd(z, degree6(COS, z, z2), mul(r, excess)));
    const quadrant = v128.load(i, QUADRANTS);
    const oddSign = i64x2.shl(quadrant, 63);
    const sign = v128.and(i64x2.shl(quadrant, 62), at(SIGN_BIT));
    const swap = v128.and(v128.xor(sine, cosine), i64x2.eq(oddSign, at(SIGN_BIT)));
    const change = v128.xor(swap, sign);
    v128.store(out + i, div(v128.xor(sine, change), v128.xor(v128.xor(cosine, oddSign), change)));
  }
}
