// Gammas, and what is made of them, from one word a value. A second gamma's word is the keyed word at place -64.
import { divideBlocks } from '../arrays';
import { BLOCK_BYTES, Block, bytesOf } from '../block';
import { add, div, splat } from '../lanes';
import { ALIKE, coresFromWords, EACH } from './gamma-cores';
import { applyDecayGaps, applyDecays } from './gamma-decays';
import { keyedWords } from './keyed';

const PARTNER_PLACE: f64 = -64;

const PARTNER_WORDS = memory.data(BLOCK_BYTES, 16);
const PARTNERS = memory.data(BLOCK_BYTES, 16);
const SHARED_SHAPES = memory.data(32, 16);

/** The address of a shape that all values share. @inline */
function share(shape: f64, slot: usize = 0): usize {
  v128.store(slot << 4, splat(shape), SHARED_SHAPES);
  return SHARED_SHAPES + (slot << 4);
}

function gammas(out: usize, words: usize, count: i32, shapes: usize, reach: usize): void {
  coresFromWords(out, words, count, shapes, reach);
  applyDecays(out, words, count, shapes, reach, -1);
}

/** sqrt(shape / X), for a gamma X. */
function studentFactors(out: usize, words: usize, count: i32, shapes: usize, reach: usize): void {
  coresFromWords(out, words, count, shapes, reach);
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    v128.store(out + i, f64x2.sqrt(div(v128.load(shapes + (i & reach)), v128.load(out + i))));
  applyDecays(out, words, count, shapes, reach, 0.5);
}

/** The cores of gammas X of shapes a in `out`, and of gammas Y of shapes b in PARTNERS. */
function corePairs(out: usize, words: usize, count: i32, a: usize, b: usize, reach: usize): void {
  keyedWords(PARTNER_WORDS, words, count, PARTNER_PLACE);
  coresFromWords(out, words, count, a, reach);
  coresFromWords(PARTNERS, PARTNER_WORDS, count, b, reach);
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
  applyDecayGaps(PARTNERS, words, PARTNER_WORDS, count, a, b, reach);
  divideBlocks(out, out, PARTNERS, count);
}

/** X / (X + Y), which is 1 for an infinite a, or 1/2 if b is infinite too. */
function betas(out: usize, words: usize, count: i32, a: usize, b: usize, reach: usize): void {
  corePairs(out, words, count, a, b, reach);
  applyDecayGaps(PARTNERS, words, PARTNER_WORDS, count, a, b, reach);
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
