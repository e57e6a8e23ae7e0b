import { CountingDistribution } from '../distributions/counting.js';
import { Distribution } from '../distributions/distribution.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import { firstWhere } from '../numerics/bisection.js';
import { logAdd } from '../numerics/quadrature.js';
import type { Interval, Step } from '../rng/sampler.js';
import { certainty, logOneMinusExp } from '../special/probability.js';
import { toProbabilities } from '../validation/weights.js';
import { MixtureSampler } from './mixture-sampler.js';
import { hasReached } from './window.js';

function isPoint({ support }: Distribution): boolean {
  return support[0] === support[1];
}

/** A tail that steps at the very values, where a counting family's steps 1e-7 early to forgive rounding. */
export function strictTail(law: Distribution, x: number, lower: boolean, log: boolean): number {
  return law.tailAt(law instanceof CountingDistribution ? Math.floor(x) : x, lower, log);
}

/** A mixture of laws that all have a cdf. */
export class MixtureDistribution extends Distribution {
  /** The components that have weight. */
  readonly laws: readonly Distribution[];
  readonly logShares: readonly number[];
  private readonly shares: Float64Array;
  readonly sampler: MixtureSampler;
  private readonly range: Interval;
  private readonly kind: 'discrete' | 'continuous' | 'mixed';

  /** @param logShares the weights over their sum as logarithms, where a weight may have underflowed */
  constructor(components: readonly Distribution[], weights: Float64Array, logShares?: readonly number[]) {
    super();
    const counts = (_: unknown, i: number): boolean => logShares !== undefined || weights[i] > 0;
    const laws = components.filter(counts);
    const kept = weights.filter(counts);
    this.laws = laws;
    this.shares = toProbabilities(kept);
    const top = kept.reduce((best, weight, i) => (weight > kept[best] ? i : best), 0);
    this.logShares =
      logShares ??
      Array.from(this.shares, (share, i) =>
        share > 1e-300
          ? math.log(share)
          : math.log(kept[i]) - math.log(kept[top]) + math.log(this.shares[top]),
      );
    this.sampler = new MixtureSampler(components, weights);
    this.range = [
      laws.reduce((low, law) => Math.min(low, law.support[0]), Infinity),
      laws.reduce((high, law) => Math.max(high, law.support[1]), -Infinity),
    ];
    if (laws.every((law) => law.discrete || isPoint(law))) this.kind = 'discrete';
    else this.kind = laws.every((law) => law.continuousRange && !isPoint(law)) ? 'continuous' : 'mixed';
  }

  get family(): string {
    return 'mixture';
  }

  get parameters(): object {
    return this.sampler.parameters;
  }

  get support(): Interval {
    return this.range;
  }

  override get discrete(): boolean {
    return this.kind === 'discrete';
  }

  override get continuousRange(): Interval | undefined {
    return this.kind === 'continuous' ? this.range : undefined;
  }

  /** The weighted mean of `f`. An infinite term counts however small its weight. */
  private average(f: (law: Distribution) => number): number {
    let sum = 0;
    for (let i = 0; i < this.laws.length; i++) {
      const term = f(this.laws[i]);
      sum += Number.isFinite(term) ? this.shares[i] * term : term;
    }
    return sum;
  }

  private logAverage(logF: (law: Distribution) => number): number {
    return this.laws.reduce((sum, law, i) => logAdd(sum, this.logShares[i] + logF(law)), -Infinity);
  }

  get mean(): number {
    return this.average((law) => law.mean);
  }

  get variance(): number {
    const within = this.average((law) => law.variance);
    if (!Number.isFinite(within)) return within;
    const { mean } = this;
    return within + this.average((law) => (law.mean - mean) * (law.mean - mean));
  }

  override densityAt(x: number, log: boolean): number {
    if (this.kind !== 'mixed') return super.densityAt(x, log);
    throw new TypeError('pdf: a mixture of discrete and continuous components has no density. Use its cdf.');
  }

  protected innerDensity(x: number, log: boolean): number {
    const density = (law: Distribution): number =>
      isPoint(law) ? certainty(x === law.support[0], log) : law.densityAt(x, log);
    return log ? this.logAverage(density) : this.average(density);
  }

  override tailAt(x: number, lower: boolean, log: boolean): number {
    // The least value may have probability though the law is not discrete.
    const isLeast = x === this.range[0] && x < this.range[1];
    return isLeast ? this.innerTail(x, lower, log) : super.tailAt(x, lower, log);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    if (!log)
      return Math.min(
        1,
        this.average((law) => strictTail(law, x, lower, false)),
      );
    const tail = this.logAverage((law) => strictTail(law, x, lower, true));
    return tail < -0.1 ? tail : logOneMinusExp(this.logAverage((law) => strictTail(law, x, !lower, true)));
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    // Near 1 a tail is flat to rounding, while the other still has all its digits.
    const flips = this.kind === 'continuous' && !log && p > 0.5;
    const level = flips ? 1 - p : p;
    return firstWhere((x) => hasReached(this, x, level, lower !== flips, log), ...this.range);
  }

  open(workspace: Workspace, source: Source, columns: readonly Block[]): Step {
    return this.sampler.open(workspace, source, columns);
  }
}
