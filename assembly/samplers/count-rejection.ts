// Hörmann (1993), "The generation of binomial random variates": transformed rejection with a squeeze. With u
// uniform on (-1/2, 1/2) and s = 1/2 - |u|, the try is floor((2 a / s + b) u + mean + 1/2). The constants are those of
// BTRS with wider margins, so that one hat covers the Poisson, binomial and hypergeometric laws from a variance of
// 32 on. test/discrete-samplers.test.js checks hat and squeeze against the probabilities.
//
// A value reads one word. Its top 52 bits give u, and its low 12 the leading bits of the height v.
import { bytesOf } from '../block';
import { toUniform, toUniforms } from '../generators/uniforms';
import { add, div, mul, splat, sub } from '../lanes';
import { log, logNormalRangeBlock } from '../math';
import { greatest, logMass, mean, skew, spread } from './count-law';
import { MISSES } from './misses';
import { SCRATCH_A } from './scratch';
import { sideUniform, startSideStream } from './side-stream';

const LEVELS = 4096;
/** The squeeze is the box where s is at least this and v is below `sureLevels` / LEVELS. */
const SQUEEZE_EDGE = 0.07;

let a: f64 = 0;
let b: f64 = 0;
let height: f64 = 0;
let sureLevels = 0;
// The mean in two parts, so that a try keeps its fraction however large the mean.
let whole: f64 = 0;
let shift: f64 = 0;

/** @inline */
function bOf(sd: f64): f64 {
  return 1.15 + 2.53 * sd;
}

/** @inline */
function aOf(b: f64): f64 {
  return 0.0248 * b - 0.0873;
}

/** @inline */
function sureLevelsOf(b: f64): i32 {
  return ((0.915 - 5 * (1 / b)) * LEVELS) as i32;
}

export function prepareHat(): void {
  const sd = sqrt(spread);
  b = bOf(sd);
  a = aOf(b);
  height = (2.84 + 6 * (1 / b)) * sd;
  sureLevels = sureLevelsOf(b);
  whole = floor(mean);
  shift = mean - whole + 0.5;
}

/** A word's value if its first try is well inside the squeeze, or else -1. It needs no law in use. @inline */
export function trySqueeze(word: u64, centre: f64, variance: f64): f64 {
  const width = bOf(sqrt(variance));
  const u = toUniform(word) - 0.5;
  const s = 0.5 - abs(u);
  if (s < SQUEEZE_EDGE || ((word as i32) & (LEVELS - 1)) + 1 >= sureLevelsOf(width)) return -1;
  return floor(((2 * aOf(width)) / s + width) * u + (centre - floor(centre) + 0.5)) + floor(centre);
}

/**
 * With V the spread, t = (k - mean) / V and |t| <= 1/2, Stirling's series puts log(f(k) sqrt(2 pi V)) within
 * `cubicError` of this cubic.
 * @inline */
function cubic(excess: f64, t: f64): f64 {
  return -0.5 * (excess * t + skew * t * (1 - excess * t * (1.0 / 3)));
}

/** @inline */
function cubicError(excess: f64, t: f64, inverse: f64): f64 {
  return abs(t) <= 0.5 ? t * t * (excess * t * (1.0 / 6) + 0.5) + inverse : Infinity;
}

/** Whether `level` is at most log(f(k) sqrt(2 pi V)). The cubic nearly always decides. */
function isUnderMass(level: f64, k: f64): bool {
  const inverse = 1 / spread;
  const t = (k - mean) * inverse;
  const gap = level - cubic(k - mean, t);
  if (abs(gap) > cubicError(k - mean, t, inverse)) return gap < 0;
  return level <= logMass(k) + 0.5 * log(2 * Math.PI * spread);
}

/** The point's height, on the scale of f(k) sqrt(2 pi V). @inline */
function heightAt(s: f64, v: f64): f64 {
  return (v * (height / LEVELS) * s * s) / (a + b * s * s);
}

/** @inline */
function leadingLevels(word: u64): f64 {
  return ((word as i32) & (LEVELS - 1)) as f64;
}

/** The whole method for a word, or if its first try `hasFailed`, the rest of it. */
export function reject(word: u64, hasFailed: bool = false): f64 {
  startSideStream(word);
  let u = toUniform(word) - 0.5;
  let v = leadingLevels(word) + sideUniform();
  while (true) {
    if (!hasFailed) {
      const s = 0.5 - abs(u);
      const k = floor(((2 * a) / s + b) * u + shift) + whole;
      if (s >= SQUEEZE_EDGE && v < sureLevels) return k;
      if (k >= 0 && k <= greatest && isUnderMass(log(heightAt(s, v)), k)) return k;
    }
    hasFailed = false;
    u = sideUniform() - 0.5;
    v = sideUniform() * LEVELS;
  }
}

/** Judges the tries outside the squeeze together, by the cubic and the leading bits of v, which settle nearly all. */
function mendMisses(out: usize, words: usize, count: i32): void {
  for (let j = 0; j < count; j++) {
    const word = load<u64>(words + load<usize>(4 * j, MISSES));
    store<f64>(bytesOf(j), heightAt(0.5 - abs(toUniform(word) - 0.5), leadingLevels(word) + 1), SCRATCH_A);
  }
  logNormalRangeBlock(SCRATCH_A, SCRATCH_A, count);
  const inverse = 1 / spread;
  let left = MISSES;
  for (let j = 0; j < count; j++) {
    const at = load<usize>(4 * j, MISSES);
    const excess = load<f64>(out + at) - mean;
    const gap = load<f64>(bytesOf(j), SCRATCH_A) - cubic(excess, excess * inverse);
    const error = cubicError(excess, excess * inverse, inverse);
    // The true v is lower by less than a level, and so its logarithm by less than 1 / levels.
    const hasFailed = (gap - error) * leadingLevels(load<u64>(words + at)) > 1;
    store<usize>(left, at | usize(hasFailed));
    left += usize(!(gap < -error)) << 2;
  }
  for (let miss = MISSES; miss < left; miss += 4) {
    const at = load<usize>(miss) & ~1;
    store<f64>(out + at, reject(load<u64>(words + at), (load<usize>(miss) & 1) !== 0));
  }
}

export function rejectBlock(out: usize, words: usize, count: i32): void {
  const twiceA = splat(2 * a);
  const bs = splat(b);
  const shifts = splat(shift);
  const wholes = splat(whole);
  const sure = i32x4.splat(sureLevels);
  let misses = MISSES;
  let i: usize = 0;
  do {
    const pair = v128.load(words + i);
    const u = sub(toUniforms(pair), splat(0.5));
    const s = sub(splat(0.5), f64x2.abs(u));
    v128.store(out + i, add(f64x2.floor(add(mul(add(div(twiceA, s), bs), u), shifts)), wholes));
    const isLow = i32x4.lt_s(v128.and(pair, i32x4.splat(LEVELS - 1)), sure);
    const missed = ~i32x4.bitmask(v128.and(isLow, f64x2.ge(s, splat(SQUEEZE_EDGE))));
    // One try in five misses, too many to branch on.
    store<usize>(misses, i);
    misses += (missed & 1) << 2;
    store<usize>(misses, i + 8);
    misses += missed & 4;
    i += 16;
  } while (i < bytesOf(count));
  mendMisses(out, words, ((misses - MISSES) >> 2) as i32);
}
