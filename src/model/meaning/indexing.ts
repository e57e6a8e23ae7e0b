// Ranges, and the elements that indices pick.
import { MOST_ELEMENTS } from '../limits.js';
import type { Place } from '../syntax/tree.js';
import { elementOf, knownLength, shifted } from './arrays.js';
import { Elements, type Machine, type Shape, type Value } from './machine.js';

const LARGEST_BOUND = Number.MAX_SAFE_INTEGER;

/** The whole numbers from `from` to `to`. */
export class Range<S> extends Elements<S> {
  constructor(
    machine: Machine<S>,
    readonly from: S,
    readonly to: S,
  ) {
    const offset = machine.apply('subtract', from, machine.constant(1));
    const span = machine.known(offset) === 0 ? to : machine.apply('subtract', to, offset);
    const length = machine.apply('max', span, machine.constant(0));
    super({ length, most: machine.known(length) ?? Infinity }, (i) => shifted(machine, i, offset), true);
  }
}

export function checkedRange<S>(machine: Machine<S>, ends: readonly S[], places: readonly Place[]): Range<S> {
  for (const [i, value] of ends.entries()) {
    const describe = (x: number): string => `the ends of a range must be whole numbers; got ${x}.`;
    machine.require({
      value,
      min: -LARGEST_BOUND,
      max: LARGEST_BOUND,
      isWhole: true,
      place: places[i],
      describe,
    });
  }
  return new Range(machine, ends[0], ends[1]);
}

export function requireLength<S>(machine: Machine<S>, value: S, place: Place): void {
  const describe = (x: number): string =>
    `the length of an array must be a whole number from 0 to ${MOST_ELEMENTS}; got ${x}.`;
  machine.require({ value, min: 0, max: MOST_ELEMENTS, isWhole: true, place, describe });
}

/** One dimension of an array. */
export interface Axis<S> {
  /** Such as "an index of x". */
  readonly label: string;
  readonly length: S;
  readonly most: number;
  /** What to add where an index is too large. */
  readonly advice?: string;
}

function isKnownUpTo<S>(machine: Machine<S>, index: Value<S> | undefined, most: number): boolean {
  const known = index === undefined || index instanceof Elements ? undefined : machine.known(index);
  return known !== undefined && known >= 1 && known <= most && Number.isInteger(known);
}

/** Whether some indices are known to pick one element. That is the usual case in a loop over data, and needs no check. */
export function isInside<S>(
  machine: Machine<S>,
  indices: readonly (Value<S> | undefined)[],
  length: number | undefined,
  columns: number | undefined,
): boolean {
  if (length === undefined || !isKnownUpTo(machine, indices[0], length)) return false;
  return columns === undefined ? indices.length === 1 : isKnownUpTo(machine, indices[1], columns);
}

function requireIndex<S>(machine: Machine<S>, index: S, axis: Axis<S>, place: Place, position?: S): S {
  const describe = (x: number, length: number, where: number | undefined): string => {
    const got = where === undefined ? `got ${x}` : `got ${x}, at place ${where} of the indices`;
    const advice = x <= 0 ? ' Indices count from 1.' : x > length ? (axis.advice ?? '') : '';
    const allowed = length === MOST_ELEMENTS && x <= length ? '1 or more' : `from 1 to ${length}`;
    return `${axis.label} must be a whole number, ${allowed}; ${got}.${advice}`;
  };
  const max = machine.known(axis.length);
  const shown = position === undefined ? [axis.length] : [axis.length, position];
  machine.require({
    value: index,
    min: 1,
    max: max ?? axis.most,
    isWhole: true,
    place,
    shown,
    describe: (x, [length, where]) => describe(x, length, where),
  });
  if (max === undefined) {
    const value = machine.apply('lessOrEqual', index, axis.length);
    machine.require({
      value,
      min: 1,
      max: 1,
      place,
      shown: [index, ...shown],
      describe: (_, [x, length, where]) => describe(x, length, where),
    });
  }
  return index;
}

/** An index with its checks. One that is left out is the whole axis. */
export function checkedIndex<S>(
  machine: Machine<S>,
  index: Value<S> | undefined,
  axis: Axis<S>,
  place: Place,
): Value<S> {
  if (index === undefined) return new Elements<S>({ length: axis.length, most: axis.most }, (i) => i, true);
  if (!(index instanceof Elements)) return requireIndex(machine, index, axis, place);
  if (!(index instanceof Range))
    return new Elements<S>(index, (i, j) => requireIndex(machine, index.at(i, j), axis, place, i));
  if (machine.known(index.length) !== 0) {
    machine.guarded(index.length, () => {
      requireIndex(machine, index.from, axis, place);
      requireIndex(machine, index.to, axis, place);
    });
  }
  return new Elements<S>({ length: index.length, most: Math.min(index.most, axis.most) }, index.at, true);
}

/** The elements that one or two checked indices pick: their shape, and where each is in the array. */
export interface Selection<S> {
  readonly shape: Shape<S> | undefined;
  indicesAt(i: S, j: S): readonly S[];
}

export function selectionOf<S>(
  machine: Machine<S>,
  indices: readonly Value<S>[],
  place: Place,
): Selection<S> {
  const [first, second] = indices.filter((index) => index instanceof Elements);
  if (!second) return { shape: first, indicesAt: (i, j) => indices.map((index) => elementOf(index, i, j)) };
  return {
    shape: { length: first.length, most: first.most, columns: knownLength(machine, second, place) },
    indicesAt: (i, j) => [first.at(i, i), second.at(j, j)],
  };
}
