// Words that are a pure function of a key and a place: the output of SplitMix64 that many steps from the key.
import { Block, bytesOf } from '../block';
import { toUniforms } from '../generators/uniforms';
import { FIRST_FACTOR, GOLDEN_GAMMA, mix, SECOND_FACTOR } from './side-stream';

const FACTORS = memory.data<u64>([FIRST_FACTOR, SECOND_FACTOR], 16);

/** `mix` of two words. @inline */
function mixPair(z: v128, first: v128, second: v128): v128 {
  z = i64x2.mul(v128.xor(z, i64x2.shr_u(z, 30)), first);
  z = i64x2.mul(v128.xor(z, i64x2.shr_u(z, 27)), second);
  return v128.xor(z, i64x2.shr_u(z, 31));
}

/**
 * The word at `place` from each key. A side stream reads places 1, 2, ..., so other users take negative ones.
 * A vector has no 64-bit product of its own, so it takes only a quarter of the words, beside the integer units.
 */
export function keyedWords(out: Block, keys: Block, count: i32, place: f64): void {
  const offset = GOLDEN_GAMMA * (place as i64);
  const first = load<u64>(FACTORS);
  const second = load<u64>(FACTORS, 8);
  const offsets = i64x2.splat(offset);
  const firsts = i64x2.splat(first);
  const seconds = i64x2.splat(second);
  const end = keys + bytesOf(count);
  do {
    v128.store(out, mixPair(i64x2.add(v128.load(keys), offsets), firsts, seconds));
    store<u64>(out, mix(load<u64>(keys, 16) + offset, first, second), 16);
    store<u64>(out, mix(load<u64>(keys, 24) + offset, first, second), 24);
    store<u64>(out, mix(load<u64>(keys, 32) + offset, first, second), 32);
    store<u64>(out, mix(load<u64>(keys, 40) + offset, first, second), 40);
    store<u64>(out, mix(load<u64>(keys, 48) + offset, first, second), 48);
    store<u64>(out, mix(load<u64>(keys, 56) + offset, first, second), 56);
    keys += 64;
    out += 64;
  } while (keys < end);
}

export function uniformsFromWords(out: Block, words: Block, count: i32): void {
  let i: usize = 0;
  do {
    v128.store(out + i, toUniforms(v128.load(words + i)));
    v128.store(out + i, toUniforms(v128.load(words + i, 16)), 16);
    i += 32;
  } while (i < bytesOf(count));
}
