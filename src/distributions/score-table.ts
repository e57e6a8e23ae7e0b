// A monotone function of a score, such as a marginal's quantile at the score's probability, at vector speed.
// Each doubling of 1 + |score| is cut into 16 cells on each side of 0. A row of the table holds a polynomial, or
// names two rows that split its interval: at a step of the function, or else in the middle. A row is filled when a
// score first reaches it, and no value depends on when that was.
import * as kernel from '../engine/kernels.js';
import { type Block, setValueAt, valueAt } from '../engine/memory.js';
import { writeBlock } from '../engine/transfer.js';
import type { Workspace } from '../engine/workspace.js';
import { chebyshevNodes, horner, powersThrough } from '../numerics/chebyshev.js';
import type { Interval, Step } from '../rng/sampler.js';

export interface ScoreFunction {
  at(score: number): number;
  /** Holds every value. */
  readonly range: Interval;
  /** For a step function: the greatest score at which it has this value. `near` is a score close to that. */
  endOfStep?(value: number, near: number): number;
}

/** As in assembly/samplers/score-table.ts. */
const TERMS = 10;
const CENTRE = 10;
const PARTS = 11;
const WIDTH = 12;
const CELLS_IN_OCTAVE = 16;

/** Beyond 2^64, the ninth power of a cell's width would take too much of a double's range. */
const MOST_OCTAVES = 64;
/** A value is the function's at a score within this share of 1 + |score|, but for a few roundings of the value. */
const TOLERANCE = 1e-11;
const ROUNDING = 2e-15;
/** A row this many splits down that has no polynomial leaves its scores to the function itself. */
const DEEPEST = 10;
/** So does a cell of whole numbers that rise by more than this. */
const MOST_STEPS = 512;

/** The scores of a row that is not filled yet. */
interface Span {
  readonly low: number;
  readonly high: number;
  readonly depth: number;
}

/** Chebyshev's points on [-1, 1]. */
let nodes: number[] | undefined;

export class ScoreTable {
  private readonly cells: number;
  /** The cells above and below 0 in turn, two rows for the scores past them, and then the parts of split rows. */
  private rows: Float64Array;
  private used: number;
  /** The rows that were filled, with or without success, as a set and in order. */
  private readonly tried = new Set<number>();
  private readonly history: number[] = [];
  private hasSplits = false;

  /** @param reach the size of the largest score that is worth a row */
  constructor(
    private readonly curve: ScoreFunction,
    reach: number,
  ) {
    let octaves = 1;
    for (let end = 2; end <= 1 + reach && octaves < MOST_OCTAVES; end *= 2) octaves++;
    this.cells = CELLS_IN_OCTAVE * octaves;
    this.used = 2 * this.cells + 2;
    this.rows = emptyRows(this.used);
  }

  /** A step that puts `scores` through the function, into another block. */
  bind(workspace: Workspace, scores: Block, out: Block): Step {
    const [low, high] = this.curve.range;
    let copy: Block;
    let [room, copied] = [0, 0];
    const lookUp = (count: number): void => {
      const { rows, history } = this;
      if (room < rows.length) {
        [room, copied] = [rows.length, history.length];
        copy = workspace.block(room);
        writeBlock(copy, rows);
      }
      for (; copied < history.length; copied++) {
        const at = history[copied] * WIDTH;
        writeBlock(copy, rows.subarray(at, at + WIDTH), at);
      }
      kernel.lookUpScores(out, scores, count, copy, this.cells, this.hasSplits, low, high);
    };
    const forEachMiss = (count: number, visit: (i: number) => void): void => {
      for (let i = kernel.findNaN(out, count); i >= 0 && i < count; i++)
        if (Number.isNaN(valueAt(out, i))) visit(i);
    };
    const fill = (i: number): void => this.fillDownTo(valueAt(scores, i));
    const compute = (i: number): void => setValueAt(out, i, this.curve.at(valueAt(scores, i)));
    return (count) => {
      lookUp(count);
      if (kernel.findNaN(out, count) < 0) return;
      forEachMiss(count, fill);
      if (copied < this.history.length) lookUp(count);
      forEachMiss(count, compute);
    };
  }

  /** Fills every row on the way to a score's own. */
  private fillDownTo(score: number): void {
    const size = 1 + Math.abs(score);
    let octave = 1;
    let cell = 0;
    for (; 2 * octave <= size && cell < this.cells; octave *= 2) cell += CELLS_IN_OCTAVE;
    if (cell === this.cells || Number.isNaN(score)) return;
    const width = octave / CELLS_IN_OCTAVE;
    const place = Math.floor((size - octave) / width);
    const start = octave + place * width - 1;
    const isBelow = score < 0 || Object.is(score, -0);
    let row = 2 * (cell + place) + Number(isBelow);
    let low = isBelow ? -start - width : start;
    let high = low + width;
    for (let depth = 0; ; depth++) {
      if (!this.tried.has(row)) this.fill(row, { low, high, depth });
      const centre = this.rows[row * WIDTH + CENTRE];
      const parts = this.rows[row * WIDTH + PARTS];
      if (parts === 0) return;
      row = parts + Number(score > centre);
      if (score > centre) low = centre;
      else high = centre;
    }
  }

  private fill(row: number, span: Span): void {
    const found = this.curve.endOfStep ? this.fitStep(span) : this.fitPolynomial(span);
    if (Array.isArray(found)) {
      this.rows.fill(0, row * WIDTH, (row + 1) * WIDTH).set(found, row * WIDTH);
      this.rows[row * WIDTH + CENTRE] = (span.low + span.high) / 2;
    } else if (found !== undefined && span.depth < DEEPEST) this.split(row, found);
    this.tried.add(row);
    this.history.push(row);
  }

  private split(row: number, score: number): void {
    if ((this.used + 2) * WIDTH > this.rows.length) {
      const larger = emptyRows(2 * this.used);
      larger.set(this.rows);
      this.rows = larger;
    }
    this.rows.set([score, this.used], row * WIDTH + CENTRE);
    this.used += 2;
    this.hasSplits = true;
  }

  /** The coefficients of the powers of a score's distance from the middle, or else the score to split at. */
  private fitPolynomial({ low, high }: Span): number[] | number {
    const { curve } = this;
    const [middle, half] = [(low + high) / 2, (high - low) / 2];
    const [first, last] = [curve.at(low), curve.at(high)];
    if (first === last) return [first];
    nodes ??= chebyshevNodes(TERMS).map((t) => 2 * t - 1);
    const powers = powersThrough(
      nodes.map((t) => curve.at(middle + t * half) - first),
      nodes,
    );
    powers[0] += first;
    for (let k = 1, unit = half; k < TERMS; k++, unit *= half) powers[k] /= unit;
    // Interpolation at Chebyshev's points errs most at the ends. Each is judged by the slope beside it.
    const fitsAt = (t: number, value: number): boolean => {
      const found = horner(powers, t);
      const slope = Math.abs((found - horner(powers, 0.99 * t)) / (0.01 * t));
      const allowed = TOLERANCE * (1 + Math.abs(middle)) * slope + ROUNDING * Math.abs(value);
      return Math.abs(found - value) <= allowed && allowed < Infinity;
    };
    return fitsAt(-half, first) && fitsAt(half, last) ? powers : middle;
  }

  /** The one value of a step function over a span, or else the score to split at, if splitting will pay. */
  private fitStep({ low, high }: Span): number[] | number | undefined {
    const { curve } = this;
    const middle = (low + high) / 2;
    // At the very end of a step, rounding would choose the side.
    const inset = Math.min(TOLERANCE * (1 + Math.abs(middle)), (high - low) / 2);
    const [first, last] = [curve.at(low + inset), curve.at(high - inset)];
    if (first === last) return [first];
    const inner = curve.at(middle);
    const value = inner === last ? first : inner;
    const end = curve.endOfStep?.(value, middle) as number;
    if (!(end > low && end < high)) return middle;
    const isCrowded = last - first > MOST_STEPS && curve.at(end + inset) === value + 1;
    return isCrowded && (end - middle) * MOST_STEPS < high - low && value === inner ? undefined : end;
  }
}

/** Whole rows with no polynomial. */
function emptyRows(count: number): Float64Array {
  const rows = new Float64Array(count * WIDTH);
  for (let at = 0; at < rows.length; at += WIDTH) rows[at] = Number.NaN;
  return rows;
}
