// Ways to spread points more evenly than chance does.
import { Block, bytesOf, Stream } from './block';
import { takeUniforms, takeWords } from './generators/stream';
import { multiplyHigh } from './generators/wide';
import { add, mul, splat, sub } from './lanes';
import { WORDS } from './samplers/scratch';

const BELOW_ONE: f64 = 1 - 1 / 9007199254740992.0;

/** Uniforms for points from `index` on, where point i lies in part floor(i / stride) mod `parts` of (0, 1). */
export function stratifiedUniforms(
  stream: Stream,
  out: Block,
  count: i32,
  index: i32,
  stride: i32,
  parts: i32,
): void {
  takeUniforms(stream, out, count);
  const perStride = splat(1.0 / stride);
  const width = splat(1.0 / parts);
  // Halves keep the products with rounded reciprocals away from whole numbers.
  let indices = add(splat(index), f64x2(0.5, 1.5));
  const end = out + bytesOf(count);
  do {
    const run = f64x2.floor(mul(indices, perStride));
    const part = sub(run, mul(f64x2.floor(mul(add(run, splat(0.5)), width)), splat(parts)));
    v128.store(out, f64x2.pmin(mul(add(part, v128.load(out)), width), splat(BELOW_ONE)));
    indices = add(indices, splat(2));
    out += 16;
  } while (out < end);
}

/** One uniform from each of `count` equal parts, in random order. No place is favoured by as much as 2^-54. */
export function latinUniforms(stream: Stream, out: Block, count: i32): void {
  stratifiedUniforms(stream, out, count, 0, 1, count);
  takeWords(stream, WORDS, count);
  for (let i = 1; i < count; i++) {
    const partner = out + bytesOf(multiplyHigh(load<u64>(bytesOf(i), WORDS), (i + 1) as u32) as i32);
    const value = load<f64>(out + bytesOf(i));
    store<f64>(out + bytesOf(i), load<f64>(partner));
    store<f64>(partner, value);
  }
}

/** Follows `count` values with their reflections in `centre`. */
export function appendMirror(x: Block, count: i32, centre: f64): void {
  const twice = splat(2 * centre);
  const bytes = bytesOf(count);
  for (let at = x; at < x + bytes; at += 16) v128.store(at + bytes, sub(twice, v128.load(at)));
}

/** Replaces each of `count` values by its mean with the one `count` further on. */
export function averageHalves(x: Block, count: i32): void {
  const half = splat(0.5);
  const bytes = bytesOf(count);
  for (let at = x; at < x + bytes; at += 16)
    v128.store(at, add(mul(v128.load(at), half), mul(v128.load(at + bytes), half)));
}
