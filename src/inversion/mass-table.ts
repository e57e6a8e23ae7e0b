// The distribution function and the moments of a row of panels.
import * as math from '../engine/math.js';
import { horner } from '../numerics/chebyshev.js';
import { countUpTo } from './grid.js';
import type { Panel } from './panels.js';
import { shareBeyond, tailMoment } from './power-law.js';

/** A panel's mass below x, or above it. */
function partOf({ low, high, mass, shape }: Panel, x: number, lower: boolean): number {
  if (x <= low) return lower ? 0 : mass;
  if (x >= high) return lower ? mass : 0;
  if ('edge' in shape) {
    const share = shareBeyond(shape, x);
    return mass * ((shape.edge === high) === lower ? share : 1 - share);
  }
  const below = Math.min(Math.max(horner(shape, (2 * (x - low)) / (high - low) - 1), 0), mass);
  return lower ? below : mass - below;
}

/** The integral of (x - about)^order over a polynomial panel, with x = center + half * s. */
function polynomialMoment(
  { low, high }: Panel,
  integral: readonly number[],
  about: number,
  order: number,
): number {
  const half = (high - low) / 2;
  const center = low - about + half;
  const [m0, m1, m2] = [0, 1, 2].map((k) =>
    integral.reduce((sum, term, i) => ((i + k) % 2 ? sum + (2 * i * term) / (i + k) : sum), 0),
  );
  return order === 1 ? center * m0 + half * m1 : center * (center * m0 + 2 * half * m1) + half * (half * m2);
}

export class MassTable {
  readonly total: number;
  readonly starts: number[];
  /** The mass before each panel, and after it. Each tail is summed from its own end. */
  private readonly before = [0];
  private readonly after = [0];

  constructor(
    readonly panels: readonly Panel[],
    private readonly shift: number,
  ) {
    this.starts = panels.map(({ low }) => low);
    panels.forEach(({ mass }, i) => {
      this.before.push(this.before[i] + mass);
      this.after.push(this.after[i] + panels[panels.length - 1 - i].mass);
    });
    this.total = this.before[panels.length];
    this.after.reverse().shift();
  }

  get logTotal(): number {
    return this.shift + math.log(this.total);
  }

  placeOf(x: number): number {
    return Math.max(0, countUpTo(this.starts, x) - 1);
  }

  tail(x: number, lower: boolean): number {
    const i = this.placeOf(x);
    return ((lower ? this.before : this.after)[i] + partOf(this.panels[i], x, lower)) / this.total;
  }

  /** E[(X - about)^order], for an order of 1 or 2. */
  moment(about: number, order: number): number {
    let sum = 0;
    for (const panel of this.panels) {
      const { shape, mass } = panel;
      if (!('edge' in shape)) sum += polynomialMoment(panel, shape, about, order) / this.total;
      else if (shape.index < 0) sum += tailMoment(shape, about, order, this.logTotal);
      else sum += (mass / this.total) * (shape.origin - about) * (order === 1 ? 1 : shape.origin - about);
    }
    return sum;
  }
}
