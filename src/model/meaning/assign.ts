// Setting a variable, or some of its elements.
import { MOST_ELEMENTS } from '../limits.js';
import { type Assignment, type Draw, type Expression, fault, mistake, type Target } from '../syntax/tree.js';
import { expressionsOf, mentionsIn } from '../syntax/walk.js';
import { asShape, commonShape, describeShape, elementOf, forEachIndex, stored } from './arrays.js';
import type { Evaluator } from './evaluator.js';
import { type Axis, isInside, selectionOf } from './indexing.js';
import { Elements, type Shape, type Value } from './machine.js';

/** The values of a target's elements. `shape` is theirs if they have one; else one formula serves any number. */
export interface Filling<S> {
  readonly shape: Shape<S> | undefined;
  /**
   * @param whole the shape of all that the statement sets; undefined for one number
   * @param indices where the element goes in the variable
   */
  at(i: S, j: S, whole: Shape<S> | undefined, indices: readonly S[]): S;
}

function axesOf<S>({ machine }: Evaluator<S>, target: Target, shape: Shape<S> | undefined): Axis<S>[] {
  const {
    variable: { name },
    indices = [],
    place,
  } = target;
  const { size, grows } = machine.extent(target);
  if (size && size.columns === undefined && indices.length > 1)
    throw mistake(place, `${name} takes one index, not two.`);
  const isMatrix = size ? size.columns !== undefined : indices.length > 1;
  const advice = ` To make it longer, declare it first: ${name}[1:n] = 0.`;
  return (isMatrix ? ['a row', 'a column'] : ['an index']).map((noun, k) => {
    const label = `${noun} of ${name}`;
    const own = k === 0 ? size?.length : size?.columns;
    if (own !== undefined && !(grows && indices[k]))
      return { label, length: machine.constant(own), most: own, advice };
    if (indices[k]) return { label, length: machine.constant(MOST_ELEMENTS), most: MOST_ELEMENTS };
    if (!shape) throw mistake(place, `${name} has no size yet. Give each index a range, as in ${name}[1:n].`);
    const isColumns = k === 1 && shape.columns !== undefined;
    return isColumns
      ? { label, length: machine.constant(shape.columns), most: shape.columns }
      : { label, length: shape.length, most: shape.most };
  });
}

function isOneElement<S>(
  { machine }: Evaluator<S>,
  target: Target,
  indices: readonly (Value<S> | undefined)[],
): boolean {
  const { size, grows } = machine.extent(target);
  if (!size) return false;
  return grows
    ? isInside(machine, indices, MOST_ELEMENTS, size.columns === undefined ? undefined : MOST_ELEMENTS)
    : isInside(machine, indices, size.length, size.columns);
}

/** Whether an element of the value depends on the same element of the target at most. */
function isElementwise(expression: Expression, target: Target): boolean {
  if (expression.kind === 'apply') return expression.args.every((arg) => isElementwise(arg, target));
  return expression.kind === 'name' || !mentionsIn([expression]).includes(target.variable);
}

/** Whether it is a draw whose law may read all of an array, its weights say, for each element. */
const readsWhole = (statement: Assignment | Draw): boolean =>
  statement.kind === 'draw' && statement.law.kind !== 'family';

const overlaps = /* @__PURE__ */ new WeakMap<Assignment | Draw, boolean>();

/** Whether setting one element could change what a later one is computed from. */
function mayOverlap(statement: Assignment | Draw): boolean {
  if (!overlaps.has(statement)) {
    const { target } = statement;
    const expressions = expressionsOf(statement);
    const isSafe =
      target.indices || readsWhole(statement)
        ? !mentionsIn(expressions).includes(target.variable)
        : expressions.every((own) => isElementwise(own, target));
    overlaps.set(statement, !isSafe);
  }
  return overlaps.get(statement) as boolean;
}

export function fill<S>(evaluator: Evaluator<S>, statement: Assignment | Draw, filling: Filling<S>): void {
  const { machine } = evaluator;
  const { target, place } = statement;
  const given = target.indices && evaluator.indexValues(target.indices);
  if (given && !filling.shape && isOneElement(evaluator, target, given)) {
    const first = machine.constant(1);
    machine.write(target, given as S[], filling.at(first, first, undefined, given as S[]));
    return;
  }
  const kept = (value: Value<S>): Value<S> =>
    value instanceof Elements && mayOverlap(statement) ? stored(machine, value, place) : value;
  const picks =
    target.indices &&
    evaluator.indices(target.indices, axesOf(evaluator, target, filling.shape), place, given);
  const selection =
    picks &&
    selectionOf(
      machine,
      picks.map((index) => (asShape(index) && !(index as Elements<S>).isStored ? kept(index) : index)),
      place,
    );
  if (selection && !selection.shape && filling.shape)
    throw mistake(
      place,
      `this sets one element of ${target.variable.name}, but the right side is ${describeShape(machine, filling.shape)}.`,
    );
  const shape = commonShape(machine, [selection?.shape, filling.shape], place);
  const one = machine.constant(1);
  if (!shape) {
    const indices = selection?.indicesAt(one, one) ?? [];
    const value = filling.at(one, one, shape, indices);
    if (!selection) machine.declare(target, shape);
    machine.write(target, indices, value);
    return;
  }
  const length = machine.known(shape.length) ?? 0;
  if (length * (shape.columns ?? 1) > MOST_ELEMENTS)
    throw fault(
      place,
      `an array has at most ${MOST_ELEMENTS} elements; this is ${describeShape(machine, shape)}.`,
    );
  const indicesAt = (i: S, j: S): readonly S[] =>
    selection?.indicesAt(i, j) ?? (shape.columns === undefined ? [i] : [i, j]);
  const values = new Elements<S>(shape, (i, j) => filling.at(i, j, shape, indicesAt(i, j)));
  const copy =
    (filling.shape || readsWhole(statement)) && mayOverlap(statement)
      ? stored(machine, values, place)
      : undefined;
  const isNewAndEmpty =
    machine.known(shape.length) === 0 && target.indices?.length === 1 && !machine.extent(target).size;
  if (!selection || isNewAndEmpty) machine.declare(target, shape);
  forEachIndex(machine, shape, (i, j) => {
    const indices = indicesAt(i, j);
    machine.write(target, indices, copy ? copy.at(i, j) : filling.at(i, j, shape, indices));
  });
}

export function fillingOf<S>(value: Value<S>): Filling<S> {
  return { shape: asShape(value), at: (i, j) => elementOf(value, i, j) };
}
