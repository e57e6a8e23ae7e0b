// Families that divide by a gamma variable. Its two parts (gamma.ts) stay apart until the end, so tiny
// shapes, whose values underflow, give no 0 / 0.
import { affineBlock, divideBlock, divideBlocks, multiplyBlocks } from '../arrays';
import { Block, bytesOf, Stream } from '../block';
import { nextUniform, nextWord, takeUniforms } from '../generators/stream';
import { add, div, mul, splat, sub } from '../lanes';
import { expBlock, expm1Block, qnormBlock } from '../math';
import { column, takeColumns } from './columns';
import {
  coresFromColumns,
  expOfQuotient,
  exponentialsFromColumns,
  fillGamma,
  gammaWords,
  nextCore,
  nextExponential,
  scaleByExp,
} from './gamma';
import { fillNormal } from './normal';
import { SCRATCH_A, SCRATCH_B } from './scratch';
import { exponentialsFromWords, normalsFromWords, ziggurat } from './ziggurat';

/** df / 2, which for the least double must not round to 0. @inline */
function shapeOf(df: f64): f64 {
  return max(0.5 * df, f64.MIN_VALUE);
}

/**
 * Multiplies `out` by exp(e / b - f / a), where f and e are the exponentials of a gamma of shape a at column
 * `firstA` and one of shape b at `firstB`. Working in units of the smaller shape keeps both terms finite.
 */
function scaleByExponentials(out: usize, count: i32, firstA: i32, a: f64, firstB: i32, b: f64): void {
  const least = min(a, b);
  if (least >= 1) return;
  exponentialsFromColumns(SCRATCH_A, firstA, count, a);
  exponentialsFromColumns(SCRATCH_B, firstB, count, b);
  const weightA = splat(least / a);
  const weightB = splat(least / b);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    v128.store(
      i,
      sub(mul(v128.load(i, SCRATCH_B), weightB), mul(v128.load(i, SCRATCH_A), weightA)),
      SCRATCH_A,
    );
  }
  scaleByExp(out, SCRATCH_A, count, least);
}

/** 1 / (1 + Y / X) for gammas X of shape a and Y of shape b. Two shapes of 0 are a fair coin. */
export function fillBeta(stream: Stream, out: Block, count: i32, a: f64, b: f64): void {
  if (a === 0) {
    takeUniforms(stream, out, count);
    for (let at = out; at < out + bytesOf(count); at += 16) v128.store(at, f64x2.nearest(v128.load(at)));
    return;
  }
  takeColumns(stream, gammaWords(a) + gammaWords(b), count);
  coresFromColumns(SCRATCH_A, 0, count, a);
  coresFromColumns(out, gammaWords(a), count, b);
  divideBlocks(out, out, SCRATCH_A, count);
  scaleByExponentials(out, count, gammaWords(a), b, 0, a);
  const ones = splat(1);
  for (let at = out; at < out + bytesOf(count); at += 16) v128.store(at, div(ones, add(v128.load(at), ones)));
}

export function drawBeta(stream: Stream, a: f64, b: f64): f64 {
  if (a === 0) return nearest(nextUniform(stream));
  const coreA = nextCore(stream, a);
  const exponentialA = nextExponential(stream, a);
  let odds = nextCore(stream, b) / coreA;
  const least = min(a, b);
  if (least < 1)
    odds *= expOfQuotient(exponentialA * (least / a) - nextExponential(stream, b) * (least / b), least);
  return 1 / (odds + 1);
}

/** Divides `out` by sqrt(X / shape), for the gamma X at column `first`. */
function studentize(out: usize, first: i32, count: i32, shape: f64): void {
  coresFromColumns(SCRATCH_A, first, count, shape);
  const root = splat(sqrt(shape));
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    v128.store(out + i, div(mul(v128.load(out + i), root), f64x2.sqrt(v128.load(i, SCRATCH_A))));
  }
  if (shape >= 1) return;
  exponentialsFromColumns(SCRATCH_A, first, count, shape);
  scaleByExp(out, SCRATCH_A, count, 2 * shape);
}

export function fillStudentT(stream: Stream, out: Block, count: i32, df: f64): void {
  if (!isFinite(df)) {
    fillNormal(stream, out, count);
    return;
  }
  takeColumns(stream, 1 + gammaWords(shapeOf(df)), count);
  normalsFromWords(out, column(0), count);
  studentize(out, 1, count, shapeOf(df));
}

export function drawStudentT(stream: Stream, df: f64): f64 {
  const z = ziggurat(nextWord(stream), true);
  if (!isFinite(df)) return z;
  const shape = shapeOf(df);
  const t = (z * sqrt(shape)) / sqrt(nextCore(stream, shape));
  return shape < 1 ? t * expOfQuotient(nextExponential(stream, shape), 2 * shape) : t;
}

/** (X / a) / (Y / b) for gammas of shapes a = df1 / 2 and b = df2 / 2. With an infinite shape, that part is 1. */
export function fillFisherF(stream: Stream, out: Block, count: i32, df1: f64, df2: f64): void {
  const a = shapeOf(df1);
  const b = shapeOf(df2);
  if (!isFinite(max(a, b))) {
    fillGamma(stream, out, count, min(a, b));
    divideBlock(out, out, count, min(a, b));
    if (isFinite(a)) return;
    for (let at = out; at < out + bytesOf(count); at += 16) v128.store(at, div(splat(1), v128.load(at)));
    return;
  }
  takeColumns(stream, gammaWords(a) + gammaWords(b), count);
  coresFromColumns(out, 0, count, a);
  coresFromColumns(SCRATCH_A, gammaWords(a), count, b);
  divideBlocks(out, out, SCRATCH_A, count);
  scaleByExponentials(out, count, 0, a, gammaWords(a), b);
  // Held to the finite range. It leaves that only for a shape so small that the value is already 0 or infinite.
  affineBlock(out, out, count, min(max(b / a, f64.MIN_VALUE), f64.MAX_VALUE), 0);
}

/**
 * The range of n normals from its two ends, in constant time. With exponentials e and f, the greatest has
 * probability p = exp(-e / n) below it, and then the least has p (1 - exp(-f / (n - 1))).
 */
export function fillStudentizedRange(stream: Stream, out: Block, count: i32, n: f64, df: f64): void {
  takeColumns(stream, isFinite(df) ? 2 + gammaWords(shapeOf(df)) : 2, count);
  exponentialsFromWords(out, column(0), count);
  exponentialsFromWords(SCRATCH_B, column(1), count);
  affineBlock(out, out, count, -1 / n, 0);
  affineBlock(SCRATCH_B, SCRATCH_B, count, -1 / (n - 1), 0);
  expBlock(SCRATCH_A, out, count);
  expm1Block(out, out, count);
  expm1Block(SCRATCH_B, SCRATCH_B, count);
  multiplyBlocks(SCRATCH_B, SCRATCH_B, SCRATCH_A, count);
  affineBlock(out, out, count, -1, 0);
  affineBlock(SCRATCH_B, SCRATCH_B, count, -1, 0);
  qnormBlock(out, out, count);
  qnormBlock(SCRATCH_B, SCRATCH_B, count);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    v128.store(out + i, f64x2.abs(add(v128.load(out + i), v128.load(i, SCRATCH_B))));
  }
  if (isFinite(df)) studentize(out, 2, count, shapeOf(df));
}
