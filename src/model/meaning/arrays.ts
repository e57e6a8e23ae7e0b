// Shapes, and loops over the elements of arrays.
import type { Algebra } from '../../formula/tree.js';
import { mistake, type Place, type Size } from '../syntax/tree.js';
import { Elements, type Machine, type Shape, type Value } from './machine.js';

export function shapeOf<S>(machine: Algebra<S>, { length, columns }: Size): Shape<S> {
  return { length: machine.constant(length), most: length, columns };
}

export function elementOf<S>(value: Value<S>, i: S, j: S): S {
  return value instanceof Elements ? value.at(i, j) : value;
}

export function describeSize({ length, columns }: { length: number | undefined; columns?: number }): string {
  if (columns !== undefined) return `a matrix of ${length ?? 'some'} by ${columns}`;
  return length === undefined ? 'an array' : `an array of ${length}`;
}

export function describeShape<S>(machine: Machine<S>, shape: Shape<S> | undefined): string {
  return shape
    ? describeSize({ length: machine.known(shape.length), columns: shape.columns })
    : 'a single number';
}

/** Requires two lengths to be equal: at once if both are known, and else when a run gets there. */
export function requireEqual<S>(
  machine: Machine<S>,
  a: S,
  b: S,
  place: Place,
  describe: (a: number, b: number) => string,
): void {
  const [x, y] = [machine.known(a), machine.known(b)];
  if (x !== undefined && y !== undefined) {
    if (x !== y) throw mistake(place, describe(x, y));
    return;
  }
  const value = machine.apply('equal', a, b);
  machine.require({ value, min: 1, max: 1, place, shown: [a, b], describe: (_, [p, q]) => describe(p, q) });
}

/** The one shape of some arrays; undefined if there are none. */
export function commonShape<S>(
  machine: Machine<S>,
  shapes: readonly (Shape<S> | undefined)[],
  place: Place,
): Shape<S> | undefined {
  let common: Shape<S> | undefined;
  for (const shape of shapes) {
    if (!shape) continue;
    if (common && common.columns !== shape.columns) {
      const [a, b] = [common, shape].map((own) => describeShape(machine, own));
      throw mistake(place, `the sizes differ: ${a} and ${b}. For a matrix product write %*%.`);
    }
    if (common)
      requireEqual(
        machine,
        common.length,
        shape.length,
        place,
        (a, b) => `the lengths differ: ${a} and ${b}.`,
      );
    if (!common || shape.most < common.most || machine.known(shape.length) !== undefined) common = shape;
  }
  return common;
}

export const asShape = <S>(value: Value<S>): Shape<S> | undefined =>
  value instanceof Elements ? value : undefined;

/** Applies `f` element by element. A single number goes with every element. */
export function mapValues<S>(
  machine: Machine<S>,
  values: readonly Value<S>[],
  place: Place,
  f: (args: S[]) => S,
): Value<S> {
  if (!values.some((value) => value instanceof Elements)) return f(values as S[]);
  const shape = commonShape(machine, values.map(asShape), place) as Shape<S>;
  return new Elements(shape, (i, j) => f(values.map((value) => elementOf(value, i, j))));
}

type Folder<S> = Pick<Machine<S>, 'constant' | 'fold'>;

/** Folds over the indices of a shape, row after row. */
export function foldOver<S>(
  machine: Folder<S>,
  { length, columns }: Shape<S>,
  initial: readonly S[],
  body: (i: S, j: S, values: readonly S[]) => readonly S[],
): readonly S[] {
  if (columns === undefined) return machine.fold(length, initial, (i, values) => body(i, i, values));
  return machine.fold(length, initial, (i, outer) =>
    machine.fold(machine.constant(columns), outer, (j, values) => body(i, j, values)),
  );
}

export function forEachIndex<S>(machine: Folder<S>, shape: Shape<S>, body: (i: S, j: S) => void): void {
  foldOver(machine, shape, [], (i, j, none) => {
    body(i, j);
    return none;
  });
}

/** The room that an array needs. */
export function roomFor<S>({ most, columns }: Shape<S>, place: Place): Size {
  if (most === Infinity)
    throw mistake(place, 'the length of this array must be known when the model is built.');
  return { length: most, columns };
}

/** A copy whose elements are computed now, once. */
export function stored<S>(machine: Machine<S>, elements: Elements<S>, place: Place): Elements<S> {
  const copy = machine.temporary(roomFor(elements, place), place);
  forEachIndex(machine, elements, (i, j) => copy.set(i, j, elements.at(i, j)));
  return new Elements(elements, copy.at, true);
}

export function knownLength<S>(machine: Machine<S>, { length }: Shape<S>, place: Place): number {
  const known = machine.known(length);
  if (known === undefined)
    throw mistake(place, 'the length of this array must be known when the model is built.');
  return known;
}

/** i + offset, for whole numbers. */
export function shifted<S>(machine: Machine<S>, i: S, offset: S): S {
  return machine.known(offset) === 0 ? i : machine.apply('add', i, offset);
}
