// A family with an array for some of its parameters.
import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import { writeBlock } from '../engine/transfer.js';
import type { Workspace } from '../engine/workspace.js';
import { fillDoubles, openColumns, type Rows } from '../rng/rows.js';
import type { Recipe, Step } from '../rng/sampler.js';
import { checkNumber, invalid } from '../validation/arguments.js';
import type { Distribution } from './distribution.js';
import { type Drawing, drawingOf } from './drawing.js';
import type { Fault, Form } from './form.js';
import { Multivariate } from './multivariate.js';
import { Range } from './ranges.js';

/** A matrix with more rows than this would not fit in memory. */
const LARGEST_COVARIANCE = 10_000;

/** Writes `count` values of an array that repeats without end, from `start` on. */
function writeCycle(block: Block, values: Float64Array, start: number, count: number): void {
  const head = Math.min(count, values.length - start);
  writeBlock(block, head === values.length ? values : values.subarray(start, start + head));
  if (head === count) return;
  const period = Math.min(count, values.length);
  writeBlock(block, values.subarray(0, period - head), head);
  kernel.repeatBlock(block, period, count);
}

/** Independent values of one family, each with its own parameters. One draw is an array of them all. */
export class Independent<Parameters extends object = object> extends Multivariate {
  private readonly drawing: Drawing;
  private readonly scalars: readonly number[];
  private parts: readonly Distribution[] | undefined = undefined;

  /** @internal */
  constructor(
    /** @internal */
    readonly form: Form,
    private readonly values: readonly (number | Float64Array)[],
    private readonly length: number,
  ) {
    super();
    let varying = 0;
    for (const [i, value] of values.entries()) if (typeof value !== 'number') varying |= 1 << i;
    this.drawing = drawingOf(form, varying);
    this.scalars = values.map((value) => (typeof value === 'number' ? value : 0));
    for (let start = 0; start < length; start += BLOCK) {
      const count = Math.min(BLOCK, length - start);
      this.load(start, count);
      const place = this.drawing.findInvalid(count);
      if (place >= 0) this.refuse(start + place);
    }
  }

  get family(): string {
    return this.form.family.name;
  }

  get parameters(): Parameters {
    const copies = this.values.map((value) => (typeof value === 'number' ? value : Array.from(value)));
    return Object.fromEntries(this.form.names.map((name, i) => [name, copies[i]])) as Parameters;
  }

  override get dimension(): number {
    return this.length;
  }

  override get discrete(): boolean {
    return this.form.family.isDiscrete === true;
  }

  get mean(): number[] {
    return this.each((law) => law.mean);
  }

  override get variance(): number[] {
    return this.each((law) => law.variance);
  }

  get covariance(): number[][] {
    if (this.length > LARGEST_COVARIANCE) {
      const allowed = `at most ${LARGEST_COVARIANCE} for a covariance matrix (variance has its diagonal)`;
      throw invalid(RangeError, this.family, 'the number of values', allowed, this.length);
    }
    const { variance } = this;
    return variance.map((value, i) => variance.map((_, j) => (i === j ? value : 0)));
  }

  /** The law of one of the values, counted from 0. */
  at(index: number): Distribution {
    const last = this.length - 1;
    checkNumber('at', 'index', index, new Range(`a whole number from 0 to ${last}`, 0, last, true));
    return this.lawAt(index);
  }

  /** @internal */
  override get recipe(): Recipe {
    this.parts ??= this.each((law) => law);
    return {
      parts: this.parts,
      bind: (_, inputs, columns) => (count) => {
        for (let j = 0; j < columns.length; j++) kernel.copyBlock(columns[j], inputs[j], count);
      },
    };
  }

  /** @internal */
  override openFlat(workspace: Workspace, source: Source): Rows {
    const { drawing } = this;
    const block = workspace.block();
    let start = 0;
    return {
      block,
      step: (count) => {
        this.load(start, count);
        drawing.draw(source.handle(), count);
        kernel.copyBlock(block, drawing.out, count);
        start = (start + count) % this.length;
      },
    };
  }

  /** @internal */
  open(workspace: Workspace, source: Source, columns: readonly Block[]): Step {
    return openColumns(workspace, this.openFlat(workspace, source), columns);
  }

  /** @internal */
  override drawFrom(source: Source): Float64Array {
    const out = new Float64Array(this.length);
    fillDoubles(source, this, out);
    return out;
  }

  /** @internal */
  protected innerLogDensity(point: Float64Array): number {
    return this.recipe.parts.reduce(
      (sum, law, i) => sum + (law as Distribution).densityAt(point[i], true),
      0,
    );
  }

  private valuesAt(index: number): number[] {
    return this.values.map((value) => (typeof value === 'number' ? value : value[index]));
  }

  private lawAt(index: number): Distribution {
    return this.form.family.create(this.form.byName(this.valuesAt(index)));
  }

  private each<Result>(read: (law: Distribution) => Result): Result[] {
    return Array.from({ length: this.length }, (_, i) => read(this.lawAt(i)));
  }

  private load(start: number, count: number): void {
    const { drawing, values } = this;
    drawing.setScalars(this.scalars);
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (typeof value !== 'number') writeCycle(drawing.inputs[i], value, start, count);
    }
  }

  private refuse(index: number): never {
    const { form } = this;
    const fault = form.faultOf(this.valuesAt(index)) as Fault;
    const place = form.names.indexOf(fault.name);
    if (typeof this.values[place] !== 'number') throw form.error(fault, `[${index}]`);
    throw form.error(fault, form.parameters[place].range.holds(fault.value) ? `, at index ${index},` : '');
  }
}
