// The inverse trigonometric functions, each as the angle of a point.
import { BLOCK_BYTES, bytesOf } from '../block';
import { add, div, mul, mulAdd, splat, sub } from '../lanes';
import { ATAN, QUARTER_PI } from './coefficients';
import { at, choose, either, flipSign, HALF, INFINITY, isZero, magnitude, ONE, TWO } from './pairs';
import { degree11Of } from './polynomial';

/** Above this a sum of two coordinates may overflow. */
const HUGE = memory.data<f64>([8e307]);

const ARGUMENT = memory.data(16, 16);
const RATIOS = memory.data(BLOCK_BYTES, 16);
const EIGHTHS = memory.data(BLOCK_BYTES, 16);
/** The coordinate that a function of one argument supplies. */
const LEGS = memory.data(BLOCK_BYTES, 16);

/** Halves a huge coordinate; where either is infinite, makes the infinite ones 1 and the others 0. */
function shrink(side: v128, other: v128): v128 {
  const longer = f64x2.pmax(side, other);
  const unit = choose(f64x2.eq(side, at(INFINITY)), at(ONE), sub(side, side));
  const finite = choose(f64x2.gt(longer, at(HUGE)), mul(side, at(HALF)), side);
  return choose(f64x2.eq(longer, at(INFINITY)), unit, finite);
}

/** Writes the angle of (x, rise) as a multiple of pi / 4 plus atan(r), with |r| <= 1/2. `run` is |x|. @inline */
function storeReduced(i: usize, rise: v128, run: v128, x: v128): void {
  const flat = f64x2.le(add(rise, rise), run);
  const steep = f64x2.lt(add(run, run), rise);
  const above = choose(flat, rise, choose(steep, f64x2.neg(run), sub(rise, run)));
  const below = choose(flat, run, choose(steep, rise, add(rise, run)));
  v128.store(i, flipSign(v128.andnot(div(above, below), isZero(below)), x), RATIOS);
  // To the left of the axis the angle is pi less that of the mirror image.
  const fromVertical = v128.andnot(choose(flat, at(TWO), at(ONE)), steep);
  v128.store(i, sub(at(TWO), flipSign(fromVertical, x)), EIGHTHS);
}

function reduceHugeBlock(y: usize, x: usize, count: i32): void {
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const rise = magnitude(v128.load(y + i));
    const run = magnitude(v128.load(x + i));
    storeReduced(i, shrink(rise, run), shrink(run, rise), v128.load(x + i));
  }
}

export function atan2Block(out: usize, y: usize, x: usize, count: i32): void {
  let huge = splat(0);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const rise = magnitude(v128.load(y + i));
    const run = magnitude(v128.load(x + i));
    huge = v128.or(huge, f64x2.gt(f64x2.pmax(rise, run), at(HUGE)));
    storeReduced(i, rise, run, v128.load(x + i));
  }
  if (either(huge)) reduceHugeBlock(y, x, count);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const r = v128.load(i, RATIOS);
    const eighths = v128.load(i, EIGHTHS);
    const z = mul(r, r);
    const small = mulAdd(mul(r, z), degree11Of(ATAN, z), mul(eighths, at(QUARTER_PI, 1)));
    v128.store(out + i, flipSign(mulAdd(eighths, at(QUARTER_PI), add(r, small)), v128.load(y + i)));
  }
}

/** sqrt(1 - x^2), without cancellation near 1. @inline */
function otherLeg(x: v128): v128 {
  const factored = mul(sub(at(ONE), x), add(at(ONE), x));
  return f64x2.sqrt(choose(f64x2.lt(magnitude(x), at(HALF)), sub(at(ONE), mul(x, x)), factored));
}

function storeOtherLegs(x: usize, count: i32): void {
  for (let i: usize = 0; i < bytesOf(count); i += 16) v128.store(i, otherLeg(v128.load(x + i)), LEGS);
}

export function asinBlock(out: usize, x: usize, count: i32): void {
  storeOtherLegs(x, count);
  atan2Block(out, x, LEGS, count);
}

export function acosBlock(out: usize, x: usize, count: i32): void {
  storeOtherLegs(x, count);
  atan2Block(out, LEGS, x, count);
}

export function atanBlock(out: usize, x: usize, count: i32): void {
  for (let i: usize = 0; i < bytesOf(count); i += 16) v128.store(i, at(ONE), LEGS);
  atan2Block(out, x, LEGS, count);
}

export function atan(x: f64): f64 {
  v128.store(ARGUMENT, splat(x));
  atanBlock(ARGUMENT, ARGUMENT, 1);
  return load<f64>(ARGUMENT);
}
