// Families that are a closed formula of one uniform, normal or exponential.
import { affineBlock, divideBlocks } from '../arrays';
import { Block, bytesOf, Stream } from '../block';
import { takeUniforms, takeWords } from '../generators/stream';
import { div, splat, sub } from '../lanes';
import { expBlock, logNormalRangeBlock, sinCosTurnsBlock } from '../math';
import { fillExponential } from './exponential';
import { SCRATCH_A, WORDS } from './scratch';
import { exponentialsFromWords, zigguratBlock } from './ziggurat';

/** tan(pi (u - 1/2)). The angle is exact in turns, so the tails keep their accuracy. */
export function fillCauchy(stream: Stream, out: Block, count: i32): void {
  takeUniforms(stream, out, count);
  affineBlock(out, out, count, 0.5, -0.25);
  sinCosTurnsBlock(out, SCRATCH_A, out, count);
  divideBlocks(out, out, SCRATCH_A, count);
}

/** log(u / (1 - u)). */
export function fillLogistic(stream: Stream, out: Block, count: i32): void {
  takeUniforms(stream, out, count);
  const ones = splat(1);
  for (let at = out; at < out + bytesOf(count); at += 16)
    v128.store(at, div(v128.load(at), sub(ones, v128.load(at))));
  logNormalRangeBlock(out, out, count);
}

/** An exponential to the power 1 / shape. */
export function fillWeibull(stream: Stream, out: Block, count: i32, shape: f64): void {
  fillExponential(stream, out, count);
  logNormalRangeBlock(out, out, count);
  affineBlock(out, out, count, min(1 / shape, f64.MAX_VALUE), 0);
  expBlock(out, out, count);
}

/** A standard Laplace variate from each word: an exponential, signed by bit 2, which the ziggurat does not read. */
export function laplacesFromWords(out: Block, words: Block, count: i32): void {
  exponentialsFromWords(out, words, count);
  let i: usize = 0;
  do {
    const signs = i64x2.shl(i64x2.shr_u(v128.load(words + i), 2), 63);
    v128.store(out + i, v128.or(v128.load(out + i), signs));
    i += 16;
  } while (i < bytesOf(count));
}

/** A standard Rayleigh variate from each word: the root of twice an exponential. */
export function rayleighsFromWords(out: Block, words: Block, count: i32): void {
  zigguratBlock(out, words, count, false, true);
}

export function fillRayleigh(stream: Stream, out: Block, count: i32): void {
  takeWords(stream, WORDS, count);
  rayleighsFromWords(out, WORDS, count);
}
