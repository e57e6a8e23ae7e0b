// Words that are a pure function of a key and a place: the output of SplitMix64 that many steps from the key.
import { Block, bytesOf } from '../block';
import { toUniforms } from '../generators/uniforms';
import { GOLDEN_GAMMA, mix } from './side-stream';

/** The word at `place` from each key. A side stream reads places 1, 2, ..., so other users take negative ones. */
export function keyedWords(out: Block, keys: Block, count: i32, place: f64): void {
  const offset = GOLDEN_GAMMA * (place as i64);
  for (let i: usize = 0; i < bytesOf(count); i += 32) {
    store<u64>(out + i, mix(load<u64>(keys + i) + offset));
    store<u64>(out + i, mix(load<u64>(keys + i, 8) + offset), 8);
    store<u64>(out + i, mix(load<u64>(keys + i, 16) + offset), 16);
    store<u64>(out + i, mix(load<u64>(keys + i, 24) + offset), 24);
  }
}

export function uniformsFromWords(out: Block, words: Block, count: i32): void {
  let i: usize = 0;
  do {
    v128.store(out + i, toUniforms(v128.load(words + i)));
    v128.store(out + i, toUniforms(v128.load(words + i, 16)), 16);
    i += 32;
  } while (i < bytesOf(count));
}
