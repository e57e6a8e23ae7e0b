// Between the arrays of a model and the lists of values that kernels take and give.
import { shapeOf } from '../meaning/arrays.js';
import { Elements } from '../meaning/machine.js';
import type { Place, Table } from '../syntax/tree.js';
import type { Builder } from './builder.js';
import type { Id } from './effects.js';

export function tableOf(values: ArrayLike<number>): Table {
  return { values: Float64Array.from(values), length: values.length };
}

/** The elements of a vector of known length. */
export function listOf(machine: Builder, { most, at }: Elements<Id>): Id[] {
  return Array.from({ length: most }, (_, k) => at(machine.constant(k + 1), machine.constant(k + 1)));
}

export function arrayOf(machine: Builder, values: readonly Id[], place: Place): Elements<Id> {
  const size = { length: values.length };
  const array = machine.temporary(size, place);
  for (const [k, value] of values.entries())
    array.set(machine.constant(k + 1), machine.constant(k + 1), value);
  return new Elements<Id>(
    shapeOf(machine, size),
    (i) => values[(machine.known(i) ?? 0) - 1] ?? array.at(i, i),
    true,
  );
}
