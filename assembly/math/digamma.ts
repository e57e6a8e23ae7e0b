// The derivative of lgamma, for gradients. The error is below 1e-12, absolute near its zero and else relative.
import { add, div, mul, mulAdd, splat, sub } from '../lanes';
import { logPair } from './log';
import { at, choose, HALF, mapPairs, NOT_A_NUMBER, ONE } from './pairs';

/** psi(x) = psi(x + 8) - 1/x - ... - 1/(x + 7), with Stirling's series at x + 8. It is NaN below -1. */
function digammaPair(x: v128): v128 {
  // Beyond 1e30 the eight terms are negligible, and their products would overflow.
  const t = f64x2.pmin(x, splat(1e30));
  const a = mul(t, add(t, splat(7)));
  const outer = div(add(a, splat(3)), mul(a, add(a, splat(6))));
  const inner = div(add(a, splat(11)), mul(add(a, splat(10)), add(a, splat(12))));
  const terms = mul(mulAdd(t, splat(4), splat(14)), add(outer, inner));
  const y = add(x, splat(8));
  const inverse = div(at(ONE), y);
  const z = mul(inverse, inverse);
  const late = mulAdd(z, mulAdd(z, splat(1.0 / 132), splat(-1.0 / 240)), splat(1.0 / 252));
  const series = mul(z, mulAdd(z, mulAdd(z, late, splat(-1.0 / 120)), splat(1.0 / 12)));
  const value = sub(sub(logPair(y), mulAdd(inverse, at(HALF), series)), terms);
  return choose(f64x2.lt(x, splat(-1)), at(NOT_A_NUMBER), value);
}

export function digammaBlock(out: usize, x: usize, count: i32): void {
  mapPairs(digammaPair, out, x, count);
}
