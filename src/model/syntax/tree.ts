// A model as it was written, with each name resolved to a variable.
import type { Form } from '../../distributions/form.js';
import { located, type Source } from '../../formula/errors.js';
import type { Operation } from '../../formula/tree.js';
import type { Sampler } from '../../rng/sampler.js';

/** A place in a text, for errors. */
export interface Place {
  readonly source: Source;
  readonly start: number;
}

/** An error in what a model says. */
export function mistake({ source, start }: Place, problem: string): SyntaxError {
  return new SyntaxError(located(source, start, problem));
}

/** An error in a value that a model computes. */
export function fault({ source, start }: Place, problem: string): RangeError {
  return new RangeError(located(source, start, problem));
}

/** The size of an array: a matrix has `length` rows, and a vector no `columns`. */
export interface Size {
  readonly length: number;
  readonly columns?: number;
}

export const elementsIn = ({ length, columns = 1 }: Size): number => length * columns;

/** How many indices it takes. */
export const rankOfSize = (size: Size | undefined): 0 | 1 | 2 =>
  !size ? 0 : size.columns === undefined ? 1 : 2;

/** An array of known numbers, row after row. */
export interface Table extends Size {
  readonly values: Float64Array;
}

/** A value that whoever runs the model gives anew for each run. */
export class Input {
  constructor(readonly size?: Size) {}
}

export type Given = number | Table | Input;

/**
 * One meaning of a name. Outside all loops and branches, an assignment to the whole of a name starts a new variable,
 * which may have another size.
 */
export interface Variable {
  readonly name: string;
  /** Its first value, for a key of `params`. */
  readonly given?: Given;
  readonly isCounter?: boolean;
}

interface Located {
  readonly place: Place;
}

export interface Name extends Located {
  readonly kind: 'name';
  readonly variable: Variable;
}

/** `x[i]` or `X[i, j]`. An index that is left out means all. */
export interface Indexing extends Located {
  readonly kind: 'index';
  readonly base: Expression;
  readonly indices: readonly (Expression | undefined)[];
}

/** One of R's d, p and q functions. The value comes first in `args`, and then the form's parameters. */
export interface FamilyCall extends Located {
  readonly kind: 'family';
  readonly curve: 'd' | 'p' | 'q';
  readonly form: Form;
  readonly isLower: boolean;
  readonly isLog: boolean;
  readonly args: readonly Expression[];
}

export type Expression =
  | Name
  | Indexing
  | FamilyCall
  | (Located & { readonly kind: 'number'; readonly value: number })
  | (Located & { readonly kind: 'apply'; readonly op: Operation; readonly args: readonly Expression[] })
  /** Besides named functions: ':' is a range, '[' a list and '%*%' a matrix product. */
  | (Located & { readonly kind: 'call'; readonly name: string; readonly args: readonly Expression[] });

export type Law = Located &
  (
    | { readonly kind: 'family'; readonly form: Form; readonly args: readonly Expression[] }
    | { readonly kind: 'truncated'; readonly law: Law; readonly min: Expression; readonly max: Expression }
    | { readonly kind: 'mixture'; readonly laws: readonly Law[]; readonly weights: Expression }
    | { readonly kind: 'categorical'; readonly weights: Expression; readonly values?: Expression }
    /** A law of arrays, with its arguments by name. Only a copula has `laws`. */
    | {
        readonly kind: 'joint';
        readonly name: string;
        readonly args: Readonly<Record<string, Expression>>;
        readonly laws: readonly Law[];
      }
    | { readonly kind: 'given'; readonly sampler: Sampler }
  );

/** What a statement sets: a whole variable, or some of its elements. */
export interface Target extends Located {
  readonly variable: Variable;
  readonly indices?: readonly (Expression | undefined)[];
}

export interface Assignment extends Located {
  readonly kind: 'assign';
  readonly target: Target;
  readonly value: Expression;
}

export interface Draw extends Located {
  readonly kind: 'draw';
  readonly target: Target;
  readonly law: Law;
}

export interface Conditional extends Located {
  readonly kind: 'if';
  readonly test: Expression;
  readonly yes: readonly Statement[];
  readonly no: readonly Statement[];
}

export type Loop = Located & { readonly body: readonly Statement[] } & (
    | { readonly kind: 'for'; readonly counter: Variable; readonly from: Expression; readonly to: Expression }
    | { readonly kind: 'while'; readonly test: Expression }
  );

export type Statement = Assignment | Draw | Conditional | Loop | (Located & { readonly kind: 'break' });
