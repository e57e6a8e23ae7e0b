import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import { fillBlock } from '../engine/transfer.js';
import type { Workspace } from '../engine/workspace.js';
import { checkPart, type Draw, type Recipe, Sampler, type Step } from '../rng/sampler.js';
import { type Constraint, checkNoMoreOptions, checkNumber, type Ignored } from '../validation/arguments.js';

/** One value takes seconds at the limit. */
const TERMS: Constraint = {
  allowed: 'a whole number from 0 to 10^9',
  holds: (k) => Number.isInteger(k) && k >= 0 && k <= 1e9,
};

type Moment = number | undefined | readonly Moment[];
type MomentName = 'mean' | 'variance' | 'covariance';

/** A sampler of sums, with the moments that its term has. */
export type Sum<Term extends Sampler> = Sampler<Term extends Sampler<infer Value> ? Value : Draw> & {
  readonly [Name in 'mean' | 'variance' | 'covariance']: Term extends Record<Name, infer Value>
    ? Value
    : undefined;
};

/** An estimator that mirrors or stratifies the terms holds a block for each. */
const MOST_PARTS = 1000;

/** @internal */
export class SumSampler extends Sampler {
  constructor(
    private readonly term: Sampler & Partial<Record<MomentName, Moment>>,
    private readonly k: number,
  ) {
    super();
  }

  get family(): string {
    return 'sumOf';
  }

  get parameters(): object {
    return { dist: this.term, k: this.k };
  }

  override get dimension(): number {
    return this.term.dimension;
  }

  override get isVector(): boolean {
    return this.term.isVector;
  }

  get mean(): Moment {
    return this.timesK(this.term.mean);
  }

  get variance(): Moment {
    return this.timesK(this.term.variance);
  }

  get covariance(): Moment {
    return this.timesK(this.term.covariance);
  }

  private timesK(moment: Moment): Moment {
    if (typeof moment === 'number') return this.k === 0 ? 0 : this.k * moment;
    return moment?.map((entry) => this.timesK(entry));
  }

  override get recipe(): Recipe | undefined {
    if (this.k > MOST_PARTS) return undefined;
    return {
      parts: new Array(this.k).fill(this.term),
      bind: (_, terms, columns) => (count) => {
        for (const column of columns) fillBlock(column, 0, count);
        for (let i = 0; i < terms.length; i++)
          kernel.addRuns(columns[i % columns.length], terms[i], count, 1);
      },
    };
  }

  open(workspace: Workspace, source: Source, columns: readonly Block[]): Step {
    const terms = workspace.columns(columns.length);
    const draw = this.term.open(workspace, source, terms);
    return (count) => {
      for (const column of columns) fillBlock(column, 0, count);
      // A short request draws several terms of each sum at once, so that its blocks are full too.
      const most = Math.floor(BLOCK / count);
      for (let left = this.k; left > 0; left -= most) {
        const runs = Math.min(left, most);
        draw(runs * count);
        for (let j = 0; j < columns.length; j++) kernel.addRuns(columns[j], terms[j], count, runs);
      }
    };
  }
}

/**
 * The sum of `k` independent draws of `dist`, coordinate by coordinate, in constant memory.
 *
 * @example
 * rng.sample(sumOf(exponential({ rate: 0.2 }), 3), 1000);
 */
export function sumOf<Term extends Sampler>(dist: Term, k: number, extra?: Ignored): Sum<Term> {
  checkNoMoreOptions('sumOf', extra, 'It takes none.');
  const sum = new SumSampler(checkPart('sumOf', 'dist', dist), checkNumber('sumOf', 'k', k, TERMS));
  return sum as Sampler as Sum<Term>;
}
