// Passes over the grid on which a density is searched (src/inversion). They run once, when JavaScript is still
// interpreted. Counts may exceed BLOCK.
import { Block, bytesOf } from './block';
import { exp, log } from './math';

/** Writes origin + side * d for d from `distance` up to `reach`: `detail` to a doubling from `near` to `far`, else one. */
export function ladderPoints(
  out: Block,
  origin: f64,
  side: f64,
  distance: f64,
  reach: f64,
  near: f64,
  far: f64,
  detail: f64,
): i32 {
  let count = 0;
  for (; distance < reach; distance *= 2) {
    const stride = distance >= near && distance < far ? distance / detail : distance;
    for (let d = distance; d < min(2 * distance, reach); d += stride)
      store<f64>(out + bytesOf(count++), origin + side * d);
  }
  return count;
}

/** Turns log densities into weights, by adding the logarithm of the distance to a cut, and returns the greatest. */
export function weighPoints(logs: Block, xs: Block, count: i32, low: f64, high: f64): f64 {
  let top = -Infinity;
  for (let i: usize = 0; i < bytesOf(count); i += 8) {
    const x = load<f64>(xs + i);
    const y = load<f64>(logs + i);
    const weight = abs(y) < Infinity ? y + log(min(x - low, high - x)) : -Infinity;
    store<f64>(logs + i, weight);
    top = max(top, weight);
  }
  return top;
}

/** The integral of exp(logs - shift), by the lower end of each step. Steps with an end that is not finite add nothing. */
export function lowerSum(logs: Block, xs: Block, count: i32, shift: f64): f64 {
  let sum = 0.0;
  for (let i: usize = 8; i < bytesOf(count); i += 8) {
    const a = load<f64>(logs + i - 8);
    const b = load<f64>(logs + i);
    if (abs(a + b) < Infinity) sum += exp(min(a, b) - shift + log(load<f64>(xs + i) - load<f64>(xs + i - 8)));
  }
  return sum;
}

/** The first place, going from `from` by `step`, whose value is above `level`; or else the place past the end. */
export function findAbove(values: Block, count: i32, from: i32, step: i32, level: f64): i32 {
  while (from >= 0 && from < count && !(load<f64>(values + bytesOf(from)) > level)) from += step;
  return from;
}

/** The first peak after `after` that stands over a neighbour by more than `drop`, or -1. */
export function findSharpPeak(values: Block, count: i32, after: i32, drop: f64): i32 {
  for (let i = after + 1; i < count - 1; i++) {
    const at = values + bytesOf(i - 1);
    const y = load<f64>(at, 8);
    if (y > load<f64>(at) && y >= load<f64>(at, 16) && y - min(load<f64>(at), load<f64>(at, 16)) > drop)
      return i;
  }
  return -1;
}

/** The greatest gap between width * exp(logs - shift) and a polynomial in s, which is -1 at `low` and 1 a width on. */
export function greatestGap(
  logs: Block,
  xs: Block,
  count: i32,
  powers: Block,
  terms: i32,
  low: f64,
  width: f64,
  shift: f64,
): f64 {
  const logWidth = log(width);
  let gap = 0.0;
  for (let i: usize = 0; i < bytesOf(count); i += 8) {
    const s = (2 * (load<f64>(xs + i) - low)) / width - 1;
    let fitted = 0.0;
    for (let k = terms - 1; k >= 0; k--) fitted = fitted * s + load<f64>(powers + bytesOf(k));
    gap = max(gap, abs(exp(load<f64>(logs + i) - shift + logWidth) - fitted));
  }
  return gap;
}
