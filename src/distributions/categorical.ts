import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import { AliasTable, checkAliasSize } from '../rng/alias.js';
import type { Interval } from '../rng/sampler.js';
import { certainty } from '../special/probability.js';
import { checkEach, checkOptions, FINITE, type Ignored, invalid } from '../validation/arguments.js';
import { checkWeights, toProbabilities, totalWeight } from '../validation/weights.js';
import type { Distribution, Listing } from './distribution.js';
import { FUZZ, firstReaching, shareOf } from './finite-law.js';
import { KernelDistribution } from './kernel-distribution.js';
import { PointMass } from './point-mass.js';

/** The options of {@link categorical}. */
export interface CategoricalOptions {
  /** In any unit: they need not sum to 1. */
  readonly weights: ArrayLike<number>;
  /** One for each weight, in any order and with any repeats; default 0, 1, 2, ... */
  readonly values?: ArrayLike<number>;
}

const KEYS = ['weights', 'values'];

/** Entry i is the sum of the masses before the i-th, compensated as by Kahan (1965). */
function runningSums(masses: readonly number[]): Float64Array {
  const sums = new Float64Array(masses.length + 1);
  let excess = 0;
  masses.forEach((mass, i) => {
    sums[i + 1] = sums[i] + Math.max(0, mass - excess);
    excess += sums[i + 1] - sums[i] - mass;
  });
  return sums;
}

/** The distinct values that have weight, in order. Each tail is summed from its own end. */
class Atoms {
  readonly points: number[] = [];
  private readonly masses: number[] = [];
  private readonly before: Float64Array;
  private readonly onwards: Float64Array;
  private readonly total: number;

  constructor(weights: Float64Array, values: Float64Array) {
    const { points, masses } = this;
    const { scale, total } = totalWeight(weights);
    const order = Array.from(weights.keys()).filter((i) => weights[i] > 0);
    for (const i of order.sort((a, b) => values[a] - values[b])) {
      if (values[i] !== points.at(-1)) masses[points.push(values[i]) - 1] = 0;
      masses[masses.length - 1] += scale * weights[i];
    }
    this.total = total;
    this.before = runningSums(masses);
    this.onwards = runningSums([...masses].reverse()).reverse();
  }

  /** The place of the last point at or below x, which is in the support. */
  placeOf(x: number): number {
    const { points } = this;
    return firstReaching([0, points.length - 1], (k) => +(points[k + 1] > x), 1, true, 0);
  }

  probability(k: number, log: boolean): number {
    return shareOf(this.masses[k], this.before[k] + this.onwards[k + 1], this.total, log);
  }

  tail(k: number, lower: boolean, log: boolean): number {
    const below = this.before[k + 1];
    const above = this.onwards[k + 1];
    return lower ? shareOf(below, above, this.total, log) : shareOf(above, below, this.total, log);
  }
}

class Categorical extends KernelDistribution {
  private readonly ends: Interval;
  private table: AliasTable | undefined = undefined;
  private sorted: Atoms | undefined = undefined;

  constructor(
    private readonly weights: Float64Array,
    private readonly values: Float64Array,
  ) {
    super();
    let [low, high] = [Infinity, -Infinity];
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] === 0) continue;
      low = Math.min(low, values[i]);
      high = Math.max(high, values[i]);
    }
    this.ends = Object.freeze([low, high] as const);
  }

  get family(): string {
    return 'categorical';
  }

  get parameters(): CategoricalOptions {
    return { weights: Array.from(this.weights), values: Array.from(this.values) };
  }

  override get listing(): Listing {
    return { values: this.values, weights: this.weights };
  }

  override get discrete(): boolean {
    return true;
  }

  get mean(): number {
    const mean = this.sumOver((p, x) => p * x);
    return Math.min(this.ends[1], Math.max(this.ends[0], mean));
  }

  get variance(): number {
    // Halves cannot overflow when subtracted. The second term takes out the rounding of the mean.
    const centre = this.mean / 2;
    const drift = this.sumOver((p, x) => p * (x / 2 - centre));
    return 4 * this.sumOver((p, x) => p * (x / 2 - centre - drift) * (x / 2 - centre - drift));
  }

  get support(): Interval {
    return this.ends;
  }

  private sumOver(term: (probability: number, value: number) => number): number {
    return toProbabilities(this.weights).reduce((sum, p, i) => sum + term(p, this.values[i]), 0);
  }

  private get atoms(): Atoms {
    this.sorted ??= new Atoms(this.weights, this.values);
    return this.sorted;
  }

  private get alias(): AliasTable {
    this.table ??= new AliasTable(this.weights, this.values);
    return this.table;
  }

  protected innerDensity(x: number, log: boolean): number {
    const k = this.atoms.placeOf(x);
    return this.atoms.points[k] === x ? this.atoms.probability(k, log) : certainty(false, log);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    return this.atoms.tail(this.atoms.placeOf(x), lower, log);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    const { atoms } = this;
    return atoms.points[
      firstReaching([0, atoms.points.length - 1], (k) => atoms.tail(k, lower, log), p, lower, FUZZ)
    ];
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    this.alias.fillBlock(stream, out, count);
  }

  override drawFrom(source: Source): number {
    return this.alias.draw(source.handle());
  }
}

/**
 * Numbers drawn in proportion to their weights, in constant time from a table that the first draw builds.
 * A zero weight is never drawn. For items that are not numbers, use `rng.choice`.
 *
 * @example
 * rng.sample(categorical({ weights: [1, 2, 7], values: [-1, 0, 10] }), 1000);
 */
export function categorical(options: CategoricalOptions, extra?: Ignored): Distribution {
  checkOptions('categorical', options, KEYS, extra);
  const weights = checkWeights('categorical', 'weights', options.weights);
  checkAliasSize('categorical', weights);
  const values =
    options.values === undefined
      ? weights.map((_, i) => i)
      : checkEach('categorical', 'values', options.values, FINITE);
  if (values.length !== weights.length) {
    throw invalid(
      RangeError,
      'categorical',
      'the length of values',
      `${weights.length}, as for weights`,
      values.length,
    );
  }
  const dist = new Categorical(weights, values);
  return dist.support[0] === dist.support[1] ? new PointMass(dist, dist.support[0]) : dist;
}
