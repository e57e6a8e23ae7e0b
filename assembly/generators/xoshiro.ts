// xoshiro256++ (Blackman and Vigna, "Scrambled linear pseudorandom number generators", 2021) in four lanes
// that take turns. Word j of lane i is at byte 32 j + 8 i of the state, and lane 0 is always the next to give.
import { bytesOf } from '../block';
import { mulAdd, splat } from '../lanes';
import { toUniformsByLoads } from './uniforms';

export const XOSHIRO_BYTES: u32 = 128;

/** @inline */
function rotate(words: v128, bits: i32): v128 {
  return v128.or(i64x2.shl(words, bits), i64x2.shr_u(words, 64 - bits));
}

/** What a fill makes of its words. */
const enum Form {
  Words,
  Uniforms,
  Scaled,
}

/** The scale, then the shift. The loop loads them, having no registers to spare. */
const AFFINE = memory.data(32, 16);

/** @inline */
function convert(words: v128, form: Form): v128 {
  if (form === Form.Words) return words;
  const uniforms = toUniformsByLoads(words);
  return form === Form.Scaled ? mulAdd(uniforms, v128.load(AFFINE), v128.load(AFFINE, 16)) : uniforms;
}

/** Steps lane 0 and sends it to the back of the queue. */
function stepOneLane(state: usize): u64 {
  const s0 = load<u64>(state);
  const s1 = load<u64>(state, 32);
  const s2 = load<u64>(state, 64) ^ s0;
  const s3 = load<u64>(state, 96);
  for (let at = state; at < state + XOSHIRO_BYTES - 8; at += 8) store<u64>(at, load<u64>(at, 8));
  store<u64>(state, s0 ^ s3 ^ s1, 24);
  store<u64>(state, s1 ^ s2, 56);
  store<u64>(state, s2 ^ (s1 << 17), 88);
  store<u64>(state, rotl<u64>(s3 ^ s1, 45), 120);
  return rotl<u64>(s0 + s3, 23) + s0;
}

/** Lanes 0 and 1 are in a0..a3, lanes 2 and 3 in b0..b3: locals, so that they stay in registers. @inline */
function generate(state: usize, out: usize, count: i32, form: Form): void {
  let a0 = v128.load(state);
  let b0 = v128.load(state, 16);
  let a1 = v128.load(state, 32);
  let b1 = v128.load(state, 48);
  let a2 = v128.load(state, 64);
  let b2 = v128.load(state, 80);
  let a3 = v128.load(state, 96);
  let b3 = v128.load(state, 112);
  let at = out;
  const wholeTurns = out + bytesOf(count & ~3);
  if (at < wholeTurns)
    do {
      const a = i64x2.add(rotate(i64x2.add(a0, a3), 23), a0);
      const b = i64x2.add(rotate(i64x2.add(b0, b3), 23), b0);
      v128.store(at, convert(a, form));
      v128.store(at, convert(b, form), 16);
      const shiftedA = i64x2.shl(a1, 17);
      const shiftedB = i64x2.shl(b1, 17);
      a2 = v128.xor(a2, a0);
      b2 = v128.xor(b2, b0);
      a3 = v128.xor(a3, a1);
      b3 = v128.xor(b3, b1);
      a1 = v128.xor(a1, a2);
      b1 = v128.xor(b1, b2);
      a0 = v128.xor(a0, a3);
      b0 = v128.xor(b0, b3);
      a2 = v128.xor(a2, shiftedA);
      b2 = v128.xor(b2, shiftedB);
      a3 = rotate(a3, 45);
      b3 = rotate(b3, 45);
      at += 32;
    } while (at < wholeTurns);
  v128.store(state, a0);
  v128.store(state, b0, 16);
  v128.store(state, a1, 32);
  v128.store(state, b1, 48);
  v128.store(state, a2, 64);
  v128.store(state, b2, 80);
  v128.store(state, a3, 96);
  v128.store(state, b3, 112);
  for (const end = out + bytesOf(count); at < end; at += 8)
    v128.store64_lane(at, convert(i64x2.splat(stepOneLane(state)), form), 0);
}

export function xoshiroWords(state: usize, out: usize, count: i32): void {
  generate(state, out, count, Form.Words);
}

export function xoshiroUniforms(state: usize, out: usize, count: i32): void {
  generate(state, out, count, Form.Uniforms);
}

/** scale * u + shift, for each uniform u. */
export function xoshiroScaledUniforms(state: usize, out: usize, count: i32, scale: f64, shift: f64): void {
  v128.store(AFFINE, splat(scale));
  v128.store(AFFINE, splat(shift), 16);
  generate(state, out, count, Form.Scaled);
}
