// Linear congruential generators, exact for any modulus up to 2^64.
import { Block, bytesOf } from '../block';
import { div, splat } from '../lanes';
import { multiplyHigh } from './wide';

/**
 * Sets x[i] = (a x[i - lag] + c) mod m for i from `from` up to `to`. `map` holds a, c, m (0 for 2^64) and
 * floor(2^64 a / m), which gives the quotient to within one without a division (Shoup's product).
 * With a and c of `lag` steps at once, neighbouring values do not wait on each other.
 */
export function congruentialStates(x: Block, from: i32, to: i32, lag: i32, map: Block): void {
  const a = load<u64>(map);
  const c = load<u64>(map, 8);
  const m = load<u64>(map, 16);
  const reciprocal = load<u64>(map, 24);
  const isPowerOfTwo = (m & (m - 1)) === 0;
  for (let at = x + bytesOf(from); at < x + bytesOf(to); at += 8) {
    const previous = load<u64>(at - bytesOf(lag));
    const product = a * previous;
    if (isPowerOfTwo) {
      store<u64>(at, (product + c) & (m - 1));
      continue;
    }
    const quotient = multiplyHigh(reciprocal, previous);
    let rest = product - quotient * m;
    // The true rest is below 2 m, so it has a 65th bit only if m has a 64th.
    const overflowed = (m as i64) < 0 && multiplyHigh(quotient, m, rest) !== multiplyHigh(a, previous);
    rest -= select<u64>(m, 0, overflowed || rest >= m);
    store<u64>(at, rest + c - select<u64>(m, 0, rest >= m - c));
  }
}

/** Turns states into doubles, in place, divided by `divisor` and held at or below `ceiling`. */
export function congruentialRatios(x: Block, count: i32, divisor: f64, ceiling: f64): void {
  const end = x + bytesOf(count);
  for (let at = x; at < end; at += 8) store<f64>(at, load<u64>(at) as f64);
  const divisors = splat(divisor);
  const ceilings = splat(ceiling);
  for (let at = x; at < end; at += 16) v128.store(at, f64x2.pmin(div(v128.load(at), divisors), ceilings));
}
