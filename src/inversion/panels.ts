// Cuts a surveyed density into panels, on each of which a polynomial stands for it.
import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import { spacingAt } from '../numerics/bisection.js';
import { horner, lobattoNodes, powersThrough } from '../numerics/chebyshev.js';
import { noiseOf } from '../numerics/quadrature.js';
import type { Interval } from '../rng/sampler.js';
import { NEAREST, withCopies } from './grid.js';
import type { PowerLaw } from './power-law.js';
import {
  type Density,
  notValid,
  placesWithin,
  refusal,
  type Stretch,
  type Survey,
  spanAbove,
} from './survey.js';

const NODES = 13;
const MOST_FITS = 30_000;
/** The further fits allowed for each jump that is known. */
const FITS_FOR_A_JUMP = 8;
/** The error allowed to a panel, as a share of the whole mass. */
const ABSOLUTE = 2e-13;
/** For tails and moments, also the error sought as a share of the panel's own mass. */
const RELATIVE = 1e-11;
const MOST_ERROR = 4e-11;
/** Logarithms of the least shares of the mass that are followed for sampling, and for tails and moments. */
export const SHALLOW = -36;
export const DEEP = -700;

/** Masses are in units of exp(shift). */
export interface Panel {
  readonly low: number;
  readonly high: number;
  readonly mass: number;
  readonly error: number;
  /** The mass from `low` on, as a polynomial in s, which runs from -1 to 1; or else a power law. */
  readonly shape: readonly number[] | PowerLaw;
}

/** The two highest Chebyshev coefficients of a polynomial on [-1, 1], which measure what it leaves out. */
function truncationError(powers: readonly number[]): number {
  const degree = powers.length - 1;
  const next = degree > 1 ? 2 * Math.abs(powers[degree - 1]) : 0;
  return degree > 0 ? (Math.abs(powers[degree]) + next) / (1 << (degree - 1)) : 0;
}

function integralOf(powers: readonly number[]): number[] {
  const integral = [0];
  for (let i = 0; i < powers.length; i++) integral.push(powers[i] / (2 * i + 2));
  integral[0] = -horner(integral, -1);
  return integral;
}

class Fitter {
  private readonly nodes = lobattoNodes(NODES);
  /** The doubles nearest to the cuts or jumps, at which the density itself may be anything. */
  private readonly least: number;
  private readonly most: number;
  private readonly lastSurveyed: number;

  constructor(
    private readonly density: Density,
    readonly stretch: Stretch,
    private readonly shift: number,
    [from, to]: Interval,
  ) {
    const inside = (cut: number, side: number): number =>
      Number.isFinite(cut) ? cut + side * Math.max(spacingAt(cut), NEAREST) : cut;
    this.least = Math.max(inside(stretch.low, 1), from);
    this.most = Math.min(inside(stretch.high, -1), to);
    this.lastSurveyed = to;
  }

  /** The panel, and whether its absolute error is small enough. Its nodes are the doubles that were evaluated, so their rounding does no harm. */
  fit(low: number, high: number): [Panel, boolean] {
    const width = high - low;
    const xs: number[] = [];
    for (let i = 0; i < NODES; i++) {
      const x = Math.min(Math.max(low + width * this.nodes[i], this.least), high, this.most);
      if (x !== xs[xs.length - 1]) xs.push(x);
    }
    const logs = this.density.logs(xs);
    const logWidth = math.log(width);
    const places: number[] = [];
    const values: number[] = [];
    for (let i = 0; i < xs.length; i++) {
      places.push((2 * (xs[i] - low)) / width - 1);
      values.push(logs[i] < Infinity ? math.exp(logs[i] - this.shift + logWidth) : this.excuse(xs[i]));
    }
    const powers = powersThrough(values, places);
    const shape = integralOf(powers);
    const mass = Math.max(0, horner(shape, 1));
    const noise = (noiseOf(this.shift) + noiseOf(logWidth)) * mass;
    const error = Math.max(0, truncationError(powers) - noise);
    const isGood =
      mass < Infinity && error <= ABSOLUTE && this.agrees(powers, low, high, 10 * (ABSOLUTE + noise));
    return [{ low, high, mass, error, shape }, isGood];
  }

  private excuse(x: number): number {
    if (this.stretch.excused.some(([from, to]) => x >= from && x <= to)) return 0;
    throw notValid(this.density, x);
  }

  /** Whether the polynomial meets every surveyed point, so that nothing once seen is lost between its nodes. */
  private agrees(powers: readonly number[], low: number, high: number, allowed: number): boolean {
    const [from, to] = placesWithin(this.stretch, low, Math.min(high, this.lastSurveyed));
    const [logs, xs] = [this.stretch.logs.subarray(from, to), this.stretch.xs.subarray(from, to)];
    const gap = withCopies([logs, xs, powers], ([ys, places, terms]) =>
      kernel.greatestGap(ys, places, xs.length, terms, powers.length, low, high - low, this.shift),
    );
    return gap <= allowed;
  }
}

type Task = readonly [fitter: Fitter, low: number, high: number];

/**
 * Halves panels until each meets the absolute error. Rounding in a formula can put the relative error out of reach,
 * so that is sought in rounds, for as long as the budget lasts.
 */
function refine(tasks: Task[], isDeep: boolean, jumps: number): Panel[] {
  const panels: Panel[] = [];
  let fits = -FITS_FOR_A_JUMP * jumps;
  for (let round = tasks, next: Task[] = []; round.length > 0; round = next, next = []) {
    for (const [fitter, low, high] of round) {
      const [panel, isGood] = fitter.fit(low, high);
      const middle = low + (high - low) / 2;
      const wantsMore = isDeep && panel.error > RELATIVE * panel.mass + NEAREST && fits < MOST_FITS;
      const isAtCut = low === fitter.stretch.low || high === fitter.stretch.high;
      if ((isGood && !wantsMore) || middle === low || middle === high) panels.push(panel);
      else (isGood && !isAtCut ? next : round).push([fitter, low, middle], [fitter, middle, high]);
      if (++fits > (isDeep ? 4 : 1) * MOST_FITS) {
        throw refusal(`the density is too rough, oscillates too often or underflows near x = ${middle}`);
      }
    }
  }
  return panels;
}

function panelOfLaw(law: PowerLaw, end: number, shift: number): Panel {
  const mass = math.exp(law.logMass - shift);
  return { low: Math.min(end, law.edge), high: Math.max(end, law.edge), mass, error: 0, shape: law };
}

/** Panels in order. Those for sampling leave out tails below 1e-15; `isDeep` follows them to 1e-300. */
export function fitPanels(
  density: Density,
  { stretches, shift, jumps = [] }: Survey,
  isDeep: boolean,
): Panel[] {
  const panels: Panel[] = [];
  const queue: Task[] = [];
  for (const stretch of stretches) {
    const { low, high, xs, weights, laws } = stretch;
    const [first, last] = spanAbove(weights, shift + (isDeep ? DEEP : SHALLOW));
    if (first > last) continue;
    const range = [low, high].map((end, side) => {
      const law = laws[side];
      const isBounded = Number.isFinite(end);
      if (law && (isBounded || isDeep)) {
        panels.push(panelOfLaw(law, end, shift));
        return law.edge;
      }
      return isBounded ? end : xs[side ? Math.min(last + 1, xs.length - 1) : Math.max(first - 1, 0)];
    });
    let [start, least] = [range[0], -Infinity];
    for (const [before, after] of jumps) {
      if (after <= start || after > range[1]) continue;
      queue.push([new Fitter(density, stretch, shift, [least, before]), start, after]);
      start = least = after;
    }
    if (start < range[1] || least === -Infinity) {
      queue.push([new Fitter(density, stretch, shift, [least, Infinity]), start, range[1]]);
    }
  }
  for (const panel of refine(queue, isDeep, jumps.length)) panels.push(panel);
  if (!isDeep) checkError(panels);
  return panels.sort((a, b) => a.low - b.low);
}

/** The estimated error of the panels' integrals, as a share of their mass. They err independently. */
export function errorOf(panels: readonly Panel[]): number {
  const squares = panels.reduce((sum, { error }) => sum + error * error, 0);
  return Math.sqrt(squares) / panels.reduce((sum, { mass }) => sum + mass, 0);
}

function checkError(panels: readonly Panel[]): void {
  if (errorOf(panels) <= MOST_ERROR) return;
  const { low } = panels.reduce((worst, panel) => (panel.error <= worst.error ? worst : panel));
  throw refusal(
    `the density changes too fast for doubles at x = ${low}. List a pole or a jump in center, or shift x nearer to 0`,
  );
}
