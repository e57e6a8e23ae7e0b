// A rejection sampler reads a fixed number of words a value. The few values whose first try fails go on with
// SplitMix64 (Steele, Lea and Flood, 2014) started at their own word. So values do not wait on one another,
// which lets the first tries run in vectors, and even a stuck generator cannot make a sampler loop.
import { toUniform } from '../generators/uniforms';

export const GOLDEN_GAMMA: u64 = 0x9e3779b97f4a7c15;

let position: u64 = 0;

/** @inline */
export function startSideStream(word: u64): void {
  position = word;
}

export const FIRST_FACTOR: u64 = 0xbf58476d1ce4e5b9;
export const SECOND_FACTOR: u64 = 0x94d049bb133111eb;

/** SplitMix64's output function. A hot loop passes the factors, to keep them in registers. @inline */
export function mix(z: u64, first: u64 = FIRST_FACTOR, second: u64 = SECOND_FACTOR): u64 {
  z = (z ^ (z >> 30)) * first;
  z = (z ^ (z >> 27)) * second;
  return z ^ (z >> 31);
}

export function sideWord(): u64 {
  position += GOLDEN_GAMMA;
  return mix(position);
}

/** @inline */
export function sideUniform(): f64 {
  return toUniform(sideWord());
}
