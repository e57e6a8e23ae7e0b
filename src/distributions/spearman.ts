// The latent correlation r that gives a copula a Spearman correlation rho.
//
// A Gaussian copula has rho = (6 / pi) asin(r / 2). Spearman's rho compares a point with two independent ones, and
// given their three chi-squared variables g, g1 and g2 the differences are normal. So a t copula has
// rho = (6 / pi) E asin(r V), with V^2 = g1 / (g + g1) * g2 / (g + g2).
import * as math from '../engine/math.js';
import { evaluate } from '../engine/program.js';
import { chebyshevNodes, interpolate, polynomialAt } from '../numerics/chebyshev.js';

/** From here on the two formulas differ by less than 1e-13. */
const GAUSSIAN_DEGREES = 1e12;
/** The rule leaves out the points whose weight is below exp(-DEPTH) of the greatest. */
const DEPTH = 30;
const TERMS = 14;

/** log(1 + exp(x)). */
function softPlus(x: number): number {
  return Math.max(x, 0) + math.log1p(math.exp(-Math.abs(x)));
}

/** The points of a trapezoid rule for log(x / y), where x and y are gammas with shapes a and b. */
function logRatioRule(a: number, b: number): { x: number; logWeight: number }[] {
  const mode = math.log(a / b);
  const step = 0.6 * Math.min(1, Math.sqrt(1 / a + 1 / b));
  const share = a / (a + b);
  const points = [{ x: mode, logWeight: 0 }];
  for (const stride of [-step, step]) {
    for (let gap = stride; ; gap += stride) {
      const logWeight = a * gap - (a + b) * math.log1p(share * math.expm1(gap));
      if (!(logWeight > -DEPTH)) break;
      points.push({ x: mode + gap, logWeight });
    }
  }
  return points;
}

/** The law of V, from the independent log(g1 / g2) and log((g1 + g2) / g). V is even in the first. */
function ruleOfV(df: number): { values: number[]; weights: number[] } {
  const values: number[] = [];
  const weights: number[] = [];
  const sums = logRatioRule(df, df / 2);
  for (const ratio of logRatioRule(df / 2, df / 2).filter(({ x }) => x >= 0)) {
    const [first, second] = [softPlus(ratio.x), softPlus(-ratio.x)];
    for (const sum of sums) {
      const logWeight = ratio.logWeight + sum.logWeight;
      if (logWeight < -DEPTH) continue;
      values.push(1 / Math.sqrt((1 + math.exp(first - sum.x)) * (1 + math.exp(second - sum.x))));
      weights.push((ratio.x > 0 ? 2 : 1) * math.exp(logWeight));
    }
  }
  return { values, weights };
}

/** Spearman's rho of a t copula for 0 < r < 1. It is singular at 1, so each halving of 1 - r has its polynomial. */
function spearmanOfT(df: number): (r: number) => number {
  const { values, weights } = ruleOfV(df);
  const total = weights.reduce((sum, weight) => sum + weight);
  const exact = (r: number): number => {
    let sum = 0;
    for (let i = 0; i < values.length; i++) {
      const sine = r * values[i];
      sum += weights[i] * math.atan(sine / Math.sqrt((1 - sine) * (1 + sine)));
    }
    return ((6 / Math.PI) * sum) / total;
  };
  const nodes = chebyshevNodes(TERMS);
  const pieces = new Map<number, number[]>();
  return (r) => {
    let width = 0.5;
    while (1 - r < width) width /= 2;
    const start = 1 - 2 * width;
    const terms =
      pieces.get(width) ?? interpolate((t) => exact(start + t * width) / (start + t * width), nodes);
    pieces.set(width, terms);
    return r * polynomialAt(terms, nodes, (r - start) / width);
  };
}

/** The function from rho to r, for a copula with `df` degrees of freedom. */
export function latentCorrelation(df: number): (rho: number) => number {
  const spearman = df < GAUSSIAN_DEGREES ? spearmanOfT(df) : undefined;
  return (rho) => {
    const size = Math.abs(rho);
    if (size === 0 || size === 1) return rho;
    if (!spearman) return 2 * evaluate('sin', [(Math.PI / 6) * rho]);
    // Rho lies between r and Kendall's tau, (2 / pi) asin(r), which is more than r / 2.
    let [low, high] = [size, Math.min(2 * size, 1)];
    for (let middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2) {
      if (spearman(middle) < size) low = middle;
      else high = middle;
    }
    return Math.sign(rho) * low;
  };
}
