// A quantile function as piecewise polynomials, after Derflinger, Hörmann and Leydold (2010): interpolate x in
// F(x) at Chebyshev's points, test between the nodes, and halve the pieces that miss.

import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';
import { resident } from '../engine/tables.js';
import { horner, lobattoNodes, powersThrough } from '../numerics/chebyshev.js';
import type { RealFunction } from '../numerics/quadrature.js';
import { countUpTo } from './grid.js';
import { findPlaces, type Guide, makeGuide } from './guide.js';

/** As in assembly/inversion.ts. A row is the start, 1 / mass, low, high, and then the terms. */
const TERMS = 8;
const ROW = 4 + TERMS;
/** Tests fall near the greatest errors but not on them, so this is well within the 1e-10 that is promised. */
const TOLERANCE = 2.5e-11;
const MOST_PIECES = 100_000;

/** For u from `start` to `end`, x is `low` plus a polynomial in (u - start) / (end - start), kept within [low, high]. */
export interface Piece {
  readonly start: number;
  readonly end: number;
  readonly low: number;
  readonly high: number;
  readonly powers: readonly number[];
}

type Span = Omit<Piece, 'powers'>;

/** How far u is from the probabilities of x and of its neighbours, among which rounding must choose. */
function missAt(cdf: RealFunction, x: number, u: number, { low, high }: Span): number {
  const miss = cdf(x) - u;
  if (Math.abs(miss) <= TOLERANCE) return Math.abs(miss);
  const side = Math.sign(miss);
  const neighbour = x - side * Math.max(0.75 * Number.EPSILON * Math.abs(x), Number.MIN_VALUE);
  const left = side * (cdf(Math.min(Math.max(neighbour, low), high)) - u);
  // A miss that rounding excuses must leave room for the points between the tests.
  return left > 0 ? Math.abs(miss) : 0;
}

/** A polynomial for the span and its error, which is infinite if it cannot serve. */
function fitSpan(cdf: RealFunction, span: Span, nodes: readonly number[]): [number[], number] {
  const { start, end, low, high } = span;
  const mass = end - start;
  const line = [0, high - low];
  if (mass <= TOLERANCE) return [line, mass];
  const offsets = [0];
  const places = [0];
  for (let i = 1; i < TERMS; i++) {
    const x = i < TERMS - 1 ? low + (high - low) * nodes[i] : high;
    if (x - low === offsets[offsets.length - 1]) continue;
    const t = (cdf(x) - start) / mass;
    if (!(t > places[places.length - 1])) return [line, Infinity];
    offsets.push(x - low);
    places.push(t);
  }
  const powers = powersThrough(offsets, places);
  let worst = 0;
  for (let i = 1; i < places.length && worst <= TOLERANCE; i++) {
    const t = (places[i - 1] + places[i]) / 2;
    const x = low + horner(powers, t);
    const isRising =
      x >= low && x <= high && slopeAt(powers, places[i - 1]) > 0 && slopeAt(powers, places[i]) > 0;
    worst = Math.max(worst, isRising ? missAt(cdf, x, start + t * mass, span) : Infinity);
  }
  return [powers, worst];
}

function slopeAt(powers: readonly number[], t: number): number {
  let sum = 0;
  for (let i = powers.length - 1; i > 0; i--) sum = sum * t + i * powers[i];
  return sum;
}

export class Pieces {
  readonly list: Piece[] = [];
  /** The greatest error in u at the points tested. */
  readonly error: number = 0;
  private readonly lows: number[];
  private readonly guide: Guide;
  private readonly rows: Float64Array;

  /** @param breaks increasing points, with next to no probability outside them */
  constructor(caller: string, cdf: RealFunction, breaks: readonly number[]) {
    const nodes = lobattoNodes(TERMS);
    const pending = breaks.slice(1).reverse();
    let low = breaks[0];
    let start = cdf(low);
    for (let tries = 0; pending.length > 0; tries++) {
      const high = pending[pending.length - 1];
      const span = { start, end: Math.max(start, cdf(high)), low, high };
      const [powers, error] = fitSpan(cdf, span, nodes);
      const middle = low + (high - low) / 2;
      if (tries > 2 * MOST_PIECES)
        throw new RangeError(`${caller}: the cdf is too rough to invert near x = ${low}.`);
      if (!(error <= TOLERANCE) && middle > low && middle < high) {
        pending.push(middle);
        continue;
      }
      if (error <= TOLERANCE) this.error = Math.max(this.error, error);
      if (span.end - start > 1e-300) this.list.push({ start, end: span.end, low, high, powers });
      start = span.end;
      low = pending.pop() as number;
    }
    this.lows = this.list.map((piece) => piece.low);
    this.guide = makeGuide(this.list.map(({ end }) => Math.min(end, 1)));
    this.rows = new Float64Array(ROW * this.list.length);
    this.list.forEach((piece, i) => {
      this.rows.set([piece.start, 1 / (piece.end - piece.start), piece.low, piece.high], ROW * i);
      this.rows.set(piece.powers, ROW * i + 4);
    });
  }

  /** Writes the quantiles of `count` probabilities. */
  invert(out: Block, u: Block, count: number): void {
    if (count === 0) return;
    findPlaces(this.guide, out, u, count);
    kernel.pieceQuantiles(out, u, count, resident(this.rows));
  }

  /** The density of the sampled values at x, where the cdf is u. */
  densityAt(x: number, u: number): number {
    const piece = this.list[countUpTo(this.lows, x) - 1];
    if (!piece || x > piece.high) return 0;
    const mass = piece.end - piece.start;
    return mass / slopeAt(piece.powers, Math.min(Math.max((u - piece.start) / mass, 0), 1));
  }
}
