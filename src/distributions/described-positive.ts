import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import { DescribedDraws } from './described.js';
import type { Family } from './family.js';
import { PositiveFamily } from './positive-family.js';

/** A law on the positive numbers that draws as its descriptor says. */
export abstract class DescribedPositive<Parameters extends object> extends PositiveFamily {
  private readonly draws: DescribedDraws;

  constructor(
    private readonly descriptor: Family,
    /** @internal */
    protected readonly values: Parameters,
  ) {
    super();
    this.draws = new DescribedDraws(descriptor, values);
  }

  get family(): string {
    return this.descriptor.name;
  }

  get parameters(): Parameters {
    return { ...this.values };
  }

  /** @internal */
  fillBlock(stream: Stream, out: Block, count: number): void {
    this.draws.fill(stream, out, count);
  }
}
