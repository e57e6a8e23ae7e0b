import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';
import type { Stream } from '../engine/source.js';
import { type Drawing, drawingOf } from './drawing.js';
import type { Family, Values } from './family.js';
import { formOf } from './form.js';
import { KernelDistribution } from './kernel-distribution.js';

/** The draws of one law of a family. Nothing is compiled before the first. */
export class DescribedDraws {
  private drawing: Drawing | undefined = undefined;
  private inOrder: readonly number[] = [];

  constructor(
    private readonly descriptor: Family,
    private readonly values: object,
  ) {}

  fill(stream: Stream, out: Block, count: number): void {
    if (!this.drawing) {
      const form = formOf(this.descriptor, this.values);
      this.drawing = drawingOf(form, 0);
      this.inOrder = form.names.map((name) => (this.values as Values)[name]);
    }
    this.drawing.setScalars(this.inOrder);
    this.drawing.draw(stream, count);
    kernel.copyBlock(out, this.drawing.out, count);
  }
}

/** A law that draws as its descriptor says, so a subclass supplies only its moments and its d, p and q functions. */
export abstract class DescribedDistribution<Parameters extends object> extends KernelDistribution {
  private draws: DescribedDraws | undefined = undefined;

  constructor(
    private readonly descriptor: Family,
    /** @internal */
    protected readonly values: Parameters,
  ) {
    super();
  }

  get family(): string {
    return this.descriptor.name;
  }

  get parameters(): Parameters {
    return { ...this.values };
  }

  override get discrete(): boolean {
    return this.descriptor.isDiscrete === true;
  }

  /** @internal */
  fillBlock(stream: Stream, out: Block, count: number): void {
    this.draws ??= new DescribedDraws(this.descriptor, this.values);
    this.draws.fill(stream, out, count);
  }
}
