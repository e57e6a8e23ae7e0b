// Inversion by table, in the layouts of src/inversion/guide.ts and src/inversion/pieces.ts.
import { Block, bytesOf } from './block';
import { add, first, mul, mulAdd, second, splat, sub } from './lanes';

const ROW_BYTES: usize = 96;
const TWO_TO_52 = 4503599627370496.0;

/** Goes on from a guide's entry, which is negative where its cell holds an end. @inline */
function search(entry: i32, u: f64, ends: usize): i32 {
  if (entry >= 0) return entry;
  let place = ~entry;
  while (load<f64>(ends + bytesOf(place)) < u) place++;
  return place;
}

/**
 * Writes, as 64-bit integers, the place of the first of the increasing `ends` that is at least each u in [0, 1].
 * Chen and Asau's (1974) guide follows the ends. `places` may be `u`.
 */
export function guidedPlaces(
  places: Block,
  u: Block,
  count: i32,
  ends: Block,
  length: i32,
  cells: f64,
): void {
  const guide = ends + bytesOf(length);
  const scale = splat(cells);
  const magic = splat(TWO_TO_52);
  // The first value stands in for the lane past an odd count.
  if (count & 1) store<f64>(u + bytesOf(count), load<f64>(u));
  let i: usize = 0;
  do {
    const pair = v128.load(u + i);
    // Adding 2^52 leaves the nearest whole number in the low bits, more quickly than a conversion.
    const cell = mulAdd(pair, scale, magic);
    let a = load<i32>(guide + 4 * i32x4.extract_lane(cell, 0));
    let b = load<i32>(guide + 4 * i32x4.extract_lane(cell, 2));
    if ((a | b) < 0) {
      a = search(a, first(pair), ends);
      b = search(b, second(pair), ends);
    }
    store<u64>(places + i, a as u32);
    store<u64>(places + i, b as u32, 8);
    i += 16;
  } while (i < bytesOf(count));
}

/** Turns places into the doubles start + place. */
export function countFrom(places: Block, count: i32, start: f64): void {
  const magic = splat(TWO_TO_52);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    v128.store(places + i, add(sub(v128.or(v128.load(places + i), magic), magic), splat(start)));
  }
}

/** A row's even terms and its odd terms, each as a polynomial in t^2. @inline */
function halves(row: usize, square: v128): v128 {
  const high = mulAdd(v128.load(row, 80), square, v128.load(row, 64));
  return mulAdd(mulAdd(high, square, v128.load(row, 48)), square, v128.load(row, 32));
}

/** @inline */
function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

/** @inline */
function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** Replaces each place in `out` by its row's polynomial at u. */
export function pieceQuantiles(out: Block, u: Block, count: i32, rows: Block): void {
  let i: usize = 0;
  do {
    const a = rows + ROW_BYTES * load<usize>(out + i);
    const b = rows + ROW_BYTES * load<usize>(out + i, 8);
    const offset = sub(v128.load(u + i), firsts(v128.load(a), v128.load(b)));
    const t = mul(offset, seconds(v128.load(a), v128.load(b)));
    const square = mul(t, t);
    const ofA = halves(a, firsts(square, square));
    const ofB = halves(b, seconds(square, square));
    const low = firsts(v128.load(a, 16), v128.load(b, 16));
    const high = seconds(v128.load(a, 16), v128.load(b, 16));
    const x = add(low, mulAdd(seconds(ofA, ofB), t, firsts(ofA, ofB)));
    v128.store(out + i, f64x2.pmin(f64x2.pmax(x, low), high));
    i += 16;
  } while (i < bytesOf(count));
}
