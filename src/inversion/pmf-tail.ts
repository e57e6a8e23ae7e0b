// A mass formula past its table: polynomials stand for long runs of whole numbers, and a power law for the end.
// Each number's mass is spread from half below it to half above, so that the runs are the panels of a density.
import * as math from '../engine/math.js';
import { horner, lobattoNodes, powersThrough } from '../numerics/chebyshev.js';
import type { Interval } from '../rng/sampler.js';
import { MassTable } from './mass-table.js';
import type { Panel } from './panels.js';
import { fitPowerLaw, type PowerLaw } from './power-law.js';
import type { Evaluate } from './user-curve.js';

/** Past this, doubles have no halves. */
export const LAST_COUNT = 4_503_599_627_370_496;
const NODES = 13;
/** A shorter run is taken number by number. */
const SHORTEST_RUN = 64;
/** A fit is tested on two clusters of this many neighbours. */
const CLUSTER = 32;
/** A run this long that is rough from one number to the next is not worth halving. */
const LONG_RUN = 4096;
const MOST_PANELS = 50_000;
/** Errors allowed: as a share of a run's own masses, of those of a noisy formula, and of all the mass. */
const RELATIVE = 1e-11;
const NOISY = 1e-7;
const ABSOLUTE = 1e-14;
/** A rough formula is averaged over this many neighbours, a multiple of every period up to 8. */
const PERIODS = 840;

export interface PmfTail {
  /** In the unit of the masses. It may have no panels. */
  readonly table: MassTable;
  /** Where the formula was followed to. */
  readonly edge: number;
  /** About how much mass lies past there and follows no power law. */
  readonly unknown: number;
  /** The mass of a power law that gives the formula's average, but not its single values. */
  readonly averaged: number;
}

function derivative(powers: readonly number[]): number[] {
  return powers.slice(1).map((term, i) => (i + 1) * term);
}

/** By Euler and Maclaurin, a sum of p is the integral of p - p''/24 + 7 p''''/5760 - ..., from half to half. */
function runOf(powers: readonly number[], [first, last]: Interval): Panel {
  const half = (last - first + 1) / 2;
  const second = derivative(derivative(powers)).map((term) => term / (half * half));
  const fourth = derivative(derivative(second)).map((term) => term / (half * half));
  const density = powers.map((term, i) => term - (second[i] ?? 0) / 24 + (7 * (fourth[i] ?? 0)) / 5760);
  const shape = [0, ...density.map((term, i) => (half * term) / (i + 1))];
  shape[0] = -horner(shape, -1);
  return { low: first - 0.5, high: last + 0.5, mass: Math.max(0, horner(shape, 1)), error: 0, shape };
}

/** The greatest fourth difference, which is next to nothing for a smooth formula. */
function roughnessOf(masses: Float64Array): number {
  let most = 0;
  for (let i = 4; i < masses.length; i++) {
    const difference = masses[i] + masses[i - 4] - 4 * (masses[i - 1] + masses[i - 3]) + 6 * masses[i - 2];
    most = Math.max(most, Math.abs(difference));
  }
  return most;
}

function neighbours(first: number, length: number): number[] {
  return Array.from({ length }, (_, i) => first + i);
}

function isMass(mass: number): boolean {
  return mass >= 0 && mass < Infinity;
}

class TailFitter {
  readonly panels: Panel[] = [];
  /** The first number that no panel holds. */
  next: number;
  /** The relative roughness that ended the fitting, if any did. */
  roughness = 0;
  private readonly nodes = lobattoNodes(NODES);

  constructor(
    private readonly start: number,
    private readonly side: number,
    private total: number,
    private readonly landmarks: readonly number[],
  ) {
    this.next = start;
  }

  /** Goes outward in runs that double, and says whether it came to `end`. */
  follow(pmf: Evaluate, end: number): boolean {
    const { start, side } = this;
    while (side * (end - this.next) >= 0) {
      const length = Math.max(SHORTEST_RUN, Math.abs(this.next - start));
      const far = side * Math.min(side * this.next + length - 1, side * end);
      if (!this.cover(pmf, side > 0 ? [this.next, far] : [far, this.next])) return false;
      if (far === end) break;
    }
    return true;
  }

  private add(panel: Panel): void {
    if (panel.mass > 0) this.panels.push(panel);
    this.total += panel.mass;
    this.next = this.side > 0 ? panel.high + 0.5 : panel.low - 0.5;
    if (Math.abs(this.next) < LAST_COUNT) this.next = Math.round(this.next);
  }

  private cover(pmf: Evaluate, run: Interval): boolean {
    const [first, last] = run;
    const length = last - first + 1;
    if (this.panels.length > MOST_PANELS) return false;
    if (length < SHORTEST_RUN) return this.coverSingly(pmf, neighbours(first, length));
    const { powers, top, miss, roughness } = this.fit(pmf, run);
    const isRough = length >= LONG_RUN && roughness > miss / 10;
    // A run counts by its part in the variance.
    const reach = Math.abs(this.next - this.start) + length;
    const isSlight = miss * length * reach * reach <= ABSOLUTE * this.total;
    if (isSlight || miss <= (isRough ? NOISY : RELATIVE) * top) {
      this.add(runOf(powers, run));
      return true;
    }
    if (isRough) {
      this.roughness = roughness / top;
      return false;
    }
    const middle = first + Math.floor(length / 2);
    const halves: Interval[] = [
      [first, middle - 1],
      [middle, last],
    ];
    if (middle === first || middle - 1 === last) return false;
    return (this.side > 0 ? halves : halves.reverse()).every((half) => this.cover(pmf, half));
  }

  private coverSingly(pmf: Evaluate, xs: number[]): boolean {
    return pmf(this.side > 0 ? xs : xs.reverse()).every((mass, i) => {
      if (isMass(mass)) this.add(runOf([mass], [xs[i], xs[i]]));
      return isMass(mass);
    });
  }

  /** A polynomial through whole numbers of the run, and its greatest miss, which is NaN if a mass is not valid. */
  private fit(
    pmf: Evaluate,
    [first, last]: Interval,
  ): { powers: number[]; top: number; miss: number; roughness: number } {
    const at = (share: number): number => Math.round(first + share * (last - first));
    const xs = [
      ...this.nodes.map(at),
      ...[0.3, 0.7].flatMap((share) => neighbours(at(share) - CLUSTER / 2, CLUSTER)),
      ...[0.01, 0.99].map(at),
      ...this.landmarks.filter((x) => x > first && x < last).map(Math.round),
    ];
    const masses = pmf(xs);
    const places = xs.map((x) => (x - first - (last - x)) / (last - first + 1));
    const powers = powersThrough(Array.from(masses.subarray(0, NODES)), places.slice(0, NODES));
    let [top, miss] = [0, 0];
    masses.forEach((mass, i) => {
      top = Math.max(top, mass);
      miss = Math.max(miss, isMass(mass) ? Math.abs(horner(powers, places[i]) - mass) : Number.NaN);
    });
    const clusters = [NODES, NODES + CLUSTER].map((i) => roughnessOf(masses.subarray(i, i + CLUSTER)));
    return { powers, top, miss, roughness: Math.min(...clusters) };
  }
}

function massesOf({ edge, index, logMass }: PowerLaw): Evaluate {
  return (xs) =>
    Float64Array.from(xs, (x) => math.exp(logMass + index * math.log(x / edge)) * Math.abs(index / x));
}

/** The masses from `start` out to `end`, on the given side of a body whose mass is `body`. */
export function fitPmfTail(
  pmf: Evaluate,
  [start, end]: Interval,
  side: number,
  body: number,
  landmarks: readonly number[],
): PmfTail {
  const fitter = new TailFitter(start, side, body, landmarks);
  const { panels } = fitter;
  const isWhole = fitter.follow(pmf, side * Math.min(side * end, LAST_COUNT - 1)) && side * end < LAST_COUNT;
  const edge = fitter.next - side / 2;
  let [unknown, averaged] = [0, 0];
  if (!isWhole) {
    const span = fitter.roughness > 0 ? PERIODS : 1;
    const average = (x: number): number =>
      pmf(neighbours(Math.round(x - (span - 1) / 2), span)).reduce((sum, mass) => sum + mass) / span;
    const logs: Evaluate = (xs) => Float64Array.from(xs, (x) => math.log(average(x)));
    const law = fitPowerLaw(logs, 0, span > 1 ? edge : fitter.next - side, 0.5);
    if (side * edge > 0 && law.index < -1e-3 && law.drift < 1e-3) {
      const mass = math.exp(law.logMass);
      if (fitter.roughness > 1e-3) averaged = mass;
      if (Number.isFinite(end)) fitter.follow(massesOf(law), end);
      else panels.push({ low: Math.min(edge, end), high: Math.max(edge, end), mass, error: 0, shape: law });
    } else unknown = (average(law.edge) || 0) * Math.min(Math.abs(end - edge), Math.abs(edge) + LONG_RUN);
  }
  return { table: new MassTable(side > 0 ? panels : panels.reverse(), 0), edge, unknown, averaged };
}

/** The sum of mass * (x - about)^order over whole numbers: the panels' integral, with Sheppard's correction. */
export function sumOfPowers({ table }: PmfTail, about: number, order: 1 | 2): number {
  if (table.panels.length === 0) return 0;
  let sum = table.total * table.moment(about, order);
  for (const { low, high, mass, shape } of table.panels) {
    if ('edge' in shape) continue;
    const [left, right] = [-1, 1].map((s) => (2 * horner(derivative(shape), s)) / (high - low));
    sum +=
      order === 1 ? (left - right) / 12 : ((low - about) * left - (high - about) * right) / 6 + mass / 12;
  }
  return sum;
}
