// The law on whole numbers that comes of rounding the panels of a pmf's tail.
import { Distribution } from '../distributions/distribution.js';
import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import { compileFormula } from '../formula/index.js';
import { firstWhere } from '../numerics/bisection.js';
import type { RealFunction } from '../numerics/quadrature.js';
import type { Interval, Step } from '../rng/sampler.js';
import { plainProbability } from '../special/probability.js';
import type { Moments } from './conditional.js';
import type { MassTable } from './mass-table.js';
import { Pieces } from './pieces.js';

/** Draws stop where an endless tail has this share left. */
const LEAST_TAIL = 1e-13;

export class RoundedTable extends Distribution {
  readonly support: Interval;
  private inverse: Pieces | undefined;

  /** @param massAt the formula, in the table's unit */
  constructor(
    private readonly table: MassTable,
    private readonly massAt: RealFunction,
    private readonly moments: Moments,
  ) {
    super();
    const { panels } = table;
    this.support = Object.freeze([panels[0].low + 0.5, panels[panels.length - 1].high - 0.5] as const);
  }

  get family(): string {
    return 'inverseTransform';
  }

  get parameters(): object {
    return { support: this.support };
  }

  override get discrete(): boolean {
    return true;
  }

  get mean(): number {
    return this.moments(1);
  }

  get variance(): number {
    return this.moments(2);
  }

  private get pieces(): Pieces {
    if (this.inverse) return this.inverse;
    const { table } = this;
    const [first, last] = [true, false].map((lower) => this.quantileAt(LEAST_TAIL, lower, false));
    const inner = table.starts.filter((x) => x > first && x < last);
    this.inverse = new Pieces('truncated', (x) => table.tail(x, true), [first - 0.5, ...inner, last + 0.5]);
    return this.inverse;
  }

  protected innerDensity(x: number, log: boolean): number {
    const mass = Number.isInteger(x) ? this.massAt(x) / this.table.total || 0 : 0;
    return log ? math.log(mass) : mass;
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    const tail = this.table.tail(Math.floor(x) + 0.5, lower);
    if (!log) return tail;
    return tail < 0.5 ? math.log(tail) : math.log1p(-this.innerTail(x, !lower, false));
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    const level = plainProbability(p, true, log);
    const hasReached = (x: number): boolean =>
      lower ? this.tailAt(x, true, false) >= level : this.tailAt(x, false, false) <= level;
    return firstWhere(hasReached, ...this.support, true);
  }

  open(workspace: Workspace, source: Source, [out]: readonly Block[]): Step {
    const { pieces } = this;
    const [uniforms, spread] = workspace.columns(2);
    const [low, high] = this.support.map((end) =>
      Math.min(Math.max(end, -Number.MAX_VALUE), Number.MAX_VALUE),
    );
    const context = { caller: this.family, name: 'rounding', variables: ['y'], params: { low, high } };
    const round = compileFormula('min(max(floor(y + 0.5), low), high)', context).bind(
      workspace,
      [spread],
      out,
    );
    return (count) => {
      kernel.takeUniforms(source.handle(), uniforms, count);
      pieces.invert(spread, uniforms, count);
      round(count);
    };
  }
}
