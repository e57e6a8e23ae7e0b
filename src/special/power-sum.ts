// Sums of k^-s over a run of whole numbers of any length, by the Euler-Maclaurin formula (DLMF 2.10.1).
import * as math from '../engine/math.js';

/** B(2j) / (2j)! for j from 1, with B the Bernoulli numbers. */
const CORRECTIONS = [
  1 / 12,
  -1 / 720,
  1 / 30240,
  -1 / 1209600,
  1 / 47900160,
  -691 / 1307674368000,
  1 / 74724249600,
];

/** The sum of (k / from)^-s for k = from, ..., to, over `from`. Each correction is under 1/100 of the last. */
function smoothSum(s: number, from: number, to: number): number {
  const span = math.log1p((to - from) / from);
  const integral = s === 1 ? span : math.expm1((1 - s) * span) / (1 - s);
  let last = math.exp(-s * span);
  let ends = (1 + last) / 2;
  let derivative = s / from;
  last *= from / to;
  for (let j = 0; j < CORRECTIONS.length; j++) {
    ends += CORRECTIONS[j] * derivative * (1 - last);
    derivative *= ((s + 2 * j + 1) / from) * ((s + 2 * j + 2) / from);
    last *= (from / to) * (from / to);
  }
  return integral + ends / from;
}

/** The logarithm of the sum of k^-s for k = from, ..., to, where from >= 1, s >= -2, and `to` may be infinite. */
export function logPowerSum(s: number, from: number, to: number): number {
  if (from > to) return -Infinity;
  if (to === Infinity && s <= 1) return Infinity;
  const smoothFrom = 2 * Math.abs(s) + 20;
  if (from >= smoothFrom) return (1 - s) * math.log(from) + math.log(smoothSum(s, from, to));
  // The first term is left out, so that a sum near 1 keeps its logarithm. Under 200 terms are ever added.
  let rest = 0;
  for (let j = 1; j <= to - from; j++) {
    const term = math.exp(-s * math.log1p(j / from));
    if (from + j >= smoothFrom) {
      rest += term * (from + j) * smoothSum(s, from + j, to);
      break;
    }
    rest += term;
    if (term <= 1e-18 * rest) break;
  }
  return math.log1p(rest) - s * math.log(from);
}
