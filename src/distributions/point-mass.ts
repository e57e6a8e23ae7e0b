import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import { fillBlock } from '../engine/transfer.js';
import type { Interval } from '../rng/sampler.js';
import { certainty } from '../special/probability.js';
import type { Distribution, Listing } from './distribution.js';
import { KernelDistribution } from './kernel-distribution.js';

/**
 * What a family becomes at the edge of its parameters, as the normal does with sd 0. It follows R: a
 * continuous family's density is infinite at the point, and a draw takes nothing from the stream.
 */
export class PointMass extends KernelDistribution {
  /**
   * @param of the family at those parameters, asked only to describe itself
   * @param ends the quantiles of 0 and 1, which in R are mostly the ends of the family's usual support
   */
  constructor(
    private readonly of: Distribution,
    private readonly point: number,
    private readonly ends: Interval = of.support,
  ) {
    super();
  }

  get family(): string {
    return this.of.family;
  }

  get parameters(): object {
    return this.of.parameters;
  }

  get mean(): number {
    return this.point;
  }

  get variance(): number {
    return 0;
  }

  override get isSmooth(): boolean {
    return this.of.isSmooth;
  }

  override get listing(): Listing | undefined {
    return this.of.listing;
  }

  get support(): Interval {
    return [this.point, this.point];
  }

  override get discrete(): boolean {
    return this.of.discrete;
  }

  protected override get extremeQuantiles(): Interval {
    return this.ends;
  }

  protected innerDensity(_x: number, log: boolean): number {
    return this.discrete ? certainty(true, log) : Infinity;
  }

  protected innerTail(_x: number, lower: boolean, log: boolean): number {
    return certainty(lower, log);
  }

  protected innerQuantile(): number {
    return this.point;
  }

  fillBlock(_stream: Stream, out: Block, count: number): void {
    fillBlock(out, this.point, count);
  }
}
