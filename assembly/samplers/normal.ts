// Standard normals by three methods.
import { Block, bytesOf, Stream } from '../block';
import { nextWord, takeUniforms, takeWords } from '../generators/stream';
import { mul, splat } from '../lanes';
import { logNormalRangeBlock, qnormBlock, sinCosTurnsBlock } from '../math';
import { SCRATCH_A, SCRATCH_B, WORDS } from './scratch';
import { normalsFromWords, ziggurat } from './ziggurat';

export function drawNormal(stream: Stream): f64 {
  return ziggurat(nextWord(stream), true);
}

export function fillNormal(stream: Stream, out: Block, count: i32): void {
  takeWords(stream, WORDS, count);
  normalsFromWords(out, WORDS, count);
}

export function fillNormalByInversion(stream: Stream, out: Block, count: i32): void {
  takeUniforms(stream, out, count);
  qnormBlock(out, out, count);
}

/**
 * Box and Muller (1958): uniforms u, v give sqrt(-2 log u) times cos(2 pi v), then times sin(2 pi v).
 * An odd count drops the last sine.
 */
export function fillNormalByBoxMuller(stream: Stream, out: Block, count: i32): void {
  const pairs = (count + 1) >> 1;
  takeUniforms(stream, out, 2 * pairs);
  for (let i: usize = 0; i < bytesOf(pairs); i += 16) {
    const a = v128.load(out + 2 * i);
    const b = v128.load(out + 2 * i, 16);
    v128.store(i, f64x2.shuffle(a, b, 0, 2), WORDS);
    v128.store(i, f64x2.shuffle(a, b, 1, 3), SCRATCH_A);
  }
  logNormalRangeBlock(WORDS, WORDS, pairs);
  sinCosTurnsBlock(SCRATCH_A, SCRATCH_B, SCRATCH_A, pairs);
  for (let i: usize = 0; i < bytesOf(pairs); i += 16) {
    const radii = f64x2.sqrt(mul(v128.load(i, WORDS), splat(-2)));
    const cosines = mul(radii, v128.load(i, SCRATCH_B));
    const sines = mul(radii, v128.load(i, SCRATCH_A));
    v128.store(out + 2 * i, f64x2.shuffle(cosines, sines, 0, 2));
    v128.store(out + 2 * i, f64x2.shuffle(cosines, sines, 1, 3), 16);
  }
}
