// Integrals of functions with one peak, in logarithms.
import * as math from '../engine/math.js';
import { noiseOf, quadrature, type RealFunction } from './quadrature.js';

const GOLDEN = (3 - Math.sqrt(5)) / 2;
const MOST_STEPS = 120;
/** The function is left out once its logarithm is this far below the peak. */
const DEPTH = 36;
/** Past this a logarithm's rounding hides the peak's shape, and the width hardly changes the result. */
const HUGE_LOG = 1e14;

/**
 * The logarithm of the integral of exp(logF) over the real line. Golden sections find the peak, and panels
 * that double in width go out from it.
 *
 * @param bracket a point left of the peak, one where logF is finite, and one right of the peak
 * @param kinks places where the function may change on a scale other than the peak's
 */
export function logPeakIntegral(
  logF: RealFunction,
  bracket: readonly [number, number, number],
  kinks: readonly number[] = [],
): number {
  let [low, mode, high] = bracket;
  let [atLow, peak, atHigh] = bracket.map(logF);
  for (let i = 0; i < MOST_STEPS && peak - Math.min(atLow, atHigh) > 1; i++) {
    const x = mode + GOLDEN * (high - mode > mode - low ? high - mode : low - mode);
    const y = logF(x);
    if (y > peak) {
      if (x > mode) [low, atLow] = [mode, peak];
      else [high, atHigh] = [mode, peak];
      [mode, peak] = [x, y];
    } else if (x > mode) [high, atHigh] = [x, y];
    else [low, atLow] = [x, y];
    // A cliff beside the peak never levels out.
    if (i > 12 && peak - Math.max(atLow, atHigh) < 0.01 && high - low < 1e-6) break;
  }
  if (!(Math.abs(peak) < HUGE_LOG)) return peak;
  const ladder = (step: number): number[] => {
    const rungs = [mode + step];
    while (rungs.length < MOST_STEPS && logF(rungs[rungs.length - 1]) > peak - DEPTH) {
      rungs.push(2 * rungs[rungs.length - 1] - mode);
    }
    return rungs;
  };
  const width = Math.max(Math.min(high - low, 1), 1e-15 * Math.abs(mode));
  const breaks = [...ladder(-width).reverse(), mode, ...ladder(width)];
  const inner = kinks.filter((x) => x > breaks[0] && x < breaks[breaks.length - 1]);
  const sorted = [...breaks, ...inner].sort((a, b) => a - b);
  return peak + math.log(quadrature((x) => math.exp(Math.min(logF(x) - peak, 600)), sorted, noiseOf(peak)));
}
