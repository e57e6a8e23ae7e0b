import { type Curve, Distribution } from '../distributions/distribution.js';
import type { Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import type { CompiledFormula } from '../formula/index.js';
import type { Conditional, Part } from '../inversion/conditional.js';
import type { Interval, Step } from '../rng/sampler.js';
import { strictTail } from './mixture-distribution.js';
import { Window } from './window.js';

/** The law that a truncation comes to, under the description that it was asked for by. */
export class Truncated extends Distribution {
  constructor(
    readonly law: Distribution,
    private readonly options: object,
  ) {
    super();
  }

  get family(): string {
    return 'truncated';
  }

  get parameters(): object {
    return { ...this.options };
  }

  get mean(): number {
    return this.law.mean;
  }

  get variance(): number {
    return this.law.variance;
  }

  get support(): Interval {
    return this.law.support;
  }

  override get discrete(): boolean {
    return this.law.discrete;
  }

  override get continuousRange(): Interval | undefined {
    return this.law.continuousRange;
  }

  /** What draws the values. */
  get sampler(): Distribution {
    return this.law;
  }

  protected innerDensity(x: number, log: boolean): number {
    return this.law.densityAt(x, log);
  }

  override tailAt(x: number, lower: boolean, log: boolean): number {
    return this.innerTail(x, lower, log);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    return strictTail(this.law, x, lower, log);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    return this.law.quantileAt(p, lower, log);
  }

  override compile(curve: Curve): CompiledFormula {
    return this.law.compile(curve);
  }

  open(workspace: Workspace, source: Source, columns: readonly Block[]): Step {
    return this.sampler.open(workspace, source, columns);
  }
}

/** A tabled law on an interval. It keeps the whole law, whose formula a further cut may need. */
export class TabledWindow extends Truncated {
  readonly logMass: number;

  /** @param tabled the whole law's own table on the interval */
  constructor(
    readonly whole: Distribution,
    readonly interval: Interval,
    { law, logMass }: Part,
    private readonly tabled: Distribution | undefined,
    private readonly conditional: Conditional,
  ) {
    super(law, { dist: whole, min: interval[0], max: interval[1] });
    this.logMass = logMass;
  }

  /** Whether all the mass lies where the whole law's table has none. */
  get isPastTable(): boolean {
    return this.tabled === undefined;
  }

  override get mean(): number {
    return this.conditional.moments?.(1) ?? this.law.mean;
  }

  override get variance(): number {
    return this.conditional.moments?.(2) ?? this.law.variance;
  }

  override get sampler(): Distribution {
    const { tabled, law } = this;
    const { keepsDraws, isMultimodal } = this.conditional;
    if (!tabled || !keepsDraws) return law;
    return isMultimodal && tabled instanceof Window && tabled.needsOneMode ? law : tabled;
  }
}
