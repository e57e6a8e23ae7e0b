// The functions of whole arrays. Sums run in the order of the elements.
import type { Operation } from '../../formula/tree.js';
import { mistake, type Place } from '../syntax/tree.js';
import {
  asShape,
  commonShape,
  describeShape,
  foldOver,
  forEachIndex,
  knownLength,
  requireEqual,
  roomFor,
  shifted,
  stored,
} from './arrays.js';
import { requireLength } from './indexing.js';
import { Elements, type Machine, type Shape, type Value } from './machine.js';

type ArrayFunction = <S>(machine: Machine<S>, args: readonly Value<S>[], place: Place) => Value<S>;

/** A list up to this long is held as its values, and a longer one in memory. */
const SHORT_LIST = 8;

function listOf<S>(machine: Machine<S>, items: readonly S[]): Elements<S> {
  const at = (i: S): S => {
    const known = machine.known(i);
    if (known !== undefined) return items[known - 1 in items ? known - 1 : 0];
    return items.reduce((rest, item, k) =>
      machine.apply('ifelse', machine.apply('equal', i, machine.constant(k + 1)), item, rest),
    );
  };
  return new Elements({ length: machine.constant(items.length), most: items.length }, at, true);
}

export function asArray<S>(machine: Machine<S>, value: Value<S>): Elements<S> {
  return value instanceof Elements ? value : listOf(machine, [value]);
}

export function asVector<S>(machine: Machine<S>, value: Value<S>, place: Place): Elements<S> {
  const array = asArray(machine, value);
  if (array.columns === undefined) return array;
  throw mistake(
    place,
    `this needs an array with one index; got ${describeShape(machine, array)}. Take a row, X[i, ], or a column.`,
  );
}

export function reduce<S>(machine: Machine<S>, array: Elements<S>, op: Operation, initial: number): S {
  return foldOver(machine, array, [machine.constant(initial)], (i, j, [total]) => [
    machine.apply(op, total, array.at(i, j)),
  ])[0];
}

function countOf<S>(machine: Machine<S>, { length, columns }: Shape<S>): S {
  return columns === undefined ? length : machine.apply('multiply', length, machine.constant(columns));
}

function meanOf<S>(machine: Machine<S>, array: Elements<S>): S {
  return machine.apply('divide', reduce(machine, array, 'add', 0), countOf(machine, array));
}

/** The sums of some products of deviations from the means. Each pair says which two arrays. */
function centredSums<S>(
  machine: Machine<S>,
  args: readonly Value<S>[],
  pairs: readonly number[][],
  place: Place,
): { sums: readonly S[]; degrees: S } {
  const arrays = args.map((arg) => asArray(machine, arg));
  const shape = commonShape(machine, arrays, place) as Shape<S>;
  const means = arrays.map((array) => meanOf(machine, array));
  const zero = machine.constant(0);
  const sums = foldOver(
    machine,
    shape,
    pairs.map(() => zero),
    (i, j, totals) => {
      const gaps = arrays.map((array, k) => machine.apply('subtract', array.at(i, j), means[k]));
      return pairs.map(([a, b], k) =>
        machine.apply('add', totals[k], machine.apply('multiply', gaps[a], gaps[b])),
      );
    },
  );
  return {
    sums,
    degrees: machine.apply(
      'max',
      machine.apply('subtract', countOf(machine, shape), machine.constant(1)),
      zero,
    ),
  };
}

const covariance: ArrayFunction = (machine, args, place) => {
  const { sums, degrees } = centredSums(machine, args, [[0, args.length - 1]], place);
  return machine.apply('divide', sums[0], degrees);
};

const correlation: ArrayFunction = (machine, args, place) => {
  const [xy, xx, yy] = centredSums(
    machine,
    args,
    [
      [0, 1],
      [0, 0],
      [1, 1],
    ],
    place,
  ).sums;
  const r = machine.apply(
    'divide',
    xy,
    machine.apply('multiply', machine.apply('sqrt', xx), machine.apply('sqrt', yy)),
  );
  return machine.apply('max', machine.apply('min', r, machine.constant(1)), machine.constant(-1));
};

const reducer =
  (op: Operation, initial: number): ArrayFunction =>
  (machine, [x]) =>
    reduce(machine, asArray(machine, x), op, initial);

const scanner =
  (op: Operation, initial: number): ArrayFunction =>
  (machine, [x], place) => {
    const array = asVector(machine, x, place);
    const totals = machine.temporary(roomFor(array, place), place);
    machine.fold(array.length, [machine.constant(initial)], (i, [total]) => {
      const next = machine.apply(op, total, array.at(i, i));
      totals.set(i, i, next);
      return [next];
    });
    return new Elements(array, totals.at, true);
  };

const concatenate: ArrayFunction = <S>(machine: Machine<S>, args: readonly Value<S>[], place: Place) => {
  if (args.length <= SHORT_LIST && !args.some(asShape)) return listOf(machine, args as S[]);
  const parts = args.map((arg) => asVector(machine, arg, place));
  const most = parts.reduce((sum, part) => sum + roomFor(part, place).length, 0);
  const whole = machine.temporary({ length: most }, place);
  let length = machine.constant(0);
  for (const part of parts) {
    const start = length;
    forEachIndex(machine, part, (i) => whole.set(shifted(machine, i, start), i, part.at(i, i)));
    length = machine.apply('add', start, part.length);
  }
  return new Elements({ length, most }, whole.at, true);
};

/** `[a, b]`, or a matrix from its rows. */
const list: ArrayFunction = (machine, args, place) => {
  if (!args.some(asShape)) return concatenate(machine, args, place);
  const rows = args.map((arg) => (arg instanceof Elements ? asVector(machine, arg, place) : arg));
  if (!rows.every(asShape))
    throw mistake(place, 'a list holds numbers, or rows of one length. To join arrays write c(a, b).');
  const shape = commonShape(machine, rows.map(asShape), place);
  const columns = knownLength(machine, shape as NonNullable<typeof shape>, place);
  const matrix = machine.temporary({ length: rows.length, columns }, place);
  for (const [k, row] of rows.map((own) => asArray(machine, own)).entries())
    forEachIndex(machine, row, (j) => matrix.set(machine.constant(k + 1), j, row.at(j, j)));
  return new Elements({ length: machine.constant(rows.length), most: rows.length, columns }, matrix.at, true);
};

const repeat: ArrayFunction = (machine, [x, times], place) => {
  if (times instanceof Elements) throw mistake(place, 'the number of times must be a single number.');
  requireLength(machine, times, place);
  if (!(x instanceof Elements))
    return new Elements({ length: times, most: machine.known(times) ?? Infinity }, () => x, true);
  const array = asVector(machine, x, place);
  const length = machine.apply('multiply', array.length, times);
  requireLength(machine, length, place);
  const one = machine.constant(1);
  return new Elements({ length, most: machine.known(length) ?? Infinity }, (i) => {
    const own = machine.apply(
      'add',
      machine.apply('mod', machine.apply('subtract', i, one), array.length),
      one,
    );
    return array.at(own, own);
  });
};

/** A vector is a row on the left and a column on the right. */
const product: ArrayFunction = <S>(machine: Machine<S>, args: readonly Value<S>[], place: Place) => {
  if (!args.every(asShape))
    throw mistake(place, 'a matrix product needs two arrays. To multiply by a number write *.');
  const [a, b] = (args as Elements<S>[]).map((array, k, both) =>
    array.isStored || both[1 - k].columns === undefined ? array : stored(machine, array, place),
  );
  const inner = a.columns === undefined ? a.length : machine.constant(a.columns);
  requireEqual(
    machine,
    inner,
    b.length,
    place,
    (x, y) => `the lengths differ: ${x} in each row on the left, and ${y} on the right.`,
  );
  const entry = (i: S, j: S): S =>
    machine.fold(inner, [machine.constant(0)], (k, [sum]) => [
      machine.apply(
        'add',
        sum,
        machine.apply('multiply', a.columns === undefined ? a.at(k, k) : a.at(i, k), b.at(k, j)),
      ),
    ])[0];
  if (a.columns !== undefined)
    return new Elements({ length: a.length, most: a.most, columns: b.columns }, entry);
  if (b.columns === undefined) return entry(inner, inner);
  return new Elements({ length: machine.constant(b.columns), most: b.columns }, (j) => entry(j, j));
};

export const OF_ARRAYS: Readonly<Record<string, ArrayFunction>> = {
  length: (machine, [x]) => countOf(machine, asArray(machine, x)),
  nrow: (machine, [x]) => asArray(machine, x).length,
  ncol: (machine, [x]) => machine.constant(asArray(machine, x).columns ?? 1),
  sum: /* @__PURE__ */ reducer('add', 0),
  prod: /* @__PURE__ */ reducer('multiply', 1),
  min: /* @__PURE__ */ reducer('min', Infinity),
  max: /* @__PURE__ */ reducer('max', -Infinity),
  any: /* @__PURE__ */ reducer('or', 0),
  all: /* @__PURE__ */ reducer('and', 1),
  mean: (machine, [x]) => meanOf(machine, asArray(machine, x)),
  var: covariance,
  cov: covariance,
  sd: <S>(machine: Machine<S>, args: readonly Value<S>[], place: Place) =>
    machine.apply('sqrt', covariance(machine, args, place) as S),
  cor: correlation,
  median: (machine, [x], place) => machine.median(asVector(machine, x, place), place),
  cumsum: /* @__PURE__ */ scanner('add', 0),
  cumprod: /* @__PURE__ */ scanner('multiply', 1),
  cummin: /* @__PURE__ */ scanner('min', Infinity),
  cummax: /* @__PURE__ */ scanner('max', -Infinity),
  c: concatenate,
  '[': list,
  rep: repeat,
  numeric: (machine, [length], place) => repeat(machine, [machine.constant(0), length], place),
  '%*%': product,
};
