// Gammas, and what is made of them, from one word a value. Below shape 1 a gamma is core * exp(-e / shape), for an
// exponential e from the word's keyed word at place -65. In a quotient those two parts stay apart until the end, so
// tiny shapes, whose gammas underflow, give no 0 / 0. A second gamma's word is the keyed word at place -64.
import { affineBlock, divideBlocks, multiplyBlocks } from '../arrays';
import { BLOCK_BYTES, Block, bytesOf } from '../block';
import { add, div, mul, splat, sub } from '../lanes';
import { expBlock } from '../math';
import { ALIKE, coresFromWords, EACH } from './gamma-cores';
import { keyedWords } from './keyed';
import { SCRATCH_A, SCRATCH_B } from './scratch';
import { exponentialsFromWords } from './ziggurat';

const PARTNER_PLACE: f64 = -64;
const EXPONENTIAL_PLACE: f64 = -65;

/** 2^500. In this unit e / shape is finite for the least double, and larger still for a shape of 0. */
const UNIT: f64 = 3.273390607896142e150;
const ZERO_SHAPE: f64 = 1e-250;

const PARTNER_WORDS = memory.data(BLOCK_BYTES, 16);
const EXPONENTIAL_WORDS = memory.data(BLOCK_BYTES, 16);
const PARTNERS = memory.data(BLOCK_BYTES, 16);
const SHARED_SHAPES = memory.data(32, 16);

/** The address of a shape that all values share. @inline */
function share(shape: f64, slot: usize = 0): usize {
  v128.store(slot << 4, splat(shape), SHARED_SHAPES);
  return SHARED_SHAPES + (slot << 4);
}

/** @inline */
function anyBelowOne(shapes: usize, reach: usize, count: i32): bool {
  const last = bytesOf(count - 1) & reach;
  let least = v128.load64_splat(shapes + last);
  for (let i: usize = 0; i < last; i += 16) least = f64x2.pmin(least, v128.load(shapes + i));
  return v128.any_true(f64x2.lt(least, splat(1)));
}

/** e / shape in units of UNIT, or 0 for a shape of 1 or more. */
function decaysFromWords(out: usize, words: usize, count: i32, shapes: usize, reach: usize): void {
  keyedWords(EXPONENTIAL_WORDS, words, count, EXPONENTIAL_PLACE);
  exponentialsFromWords(out, EXPONENTIAL_WORDS, count);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const shape = v128.load(shapes + (i & reach));
    const decay = div(v128.load(out + i), f64x2.pmax(mul(shape, splat(UNIT)), splat(ZERO_SHAPE)));
    v128.store(out + i, v128.and(decay, f64x2.lt(shape, splat(1))));
  }
}

/** Multiplies `out` by exp(power * decay), for the decays in SCRATCH_A. */
function applyDecays(out: usize, count: i32, power: f64): void {
  affineBlock(SCRATCH_A, SCRATCH_A, count, power * UNIT, 0);
  expBlock(SCRATCH_A, SCRATCH_A, count);
  multiplyBlocks(out, out, SCRATCH_A, count);
}

function gammas(out: usize, words: usize, count: i32, shapes: usize, reach: usize): void {
  coresFromWords(out, words, count, shapes, reach);
  if (!anyBelowOne(shapes, reach, count)) return;
  decaysFromWords(SCRATCH_A, words, count, shapes, reach);
  applyDecays(out, count, -1);
}

/** sqrt(shape / X), for a gamma X. */
function studentFactors(out: usize, words: usize, count: i32, shapes: usize, reach: usize): void {
  coresFromWords(out, words, count, shapes, reach);
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    v128.store(out + i, f64x2.sqrt(div(v128.load(shapes + (i & reach)), v128.load(out + i))));
  if (!anyBelowOne(shapes, reach, count)) return;
  decaysFromWords(SCRATCH_A, words, count, shapes, reach);
  applyDecays(out, count, 0.5);
}

/** The cores of gammas X of shapes a in `out`, and of gammas Y of shapes b in PARTNERS. */
function corePairs(out: usize, words: usize, count: i32, a: usize, b: usize, reach: usize): void {
  keyedWords(PARTNER_WORDS, words, count, PARTNER_PLACE);
  coresFromWords(out, words, count, a, reach);
  coresFromWords(PARTNERS, PARTNER_WORDS, count, b, reach);
}

/** Applies the decays of both X and Y to PARTNERS, so that the pair's quotient is X / Y. */
function decayPairs(words: usize, count: i32, a: usize, b: usize, reach: usize): void {
  const isSmallA = anyBelowOne(a, reach, count);
  const isSmallB = anyBelowOne(b, reach, count);
  if (isSmallA) decaysFromWords(SCRATCH_A, words, count, a, reach);
  if (isSmallB) decaysFromWords(isSmallA ? SCRATCH_B : SCRATCH_A, PARTNER_WORDS, count, b, reach);
  if (isSmallA && isSmallB)
    for (let i: usize = 0; i < bytesOf(count); i += 16)
      v128.store(i, sub(v128.load(i, SCRATCH_A), v128.load(i, SCRATCH_B)), SCRATCH_A);
  if (isSmallA || isSmallB) applyDecays(PARTNERS, count, isSmallA ? 1 : -1);
}

function divideByLargeShapes(out: usize, count: i32, shapes: usize, reach: usize): void {
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    v128.store(out + i, div(v128.load(out + i), f64x2.pmax(v128.load(shapes + (i & reach)), splat(1))));
}

/** (X / max(a, 1)) / (Y / max(b, 1)). */
function gammaRatios(out: usize, words: usize, count: i32, a: usize, b: usize, reach: usize): void {
  corePairs(out, words, count, a, b, reach);
  divideByLargeShapes(out, count, a, reach);
  divideByLargeShapes(PARTNERS, count, b, reach);
  decayPairs(words, count, a, b, reach);
  divideBlocks(out, out, PARTNERS, count);
}

/** X / (X + Y), which is 1 for an infinite a, or 1/2 if b is infinite too. */
function betas(out: usize, words: usize, count: i32, a: usize, b: usize, reach: usize): void {
  corePairs(out, words, count, a, b, reach);
  decayPairs(words, count, a, b, reach);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const x = v128.load(out + i);
    const y = v128.load(i, PARTNERS);
    // pmin keeps its first argument if the second is NaN.
    const proportion = f64x2.pmin(splat(1), div(x, add(x, y)));
    v128.store(out + i, v128.bitselect(splat(0.5), proportion, f64x2.eq(x, y)));
  }
}

export function gammasFromWords(out: Block, words: Block, count: i32, shapes: Block): void {
  gammas(out, words, count, shapes, EACH);
}

export function gammasAlike(out: Block, words: Block, count: i32, shape: f64): void {
  gammas(out, words, count, share(shape), ALIKE);
}

export function studentFactorsFromWords(out: Block, words: Block, count: i32, shapes: Block): void {
  studentFactors(out, words, count, shapes, EACH);
}

export function studentFactorsAlike(out: Block, words: Block, count: i32, shape: f64): void {
  studentFactors(out, words, count, share(shape), ALIKE);
}

export function gammaRatiosFromWords(out: Block, words: Block, count: i32, a: Block, b: Block): void {
  gammaRatios(out, words, count, a, b, EACH);
}

export function gammaRatiosAlike(out: Block, words: Block, count: i32, a: f64, b: f64): void {
  gammaRatios(out, words, count, share(a), share(b, 1), ALIKE);
}

export function betasFromWords(out: Block, words: Block, count: i32, a: Block, b: Block): void {
  betas(out, words, count, a, b, EACH);
}

export function betasAlike(out: Block, words: Block, count: i32, a: f64, b: f64): void {
  betas(out, words, count, share(a), share(b, 1), ALIKE);
}
