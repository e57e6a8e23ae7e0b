// The meaning of a model's expressions is written once, over this interface. One machine steps through a run with what
// is known of its numbers (survey.ts); another records the steps as a program (flow/builder.ts).
import type { Algebra } from '../../formula/tree.js';
import type { Name, Place, Size, Table, Target, Variable } from '../syntax/tree.js';

/** The size of an array whose length may differ from run to run, as that of x[1:count] does. */
export interface Shape<S> {
  readonly length: S;
  /** The most that the length can be. */
  readonly most: number;
  readonly columns?: number;
}

/** An array whose elements are computed when they are asked for. Indices count from 1, and a vector ignores `j`. */
export class Elements<S> implements Shape<S> {
  readonly length: S;
  readonly most: number;
  readonly columns: number | undefined;

  /** @param isStored whether an element only has to be read */
  constructor(
    shape: Shape<S>,
    readonly at: (i: S, j: S) => S,
    readonly isStored: boolean = false,
  ) {
    this.length = shape.length;
    this.most = shape.most;
    this.columns = shape.columns;
  }
}

export type Value<S> = S | Elements<S>;

/** A value that must be from `min` to `max` wherever a run reaches it. */
export interface Check<S> {
  readonly value: S;
  readonly min: number;
  readonly max: number;
  readonly isWhole?: boolean;
  readonly place: Place;
  /** Further values for the message. */
  readonly shown?: readonly S[];
  describe(value: number, shown: readonly number[]): string;
}

export function passes({ min, max, isWhole }: Check<unknown>, value: number): boolean {
  return value >= min && value <= max && (!isWhole || Math.floor(value) === value);
}

export interface Temporary<S> {
  set(i: S, j: S, value: S): void;
  at(i: S, j: S): S;
}

export interface Machine<S> extends Algebra<S> {
  /** @param isWhole whether all of an array is meant, and not just the elements that an index picks */
  read(name: Name, isWhole: boolean): Value<S>;
  /** How many indices a variable takes; 0 if it has no value yet. */
  rankOf(variable: Variable): number;
  table(table: Table): Elements<S>;
  temporary(size: Size, place: Place): Temporary<S>;
  /** Calls `body` for i from 1 to `count`, each time with the values that it last returned. */
  fold(count: S, initial: readonly S[], body: (i: S, values: readonly S[]) => readonly S[]): readonly S[];
  /** Checks inside `body` apply only where `test` is true. */
  guarded<Result>(test: S, body: () => Result): Result;
  require(check: Check<S>): void;
  /** `f` must not throw, whatever its arguments. */
  call(f: (...args: number[]) => number, args: readonly S[]): S;
  /** Where a machine has it, hears that a value is a probability, and how to compute its logarithm and its complement's. */
  probability?(value: S, logs: (isComplement: boolean) => S): S;
  /** Of a vector. */
  median(values: Elements<S>, place: Place): S;

  /** The size that the target's array has so far, and whether a larger index makes it grow. */
  extent(target: Target): { readonly size: Size | undefined; readonly grows: boolean };
  /** Says that the whole of the target is about to be set, to a number or to an array of this shape. */
  declare(target: Target, shape: Shape<S> | undefined): void;
  write(target: Target, indices: readonly S[], value: S): void;
}
