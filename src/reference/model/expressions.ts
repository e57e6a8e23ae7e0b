// The value of an expression in one run.
import type { Distribution } from '../../distributions/distribution.js';
import type { Form } from '../../distributions/form.js';
import { type Builtin, FUNCTIONS } from '../../formula/builtins.js';
import type { Algebra, Operation } from '../../formula/tree.js';
import type {
  Expression,
  FamilyCall,
  Indexing,
  Name,
  Place,
  Table,
  Variable,
} from '../../model/syntax/tree.js';
import { implementationOf } from '../formula.js';
import { checkedLength, OF_ARRAYS } from './functions.js';
import {
  asGrid,
  elementAt,
  elementwise,
  fail,
  type Grid,
  gridOf,
  isGrid,
  overElements,
  use,
  type Value,
} from './values.js';

const ARITHMETIC: Algebra<number> = {
  constant: (x) => x,
  known: (x) => x,
  apply: (op, x, y, z) => implementationOf(op)(x, y, z),
};

export function checkedParameters(
  form: Form,
  values: readonly number[],
  place: Place,
): Record<string, number> {
  const found = form.faultOf(values);
  return found ? fail(place, `${found.name} cannot be ${found.value}.`) : { ...form.byName(values) };
}

/** The d, p and q functions are the library's own, which are checked against R. */
function curveAt({ curve, form, isLower, isLog, place }: FamilyCall, [x, ...values]: number[]): number {
  const law: Distribution = form.family.create(checkedParameters(form, values, place));
  if (curve === 'd') return law.densityAt(x, isLog);
  if (curve === 'p') return law.tailAt(x, isLower, isLog);
  return (isLog ? x <= 0 : x >= 0 && x <= 1) ? law.quantileAt(x, isLower, isLog) : NaN;
}

/** The elements that some indices pick: an array of their size, unless it is one element, and the place of each. */
export interface Picked {
  readonly grid: Grid | undefined;
  placeOf(row: number, column: number): [row: number, column: number];
}

export class Expressions {
  protected readonly variables = new Map<Variable, Value>();

  /** @param isFixed whether the text shows an expression to be the same in every run */
  constructor(readonly isFixed: (expression: Expression) => boolean) {}

  protected contents(variable: Variable): Value | undefined {
    const given = variable.given as number | Table | undefined;
    if (given !== undefined && !this.variables.has(variable)) {
      const entry = ({ values, columns = 1 }: Table, i: number, j: number): number => values[i * columns + j];
      this.variables.set(
        variable,
        typeof given === 'number' ? given : gridOf(given.length, given.columns, (i, j) => entry(given, i, j)),
      );
    }
    return this.variables.get(variable);
  }

  private read({ variable, place }: Name): Value {
    return this.contents(variable) ?? fail(place, `${variable.name} has no value.`);
  }

  value(expression: Expression): Value {
    if (expression.kind === 'number') return expression.value;
    if (expression.kind === 'name') return this.read(expression);
    if (expression.kind === 'index') return this.indexed(expression);
    const { args, place } = expression;
    if (expression.kind === 'apply') return this.operation(expression.op, args, place);
    if (expression.kind === 'call') return this.call(expression.name, args, place);
    return elementwise(this.values(args), place, (own) => curveAt(expression, own));
  }

  values(expressions: readonly Expression[]): Value[] {
    return expressions.map((expression) => this.value(expression));
  }

  /** An end of a range. */
  protected bound(expression: Expression): number {
    const end = this.value(expression) as number;
    return Number.isSafeInteger(end) ? end : fail(expression.place, `a range cannot end at ${end}.`);
  }

  private operation(op: Operation, args: readonly Expression[], place: Place): Value {
    if (op === 'ifelse' || op === 'and' || op === 'or') return this.conditional(op, args, place);
    return elementwise(this.values(args), place, (own) => ARITHMETIC.apply(op, ...own));
  }

  /** A side that is not taken cannot fail. If it is an array, it still gives its size to a single number. */
  private conditional(op: Operation, [first, ...sides]: readonly Expression[], place: Place): Value {
    const test = this.value(first);
    const takes = (own: number, k: number): boolean =>
      Number.isNaN(own) ? false : (own !== 0) === (op !== 'or' && k === 0);
    const needs = (own: number, k: number): boolean =>
      takes(own, k) || (op !== 'ifelse' && Number.isNaN(own));
    const values = sides.map((side, k) =>
      isGrid(test) || needs(test, k) ? this.value(side) : this.unlessItFails(side),
    );
    const taken = isGrid(test) ? undefined : values.find((value, k) => takes(test, k) && isGrid(value));
    return overElements(
      taken ? [taken] : isGrid(test) ? [test, ...values] : [values.find(isGrid)],
      place,
      (i, j) => {
        const own = elementAt(test, i, j);
        return ARITHMETIC.apply(
          op,
          own,
          ...values.map((value, k) => (needs(own, k) ? elementAt(value, i, j) : 0)),
        );
      },
    );
  }

  private unlessItFails(expression: Expression): Value {
    try {
      const value = this.value(expression);
      return isGrid(value) && value.rows.length === 0 ? gridOf(1, value.columns, () => NaN) : value;
    } catch (error) {
      if (error instanceof RangeError) return NaN;
      throw error;
    }
  }

  private call(name: string, args: readonly Expression[], place: Place): Value {
    if (name === ':') {
      const [from, to] = args.map((end) => this.bound(end));
      return gridOf(checkedLength(Math.max(to - from + 1, 0), place), undefined, (i) => from + i);
    }
    if (name === 'ifelse' || name === 'where') return this.conditional('ifelse', args, place);
    if (Object.hasOwn(OF_ARRAYS, name) && !(FUNCTIONS.has(name) && args.length > 1))
      return OF_ARRAYS[name](this.values(args), place);
    return elementwise(this.values(args), place, (own) =>
      (FUNCTIONS.get(name) as Builtin).build(ARITHMETIC, own),
    );
  }

  /**
   * @param lengths of the array's one or two dimensions
   * @param limits the largest index of each
   */
  protected pick(
    indices: readonly (Expression | undefined)[],
    lengths: readonly number[],
    limits: readonly number[],
  ): Picked {
    const [rows, columns] = lengths.map((length, k): Value => {
      const index = indices[k];
      if (!index) return gridOf(length, undefined, (i) => i);
      const picks = elementwise([this.value(index)], index.place, ([i]) =>
        Number.isInteger(i) && i >= 1 && i <= limits[k]
          ? i - 1
          : fail(index.place, `${i} is not an index here.`),
      );
      // A range is checked as a whole, and other indices as they are used.
      if (index.kind === 'call' && index.name === ':') asGrid(picks).rows.flat().forEach(use);
      return picks;
    });
    if (isGrid(rows) && isGrid(columns))
      return {
        grid: gridOf(rows.rows.length, columns.rows.length, () => 0),
        placeOf: (i, j) => [elementAt(rows, i, 0), elementAt(columns, j, 0)],
      };
    return {
      grid: [rows, columns].find(isGrid),
      placeOf: (i, j) => [elementAt(rows, i, j), elementAt(columns ?? 0, i, j)],
    };
  }

  private indexed({ base, indices, place }: Indexing): Value {
    const array = this.value(base);
    const { rows, columns } = isGrid(array) ? array : fail(place, 'a single number takes no index.');
    const lengths = columns === undefined ? [rows.length] : [rows.length, columns];
    const { grid, placeOf } = this.pick(indices, lengths, lengths);
    return overElements([grid], place, (i, j) => {
      const [row, column] = placeOf(i, j);
      return use(rows[row][column]);
    });
  }
}
