// Sine, cosine and tangent: take away the nearest multiple of a quarter turn, then use one of two polynomials.
import { Block, bytesOf } from '../block';
import { add, div, mul, mulAdd, sub } from '../lanes';
import { COS, HALF_PI, SIN } from './coefficients';
import { at, ONE, SIGN_BIT } from './pairs';
import { degree5, degree6 } from './polynomial';
import { EXCESSES, mayBeHuge, QUADRANTS, REMAINDERS, reduceAngles, reducePair } from './reduction';

// With z = r^2 and e the excess of r, sin = r - (r z (-SIN(z)) + e) and cos = 1 - (z (-COS(z)) - r e). Both have
// the form a - (a z P(z) + b e), where a = s r + c and b = s - c r are exact: one of s and c is 1 or -1, and the
// other is 0. A table has P, s and c for each pair of quadrants, so a lane computes only the polynomial that it needs.
const COEFFICIENTS = 7;
const S = 16 * COEFFICIENTS;
const C = S + 16;
const ROW_BYTES = C + 16;
const TABLE = memory.data(16 * ROW_BYTES, 16);

/** The reduction runs this many values ahead of the polynomial, so that the two overlap. */
const LEAD = 6;

function fillLane(lane: usize, quadrant: i32): void {
  const isSine = (quadrant & 1) === 0;
  const terms = isSine ? COEFFICIENTS - 1 : COEFFICIENTS;
  for (let j = 0; j < terms; j++) store<f64>(lane + 16 * j, -load<f64>((isSine ? SIN : COS) + bytesOf(j)));
  const sign: f64 = quadrant & 2 ? -1 : 1;
  store<f64>(lane, isSine ? sign : 0, S);
  // Adding -0 keeps the sign of an r of 0.
  store<f64>(lane, isSine ? -0.0 : sign, C);
}

function fillTable(): void {
  for (let row = 0; row < 16; row++) {
    fillLane(TABLE + row * ROW_BYTES, row);
    fillLane(TABLE + row * ROW_BYTES + 8, row >> 2);
  }
}

fillTable();

/** Two terms of a polynomial in the table. @inline */
function linear(terms: usize, z: v128): v128 {
  return mulAdd(z, v128.load(terms, TABLE + 16), v128.load(terms, TABLE));
}

/** The sine of the reduced pair at byte i, plus `shift` quarter turns. @inline */
function shiftedSine(shift: u32, i: usize): v128 {
  const left = (load<u32>(i, QUADRANTS) + shift) & 3;
  const right = (load<u32>(i, QUADRANTS + 8) + shift) & 3;
  const row = ((left + 4 * right) * ROW_BYTES) as usize;
  const r = v128.load(i, REMAINDERS);
  const z = mul(r, r);
  const z2 = mul(z, z);
  const highest = mulAdd(z2, v128.load(row, TABLE + 96), linear(row + 64, z));
  const polynomial = mulAdd(z2, mulAdd(z2, highest, linear(row + 32, z)), linear(row, z));
  const s = v128.load(row, TABLE + S);
  const c = v128.load(row, TABLE + C);
  const a = mulAdd(r, s, c);
  return sub(a, mulAdd(mul(a, z), polynomial, mul(sub(s, mul(r, c)), v128.load(i, EXCESSES))));
}

function shiftedSineBlock(shift: u32, out: usize, x: usize, count: i32): void {
  if (count <= LEAD || mayBeHuge(x, count)) {
    reduceAngles(x, count);
    for (let i: usize = 0; i < bytesOf(count); i += 16) v128.store(out + i, shiftedSine(shift, i));
    return;
  }
  reduceAngles(x, LEAD);
  const piece0 = at(HALF_PI);
  const piece1 = at(HALF_PI, 1);
  const piece2 = at(HALF_PI, 2);
  const piece3 = at(HALF_PI, 3);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    reducePair(i + bytesOf(LEAD), v128.load(x + i, 8 * LEAD), piece0, piece1, piece2, piece3);
    v128.store(out + i, shiftedSine(shift, i));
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
