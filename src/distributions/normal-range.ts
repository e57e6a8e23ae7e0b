// The density of the range of n standard normals. With the middle of the range at m it is
//   n (n - 1) / (2 pi) exp(-w^2 / 4) times the integral of exp(-m^2) P(|Z - m| < w / 2)^(n - 2) over m.
import * as math from '../engine/math.js';
import { chebyshevNodes, interpolate, polynomialAt } from '../numerics/chebyshev.js';
import { quadrature } from '../numerics/quadrature.js';
import { LOG_SQRT_2PI } from './normal.js';

const PANELS_PER_UNIT = 2;
const NODES_PER_PANEL = 14;
/** Beyond this range, the other normals lie between the ends to within rounding. */
const WIDEST = 32;

/** log P(|Z - m| < w / 2), for m >= 0. */
function logWindow(m: number, w: number, logW: number): number {
  const h = w / 2;
  if (h > 0.25) {
    const outside = math.pnorm(m - h) + math.pnorm(-m - h);
    return outside < 0.5 ? math.log1p(-outside) : math.log(math.pnorm(h - m) - math.pnorm(-m - h));
  }
  // The difference would cancel. This is its Taylor series: the sum of He_k(m) h^k / (k + 1)! over even k.
  let [even, odd, sum] = [1, m * h, 0];
  for (let k = 2; k <= 22; k += 2) {
    even = (h * (m * odd - h * even)) / k;
    odd = (h * (m * even - h * odd)) / (k + 1);
    sum += even / (k + 1);
  }
  return logW - (m * m) / 2 - LOG_SQRT_2PI + math.log1p(sum);
}

/** The integral over m is smooth in w once its peak is divided out, so it is interpolated, panel by panel. */
export class NormalRange {
  private readonly nodes = chebyshevNodes(NODES_PER_PANEL);
  private readonly panels: number[][] = [];
  private readonly logFactor: number;

  constructor(readonly n: number) {
    this.logFactor = math.log((n * (n - 1)) / (2 * Math.PI));
  }

  /** The log density at w. It takes log w too, as w may have underflowed. */
  logDensity(w: number, logW: number): number {
    const place = Math.min(w, WIDEST) * PANELS_PER_UNIT;
    const panel = Math.floor(place);
    this.panels[panel] ??= interpolate((t) => this.logSpread((panel + t) / PANELS_PER_UNIT), this.nodes);
    const spread = polynomialAt(this.panels[panel], this.nodes, place - panel);
    return this.logFactor - (w * w) / 4 + (this.n - 2) * logWindow(0, w, logW) + spread;
  }

  /** The logarithm of the integral over m, with the integrand scaled to 1 at m = 0. */
  private logSpread(w: number): number {
    const centre = logWindow(0, w, math.log(w));
    const logF = (m: number): number => (this.n - 2) * (logWindow(m, w, math.log(w)) - centre) - m * m;
    let reach = 6;
    while (logF(reach / 2) < -36) reach /= 2;
    return math.log(2 * quadrature((m) => math.exp(logF(m)), [0, reach / 3, reach]));
  }
}
