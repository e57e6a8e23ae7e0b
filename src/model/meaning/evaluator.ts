// The value of an expression, on any machine.
import { type Builtin, FUNCTIONS } from '../../formula/builtins.js';
import { type Algebra, type Operation, smallPower } from '../../formula/tree.js';
import {
  type Expression,
  type FamilyCall,
  type Indexing,
  mistake,
  type Place,
  type Table,
} from '../syntax/tree.js';
import { OF_ARRAYS } from './array-functions.js';
import { asShape, describeShape, mapValues } from './arrays.js';
import { choice, requireTest } from './choice.js';
import { checkedParameters, curveOf, requireTogether } from './families.js';
import {
  type Axis,
  checkedIndex,
  checkedRange,
  isInside,
  type Range,
  requireLength,
  selectionOf,
} from './indexing.js';
import { Elements, type Machine, type Value } from './machine.js';

/** What is the same in every run. */
export interface Constants {
  isFixed(expression: Expression): boolean;
  /** The value of a fixed expression, where it has been worked out. */
  lookUp(expression: Expression): number | Table | undefined;
}

export class Evaluator<S> {
  constructor(
    readonly machine: Machine<S>,
    private readonly constants: Constants,
  ) {}

  value(expression: Expression): Value<S> {
    const { machine } = this;
    if (expression.kind === 'number') return machine.constant(expression.value);
    if (expression.kind === 'name') return machine.read(expression, true);
    const known = this.constants.lookUp(expression);
    if (known !== undefined)
      return typeof known === 'number' ? machine.constant(known) : machine.table(known);
    if (expression.kind === 'index') return this.picked(expression);
    if (expression.kind === 'family') return this.curve(expression);
    const { args, place } = expression;
    return expression.kind === 'apply'
      ? this.operation(expression.op, args, place)
      : this.call(expression.name, args, place);
  }

  isFixed(expression: Expression): boolean {
    return this.constants.isFixed(expression);
  }

  /** The numbers of an array that is the same in every run. */
  fixedTable(expression: Expression): Table | undefined {
    const known = this.constants.lookUp(expression);
    return typeof known === 'object' ? known : undefined;
  }

  /** @param what names the value, for an error */
  scalar(expression: Expression, what: string): S {
    const value = this.value(expression);
    if (!(value instanceof Elements)) return value;
    throw mistake(
      expression.place,
      `${what} must be a single number; got ${describeShape(this.machine, value)}.`,
    );
  }

  range(from: Expression, to: Expression): Range<S> {
    const ends = [from, to].map((end) => this.scalar(end, 'the end of a range'));
    return checkedRange(this.machine, ends, [from.place, to.place]);
  }

  /** The test of an `if` or a `while`. */
  test(expression: Expression): S {
    const value = this.scalar(expression, 'a test (any(x) and all(x) make one of an array)');
    return requireTest(this.machine, value, expression.place);
  }

  private operation(op: Operation, args: readonly Expression[], place: Place): Value<S> {
    const { machine } = this;
    if (op === 'ifelse' || op === 'and' || op === 'or') return choice(this, op, args, place);
    const values = args.map((arg) => this.value(arg));
    if (op !== 'pow' && !values.some(asShape)) return machine.apply(op, ...(values as S[]));
    // Whether a power is a product must not depend on how much a machine happens to know.
    const exponent =
      op === 'pow' && this.constants.isFixed(args[1]) && !asShape(values[1])
        ? machine.known(values[1] as S)
        : undefined;
    return mapValues(
      machine,
      values,
      place,
      (own) => smallPower(machine, own[0], exponent) ?? machine.apply(op, ...own),
    );
  }

  private call(name: string, args: readonly Expression[], place: Place): Value<S> {
    const { machine } = this;
    if (name === ':') {
      const range = this.range(args[0], args[1]);
      requireLength(machine, range.length, place);
      return range;
    }
    if (name === 'ifelse' || name === 'where') return this.operation('ifelse', args, place);
    if (name === 'pow' || name === 'power') return this.operation('pow', args, place);
    const values = args.map((arg) => this.value(arg));
    if (Object.hasOwn(OF_ARRAYS, name) && (args.length === 1 || !FUNCTIONS.has(name)))
      return OF_ARRAYS[name](machine, values, place);
    const mayKnow = this.constants.isFixed(args[args.length - 1]) && !asShape(values[args.length - 1]);
    const algebra: Algebra<S> = mayKnow
      ? machine
      : {
          constant: (x) => machine.constant(x),
          apply: (op, ...own) => machine.apply(op, ...own),
          known: () => undefined,
        };
    return mapValues(machine, values, place, (own) => (FUNCTIONS.get(name) as Builtin).build(algebra, own));
  }

  private curve(call: FamilyCall): Value<S> {
    const { machine } = this;
    const [x, ...values] = call.args.map((arg) => this.value(arg));
    const parameters = checkedParameters(machine, call.form, values, call.args.slice(1));
    return mapValues(machine, [x, ...parameters], call.place, ([own, ...args]) => {
      requireTogether(machine, call.form, args, call.place);
      return curveOf(machine, call, own, args);
    });
  }

  private picked({ base, indices, place }: Indexing): Value<S> {
    const { machine } = this;
    const array = base.kind === 'name' ? machine.read(base, indices[0] === undefined) : this.value(base);
    const name = base.kind === 'name' ? base.variable.name : 'this array';
    if (!(array instanceof Elements))
      throw mistake(place, `${base.kind === 'name' ? name : 'this'} is a single number, and takes no index.`);
    const { length, most, columns } = array;
    if (columns === undefined && indices.length > 1)
      throw mistake(place, `${name} takes one index, not two.`);
    const values = this.indexValues(indices);
    if (isInside(machine, values, machine.known(length), columns))
      return array.at(values[0] as S, values.at(-1) as S);
    const axes: Axis<S>[] =
      columns === undefined
        ? [{ label: `an index of ${name}`, length, most }]
        : [
            { label: `a row of ${name}`, length, most },
            { label: `a column of ${name}`, length: machine.constant(columns), most: columns },
          ];
    const { shape, indicesAt } = selectionOf(machine, this.indices(indices, axes, place, values), place);
    const at = (i: S, j: S): S => {
      const [row, column = row] = indicesAt(i, j);
      return array.at(row, column);
    };
    return shape ? new Elements(shape, at) : at(length, length);
  }

  indexValues(indices: readonly (Expression | undefined)[]): (Value<S> | undefined)[] {
    return indices.map((index) => index && this.value(index));
  }

  /** A checked index for each axis. */
  indices(
    indices: readonly (Expression | undefined)[],
    axes: readonly Axis<S>[],
    place: Place,
    values: readonly (Value<S> | undefined)[] = this.indexValues(indices),
  ): Value<S>[] {
    return axes.map((axis, k) => {
      const [index, value] = [indices[k], values[k]];
      if (axes.length > 1 && value instanceof Elements && value.columns !== undefined)
        throw mistake(place, 'a matrix cannot be the index of a matrix.');
      return checkedIndex(this.machine, value, axis, index?.place ?? place);
    });
  }
}
