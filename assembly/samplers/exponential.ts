// Standard exponentials by two methods.

import { Block, Stream } from '../block';
import { nextWord, takeScaledUniforms, takeWords } from '../generators/stream';
import { logNormalRangeBlock } from '../math';
import { WORDS } from './scratch';
import { exponentialsFromWords, ziggurat } from './ziggurat';

export function drawExponential(stream: Stream): f64 {
  return ziggurat(nextWord(stream), false);
}

export function fillExponential(stream: Stream, out: Block, count: i32): void {
  takeWords(stream, WORDS, count);
  exponentialsFromWords(out, WORDS, count);
}

/** log(1 - u), which is minus an exponential; the caller's scaling takes the sign. 1 - u is exact. */
export function fillLogComplement(stream: Stream, out: Block, count: i32): void {
  takeScaledUniforms(stream, out, count, -1, 1);
  logNormalRangeBlock(out, out, count);
}
