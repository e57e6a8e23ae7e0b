// The machine that records a model: a builder with variables.
import { forEachIndex, requireEqual, shapeOf } from '../meaning/arrays.js';
import { Elements, type Machine, type Shape, type Temporary, type Value } from '../meaning/machine.js';
import { elementName } from '../meaning/stepper.js';
import type { Survey } from '../meaning/survey.js';
import { Input, type Name, type Place, type Size, type Target, type Variable } from '../syntax/tree.js';
import { Builder } from './builder.js';
import type { Id, Memory, Port } from './effects.js';

export class Recorder extends Builder implements Machine<Id> {
  /** The node that each single number has come to. */
  numbers = new Map<Variable, Id>();
  /** Arrays that are computed where they are read, and never stored. */
  readonly deferred = new Map<Variable, Elements<Id>>();
  readonly inputs = new Map<string, Port>();
  private readonly arrays = new Map<Variable, Temporary<Id> & { readonly memory: Memory }>();

  constructor(private readonly survey: Survey) {
    super();
  }

  /** Makes room for a variable that is not fixed, and gives it its first value. It is called outside all loops and branches. */
  introduce(variable: Variable, place: Place): void {
    if (this.arrays.has(variable) || this.numbers.has(variable)) return;
    const { given, name } = variable;
    const size = this.survey.sizeOf(variable);
    if (!size) {
      if (given !== undefined)
        this.numbers.set(variable, typeof given === 'number' ? this.constant(given) : this.leaf());
      if (given instanceof Input) this.inputs.set(name, this.numbers.get(variable) as Id);
      return;
    }
    const array = this.temporary(size, place);
    this.arrays.set(variable, array);
    if (given instanceof Input) {
      this.inputs.set(name, array.memory);
      return;
    }
    if (this.survey.mayReadUnset(variable))
      forEachIndex(this, shapeOf(this, size), (i, j) => array.set(i, j, this.constant(NaN)));
    const first = typeof given === 'object' ? this.table(given) : undefined;
    if (first) forEachIndex(this, first, (i, j) => array.set(i, j, first.at(i, j)));
  }

  rankOf(variable: Variable): number {
    return this.survey.rankOf(variable);
  }

  memoryOf(variable: Variable): Memory | undefined {
    return this.arrays.get(variable)?.memory;
  }

  /** A number that has no value yet is never read by a run; the survey has seen to that. */
  numberIn(variable: Variable): Id {
    return this.numbers.get(variable) ?? this.constant(NaN);
  }

  read({ variable, place }: Name): Value<Id> {
    const value = this.contents(variable);
    if (!(value instanceof Elements) || !this.survey.mayReadUnset(variable)) return value;
    const size = this.survey.sizeOf(variable);
    const describe = (_: number, [i, j]: readonly number[]): string =>
      `${elementName(variable.name, size, i, j)} has no value here, or is NaN. Give it a value first.`;
    return new Elements<Id>(
      value,
      (i, j) => {
        const element = value.at(i, j);
        this.require({ value: element, min: -Infinity, max: Infinity, place, shown: [i, j], describe });
        return element;
      },
      true,
    );
  }

  contents(variable: Variable): Value<Id> {
    const { survey } = this;
    if (survey.fixed.hasVariable(variable)) {
      const known = survey.constants.valueOfFixed(variable);
      return typeof known === 'number' ? this.constant(known) : this.table(known);
    }
    const array = this.arrays.get(variable);
    if (!array) return this.deferred.get(variable) ?? this.numberIn(variable);
    return new Elements(shapeOf(this, survey.sizeOf(variable) as Size), array.at, true);
  }

  extent({ variable }: Target): { size: Size | undefined; grows: boolean } {
    return { size: this.survey.sizeOf(variable), grows: false };
  }

  declare({ variable, place }: Target, shape: Shape<Id> | undefined): void {
    const size = this.survey.sizeOf(variable);
    if (!size || !shape) return;
    requireEqual(
      this,
      this.constant(size.length),
      shape.length,
      place,
      (a, b) => `${variable.name} is an array of ${a}, and cannot become one of ${b}.`,
    );
  }

  write({ variable }: Target, [i, j = i]: readonly Id[], value: Id): void {
    if (i !== undefined) this.arrays.get(variable)?.set(i, j, value);
    else {
      this.numbers.set(variable, value);
      this.hint(value);
    }
  }
}
