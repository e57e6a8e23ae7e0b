import { type Curve, Distribution } from '../distributions/distribution.js';
import * as kernel from '../engine/kernels.js';
import { type Block, valueAt, view } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import type { CompiledFormula } from '../formula/index.js';
import { firstWhere } from '../numerics/bisection.js';
import type { Interval, Step } from '../rng/sampler.js';
import { plainProbability } from '../special/probability.js';
import type { Pieces } from './pieces.js';
import { centralMoments } from './power-law.js';
import { curveAt } from './user-curve.js';

/** In a smaller tail the table's absolute error would show, and `quantile` searches the cdf. */
const FAR_TAIL = 1e-5;

/** A continuous distribution that samples by a table of its quantile function. */
export abstract class InvertedDistribution extends Distribution {
  private moments: [number, number] | undefined;

  /** @internal */
  constructor(
    /** @internal */
    readonly pieces: Pieces,
    private readonly ends: Interval,
    /** The greatest |F(x) - u| found, where x is the value drawn for the uniform u, beyond x's own rounding. */
    readonly uError: number,
  ) {
    super();
  }

  /** @internal */
  override get mayHaveHoles(): boolean {
    return true;
  }

  /** E[(X - about)^order], for an order of 1 or 2. @internal */
  protected abstract moment(about: number, order: number): number;

  /** `pdf`, or `logPdf`, over blocks. @internal */
  protected abstract compileDensity(log: boolean): CompiledFormula;

  get support(): Interval {
    return this.ends;
  }

  /** The expected value, found numerically. */
  get mean(): number {
    return this.meanAndVariance()[0];
  }

  /** The variance, found numerically. */
  get variance(): number {
    return this.meanAndVariance()[1];
  }

  private meanAndVariance(): [number, number] {
    const median = this.innerQuantile(0.5, true, false);
    this.moments ??= centralMoments(median, this.moment(median, 1), this.moment(median, 2));
    return this.moments;
  }

  /** @internal */
  protected innerDensity(x: number, log: boolean): number {
    return curveAt(this.compileDensity(log), x);
  }

  /** @internal */
  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    const u = plainProbability(p, lower, log);
    if (u > FAR_TAIL && u < 1 - FAR_TAIL) return curveAt(this.compile('quantile'), u);
    const isLow = u < 0.5;
    const tail = plainProbability(p, lower === isLow, log);
    const hasReached = (x: number): boolean =>
      isLow ? this.tailAt(x, true, false) >= tail : this.tailAt(x, false, false) <= tail;
    return firstWhere(hasReached, ...this.ends);
  }

  /** @internal */
  override compile(curve: Curve): CompiledFormula {
    if (curve === 'cdf') return super.compile(curve);
    if (curve !== 'quantile') return this.compileDensity(curve === 'logPdf');
    return {
      isConstant: false,
      bind:
        (_, [input], output) =>
        (count) =>
          this.quantiles(output, input, count),
    };
  }

  private quantiles(out: Block, u: Block, count: number): void {
    if (kernel.allInside(u, count, 0, 1)) this.pieces.invert(out, u, count);
    else view(out, count).fill(Number.NaN);
    if (kernel.allInside(u, count, FAR_TAIL, 1 - FAR_TAIL)) return;
    for (let i = 0; i < count; i++) {
      const p = valueAt(u, i);
      if (p > FAR_TAIL && p < 1 - FAR_TAIL && !Number.isNaN(valueAt(out, i))) continue;
      const x = this.quantileAt(p, true, false);
      view(out, count)[i] = x;
    }
  }

  /** @internal */
  open(workspace: Workspace, source: Source, [out]: readonly Block[]): Step {
    const uniforms = workspace.block();
    return (count) => {
      kernel.takeUniforms(source.handle(), uniforms, count);
      this.pieces.invert(out, uniforms, count);
    };
  }
}
