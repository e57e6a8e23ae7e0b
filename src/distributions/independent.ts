// A family with an array for some of its parameters.
import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import { fillDoubles, openColumns, type Rows } from '../rng/rows.js';
import type { Interval, Recipe, Step } from '../rng/sampler.js';
import { checkNumber, invalid } from '../validation/arguments.js';
import { Column } from './column.js';
import type { Distribution } from './distribution.js';
import { type Drawing, drawingOf } from './drawing.js';
import type { Form } from './form.js';
import { Multivariate } from './multivariate.js';
import { Range } from './ranges.js';

/** A matrix with more rows than this would not fit in memory. */
const LARGEST_COVARIANCE = 10_000;

/** Independent values of one family, each with its own parameters. One draw is an array of them all. */
export class Independent<Parameters extends object = object> extends Multivariate {
  private readonly drawing: Drawing;
  private readonly scalars: readonly number[];
  /** For each parameter that is an array. */
  private readonly columns: readonly (Column | undefined)[];
  private parts: readonly Distribution[] | undefined = undefined;

  /**
   * @param given each parameter of the form. The arrays are checked and copied in one pass.
   * @internal
   */
  constructor(
    /** @internal */
    readonly form: Form,
    given: readonly (number | Float64Array)[],
    private readonly length: number,
  ) {
    super();
    let varying = 0;
    for (let i = 0; i < given.length; i++) if (typeof given[i] !== 'number') varying |= 1 << i;
    this.drawing = drawingOf(form, varying);
    this.scalars = given.map((value) => (typeof value === 'number' ? value : 0));
    this.columns = given.map((value) => (typeof value === 'number' ? undefined : new Column(length)));
    this.drawing.setScalars(this.scalars);
    for (let start = 0; start < length; start += BLOCK)
      this.admit(given, start, Math.min(BLOCK, length - start));
  }

  get family(): string {
    return this.form.family.name;
  }

  get parameters(): Parameters {
    const copies = this.columns.map((column, i) => column?.toArray() ?? this.scalars[i]);
    return Object.fromEntries(this.form.names.map((name, i) => [name, copies[i]])) as Parameters;
  }

  override get dimension(): number {
    return this.length;
  }

  override get discrete(): boolean {
    return this.form.family.isDiscrete === true;
  }

  /** The mean of each value. */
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
  override coordinateRange(index: number): Interval | undefined {
    return this.lawAt(index).continuousRange;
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
  override openFlat(_workspace: Workspace, source: Source): Rows {
    const { drawing } = this;
    let start = 0;
    return {
      block: drawing.out,
      step: (count) => {
        this.load(start, count);
        drawing.draw(source.handle(), count);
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
    const { parts } = this.recipe;
    let sum = 0;
    for (let i = 0; i < parts.length; i++) {
      const term = (parts[i] as Distribution).densityAt(point[i], true);
      // A point outside the support has no density, even if another of its values has an infinite one.
      if (term === -Infinity) return term;
      sum += term;
    }
    return sum;
  }

  private valuesAt(index: number): number[] {
    return this.columns.map((column, i) => column?.at(index) ?? this.scalars[i]);
  }

  private lawAt(index: number): Distribution {
    return this.form.family.create(this.form.byName(this.valuesAt(index)));
  }

  private each<Result>(read: (law: Distribution) => Result): Result[] {
    return Array.from({ length: this.length }, (_, i) => read(this.lawAt(i)));
  }

  private admit(given: readonly (number | Float64Array)[], start: number, count: number): void {
    const { drawing, columns } = this;
    for (let i = 0; i < columns.length; i++)
      columns[i]?.take(given[i] as Float64Array, drawing.inputs[i], start, count);
    if (!drawing.areValid(count)) for (let index = start; index < start + count; index++) this.check(index);
  }

  private load(start: number, count: number): void {
    const { drawing, columns } = this;
    drawing.setScalars(this.scalars);
    for (let i = 0; i < columns.length; i++) columns[i]?.writeTo(drawing.inputs[i], start, count);
  }

  private check(index: number): void {
    const { form } = this;
    const fault = form.faultOf(this.valuesAt(index));
    if (!fault) return;
    const place = form.names.indexOf(fault.name);
    if (this.columns[place]) throw form.error(fault, `[${index}]`);
    throw form.error(fault, form.parameters[place].range.holds(fault.value) ? `, at index ${index},` : '');
  }
}
