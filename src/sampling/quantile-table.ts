// Inversion at vector speed for any continuous quantile function. Each halving of the nearer tail is cut into
// four cells, which keeps a cell far from the singularities at 0 and 1, and a polynomial stands for the
// quantile in each. A cell is fitted when first drawn from, and no value depends on when that was.
import type { Distribution } from '../distributions/distribution.js';
import * as kernel from '../engine/kernels.js';
import { type Block, valueAt, view } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import { writeBlock } from '../engine/transfer.js';
import type { Workspace } from '../engine/workspace.js';
import { chebyshevNodes, interpolate, polynomialAt } from '../numerics/chebyshev.js';
import { Sampler, type Step } from '../rng/sampler.js';

/** As in assembly/compose.ts. */
const TERMS = 10;
/** Row 0 holds the nodes; then come the lower and the upper tail's cells in turn, down to 2^-53. */
const ROWS = 1 + 2 * 4 * 52;
/** How far a polynomial may miss: this share of its cell's width, and a few roundings of the value. */
const TOLERANCE = 1e-10;
const ROUNDING = 2e-15;

interface Cell {
  readonly row: number;
  readonly start: number;
  readonly width: number;
}

function cellOf(tail: number, lower: boolean): Cell {
  let [octave, depth] = [0.25, 4];
  for (; tail < octave; depth += 4) octave /= 2;
  const width = octave / 4;
  const quarter = Math.floor((tail - octave) / width);
  return { row: 2 * (depth - quarter) - (lower ? 1 : 0), start: octave + quarter * width, width };
}

export class QuantileTable extends Sampler<number> {
  private readonly nodes = chebyshevNodes(TERMS);
  /** NaN where a cell is not fitted yet, or where no polynomial fits it. */
  private readonly table = new Float64Array(ROWS * TERMS).fill(Number.NaN);
  private readonly tried = new Set<number>();

  constructor(private readonly law: Distribution) {
    super();
    this.table.set(this.nodes);
  }

  get family(): string {
    return 'quantileTable';
  }

  get parameters(): object {
    return { law: this.law };
  }

  open(workspace: Workspace, source: Source, [out]: readonly Block[]): Step {
    const uniforms = workspace.block();
    const table = workspace.block(this.table.length);
    writeBlock(table, this.table);
    const [low, high] = this.law.support;
    return (count) => {
      kernel.takeUniforms(source.handle(), uniforms, count);
      kernel.tabulatedQuantiles(out, uniforms, count, table);
      if (kernel.findNaN(out, count) < 0 && kernel.allInside(out, count, low, high)) return;
      for (let i = 0; i < count; i++) {
        const found = valueAt(out, i);
        if (found >= low && found <= high) continue;
        const x = Number.isNaN(found) ? this.lookUp(valueAt(uniforms, i), table) : found;
        view(out, count)[i] = Math.min(Math.max(x, low), high);
      }
    };
  }

  /** What the kernel gives for `u` once its cell is in `copy`, or else the quantile itself. */
  private lookUp(u: number, copy: Block): number {
    const lower = u < 0.5;
    const tail = lower ? u : 1 - u;
    const cell = cellOf(tail, lower);
    if (!this.tried.has(cell.row)) this.fit(cell, lower);
    const terms = this.table.subarray(cell.row * TERMS, (cell.row + 1) * TERMS);
    if (Number.isNaN(terms[0])) return this.law.quantileAt(tail, lower, false);
    view(copy, this.table.length).set(terms, cell.row * TERMS);
    return polynomialAt(terms, this.nodes, (tail - cell.start) / cell.width);
  }

  private fit({ row, start, width }: Cell, lower: boolean): void {
    const exact = (t: number): number => this.law.quantileAt(start + t * width, lower, false);
    const terms = interpolate(exact, this.nodes);
    const ends = [exact(0), exact(1)];
    const allowed = TOLERANCE * Math.abs(ends[1] - ends[0]) + ROUNDING * Math.abs(ends[0]);
    // Interpolation at Chebyshev's points errs most at the ends.
    const fits = ends.every((x, t) => Math.abs(polynomialAt(terms, this.nodes, t) - x) <= allowed);
    if (fits) this.table.set(terms, row * TERMS);
    this.tried.add(row);
  }
}
