// A machine that steps through one run. Its values are numbers where it knows them, and a U where it does not.
import { NUMBERS } from '../../formula/numbers.js';
import type { Operation } from '../../formula/tree.js';
import { medianOf } from '../../numerics/selection.js';
import { MOST_ELEMENTS, MOST_WORK_TO_BUILD } from '../limits.js';
import {
  elementsIn,
  fault,
  Input,
  mistake,
  type Name,
  type Place,
  rankOfSize,
  type Size,
  type Table,
  type Target,
  type Variable,
} from '../syntax/tree.js';
import { describeShape, describeSize, shapeOf } from './arrays.js';
import { type Cell, Cells, isSet, Journal, MAYBE } from './cells.js';
import {
  type Check,
  Elements,
  type Machine,
  passes,
  type Shape,
  type Temporary,
  type Value,
} from './machine.js';

export function elementName(name: string, size: Size | undefined, i: number, j: number): string {
  return !size ? name : size.columns === undefined ? `${name}[${i}]` : `${name}[${i},${j}]`;
}

export abstract class Stepper<U> implements Machine<number | U> {
  readonly variables = new Map<Variable, Cells<number | U>>();
  readonly journal = new Journal<number | U>();
  /** Above 0 where a run may never get. An error in a value is then left to the run. */
  uncertainty = 0;
  /** Operations so far. */
  work = 0;
  /** The statement that is running. */
  place: Place | undefined = undefined;

  /** An operation with some argument that is not a number. */
  protected abstract applyUnknown(op: Operation, args: readonly (number | U)[]): number | U;
  protected abstract callUnknown(f: (...args: number[]) => number, args: readonly (number | U)[]): number | U;
  protected abstract medianUnknown(values: readonly (number | U)[], place: Place): number | U;
  protected abstract requireUnknown(check: Check<number | U>): void;
  /** Stands for what cannot be told: an element at an index that is not known, say. */
  protected abstract anything(what: 'index' | 'length' | 'input' | 'unreached'): number | U;
  /** Hears of a read that depends on an array's size, or that may find no value. */
  protected abstract noteRead(
    name: Name,
    cells: Cells<number | U>,
    kind: 'whole' | 'anywhere' | 'unset',
  ): void;

  constant(value: number): number {
    return value;
  }

  known(value: number | U): number | undefined {
    return typeof value === 'number' ? value : undefined;
  }

  apply(op: Operation, ...args: (number | U)[]): number | U {
    this.work++;
    const { 0: a, 1: b = 0, 2: c = 0 } = args;
    if (typeof a === 'number') {
      if (op === 'ifelse') return Number.isNaN(a) ? a : a ? b : c;
      if (typeof b === 'number' && typeof c === 'number') return NUMBERS.apply(op, a, b, c);
    }
    return this.applyUnknown(op, args);
  }

  call(f: (...args: number[]) => number, args: readonly (number | U)[]): number | U {
    this.work += 20;
    return args.every((arg) => typeof arg === 'number')
      ? f(...(args as number[]))
      : this.callUnknown(f, args);
  }

  median(array: Elements<number | U>, place: Place): number | U {
    const length = this.known(array.length);
    if (length === undefined) return this.anything('length');
    const values = Array.from({ length }, (_, i) => array.at(i + 1, i + 1));
    return values.every((value) => typeof value === 'number')
      ? medianOf(Float64Array.from(values as number[]))
      : this.medianUnknown(values, place);
  }

  spend(work: number): void {
    this.work += work;
    this.foresee(0, this.place as Place);
  }

  /** Refuses a model that will take too long to build, with this much more work to come. */
  foresee(work: number, place: Place): void {
    if (this.work + work > MOST_WORK_TO_BUILD)
      throw fault(
        place,
        `the model is too large: working out its lengths and constants takes over ${MOST_WORK_TO_BUILD} operations. Move what is the same in every turn out of the loops, or pass it in params.`,
      );
  }

  fold(
    count: number | U,
    initial: readonly (number | U)[],
    body: (i: number | U, values: readonly (number | U)[]) => readonly (number | U)[],
  ): readonly (number | U)[] {
    if (typeof count !== 'number' || !(count <= MOST_ELEMENTS)) {
      const any = this.anything('length');
      return this.guarded(any, () =>
        body(
          any,
          initial.map(() => any),
        ),
      ).map(() => any);
    }
    this.spend(count);
    let values = initial;
    for (let i = 1; i <= count; i++) values = body(i, values);
    return values;
  }

  guarded<Result>(test: number | U, body: () => Result): Result {
    if (typeof test === 'number' && test) return body();
    this.uncertainty++;
    const result = body();
    this.uncertainty--;
    return result;
  }

  require(check: Check<number | U>): void {
    const { value, shown = [] } = check;
    if (typeof value !== 'number') this.requireUnknown(check);
    else if (passes(check, value)) return;
    else if (this.uncertainty > 0 || !shown.every((own) => typeof own === 'number'))
      this.requireUnknown(check);
    else throw fault(check.place, check.describe(value, shown as number[]));
  }

  table(table: Table): Elements<number | U> {
    const { values, columns } = table;
    return new Elements<number | U>(
      shapeOf(this, table),
      (i, j) => {
        if (typeof i !== 'number' || (columns !== undefined && typeof j !== 'number'))
          return this.anything('index');
        return (
          values[columns === undefined ? i - 1 : (i - 1) * columns + (j as number) - 1] ??
          this.anything('unreached')
        );
      },
      true,
    );
  }

  temporary(size: Size, place: Place): Temporary<number | U> {
    if (elementsIn(size) > MOST_ELEMENTS)
      throw fault(place, `an array has at most ${MOST_ELEMENTS} elements; this is ${describeSize(size)}.`);
    const { columns } = size;
    const values: (number | U)[] = [];
    const placeOf = (i: number | U, j: number | U): number | undefined => {
      if (typeof i !== 'number') return undefined;
      return columns === undefined ? i - 1 : typeof j === 'number' ? (i - 1) * columns + j - 1 : undefined;
    };
    return {
      set: (i, j, value) => {
        const at = placeOf(i, j);
        if (at !== undefined) values[at] = value;
      },
      at: (i, j) => {
        const at = placeOf(i, j);
        return at === undefined
          ? this.anything('index')
          : at in values
            ? values[at]
            : this.anything('unreached');
      },
    };
  }

  /** The variable's cells, made from its first value if it has one. */
  cellsOf(variable: Variable): Cells<number | U> | undefined {
    const { given } = variable;
    if (given === undefined || this.variables.has(variable)) return this.variables.get(variable);
    const size = typeof given === 'number' ? undefined : given instanceof Input ? given.size : given;
    const cells = this.start(variable, size);
    let k = 0;
    cells.forEach((_, i, j) => {
      cells.rowOf(i)[cells.placeInRow(i, j)] =
        typeof given === 'number'
          ? given
          : given instanceof Input
            ? this.anything('input')
            : given.values[k++];
    });
    cells.filled = cells.count;
    return cells;
  }

  private start(variable: Variable, size: Size | undefined, origin?: Target): Cells<number | U> {
    const cells = new Cells<number | U>(rankOfSize(size), origin);
    cells.length = size?.length ?? 0;
    cells.columns = size?.columns ?? 0;
    this.variables.set(variable, cells);
    return cells;
  }

  rankOf(variable: Variable): number {
    const { given } = variable;
    return (
      this.variables.get(variable)?.rank ??
      rankOfSize(given instanceof Input ? given.size : typeof given === 'object' ? given : undefined)
    );
  }

  read(name: Name, isWhole: boolean): Value<number | U> {
    const { variable } = name;
    const { given } = variable;
    if (given !== undefined && !(given instanceof Input) && !this.variables.has(variable))
      return typeof given === 'number' ? given : this.table(given);
    const cells = this.cellsOf(variable);
    const size = cells?.size;
    if (!cells || !size) return this.valueIn(cells?.at(1, 1), name, variable.name);
    if (isWhole) this.noteRead(name, cells, 'whole');
    return new Elements<number | U>(
      shapeOf(this, size),
      (i, j) => {
        if (typeof i !== 'number' || (cells.rank === 2 && typeof j !== 'number')) {
          this.noteRead(name, cells, 'anywhere');
          return this.anything('index');
        }
        const cell = cells.at(i, j as number);
        if (isSet(cell) || this.uncertainty === 0)
          return this.valueIn(
            cell,
            name,
            isSet(cell) ? '' : elementName(variable.name, size, i, j as number),
          );
        this.noteRead(name, cells, 'unset');
        return this.anything('unreached');
      },
      true,
    );
  }

  private valueIn(cell: Cell<number | U>, { place }: Name, name: string): number | U {
    if (isSet(cell)) return cell;
    const reason =
      cell === MAYBE
        ? 'may have no value here, as a branch or a loop that sets it may not run'
        : 'has no value here';
    throw mistake(place, `${name} ${reason}. Give it a value first.`);
  }

  extent({ variable, place }: Target): { size: Size | undefined; grows: boolean } {
    const cells = this.cellsOf(variable);
    const { name } = variable;
    if (cells?.rank === 0)
      throw mistake(
        place,
        `${name} is a single number, and takes no index. To declare an array write ${name}[1:n] = 0.`,
      );
    return { size: cells?.size, grows: true };
  }

  declare(target: Target, shape: Shape<number | U> | undefined): void {
    const { variable, place } = target;
    const cells = this.cellsOf(variable);
    const length = shape && this.known(shape.length);
    if (!cells) {
      if (shape && length === undefined)
        throw mistake(place, `the length of ${variable.name} must be known when the model is built.`);
      this.start(variable, shape && { length: length as number, columns: shape.columns });
      return;
    }
    const { size } = cells;
    if (
      !size === !shape &&
      size?.columns === shape?.columns &&
      (length === undefined || length === size?.length)
    )
      return;
    const was = size ? describeSize(size) : 'a single number';
    const fix = size && !shape ? ` To set every element write ${variable.name}[] on the left.` : '';
    throw mistake(
      place,
      `${variable.name} is ${was}, and inside a loop or a branch it cannot become ${describeShape(this, shape)}.${fix}`,
    );
  }

  write(target: Target, indices: readonly (number | U)[], value: number | U): void {
    const { variable, place } = target;
    const { 0: i = 1, 1: j = 1 } = indices;
    const cells =
      this.cellsOf(variable) ??
      this.start(variable, { length: 0, columns: indices.length > 1 ? 0 : undefined }, target);
    if (typeof i !== 'number' || typeof j !== 'number') {
      this.anything('index');
      if (cells.origin === target && cells.count <= 1)
        throw mistake(
          place,
          `the length of ${variable.name} must be known when the model is built. Declare it first: ${variable.name}[1:n] = 0. For a random number of terms, add them up in a loop.`,
        );
      this.forget(cells);
      return;
    }
    // A bad index that got past its check is in a place that no run may reach.
    if (!(Number.isInteger(i) && Number.isInteger(j) && i >= 1 && j >= 1)) return;
    if (cells.rank > 0) cells.length = Math.max(cells.length, i);
    if (cells.rank > 1) cells.columns = Math.max(cells.columns, j);
    if (cells.count > MOST_ELEMENTS)
      throw fault(
        place,
        `an array has at most ${MOST_ELEMENTS} elements; ${variable.name} is ${describeSize(cells.size as Size)}.`,
      );
    this.work += 2;
    this.journal.write(cells, cells.rowOf(i), cells.placeInRow(i, j), value);
  }

  /** Gives up what is known of a variable's values. */
  forget(cells: Cells<number | U>): void {
    cells.takeNumbers((row, place) => {
      this.work++;
      this.journal.write(cells, row, place, this.anything('index'));
    });
  }

  /** An array or a number that is wholly known. */
  settle(value: Value<number | U>): number | Table {
    if (!(value instanceof Elements)) return value as number;
    const { columns } = value;
    const length = value.length as number;
    const values = new Float64Array(length * (columns ?? 1));
    this.spend(values.length);
    for (let i = 1, k = 0; i <= length; i++)
      for (let j = 1; j <= (columns ?? 1); j++) values[k++] = value.at(i, j) as number;
    return { values, length, columns };
  }
}
