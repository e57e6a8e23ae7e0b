// `?:`, `&&` and `||`, whose untaken side cannot fail.
import { FUNCTIONS } from '../../formula/builtins.js';
import { MOST_ELEMENTS } from '../limits.js';
import type { Expression, Place } from '../syntax/tree.js';
import { asShape, commonShape, elementOf } from './arrays.js';
import type { Evaluator } from './evaluator.js';
import { Elements, type Machine, type Shape, type Value } from './machine.js';

export type Choice = 'ifelse' | 'and' | 'or';

const GIVING_ARRAYS = /^(:|\[|c|rep|numeric|cum\w+)$/;

/** How many indices a value takes, without computing it. */
function rankOf<S>(machine: Machine<S>, expression: Expression): number {
  if (expression.kind === 'number') return 0;
  if (expression.kind === 'name') return machine.rankOf(expression.variable);
  let rank = 0;
  if (expression.kind === 'index') {
    for (let k = 0, axes = rankOf(machine, expression.base); k < axes; k++) {
      const index = expression.indices[k];
      rank += index ? rankOf(machine, index) : 1;
    }
    return rank;
  }
  const { args } = expression;
  const name = expression.kind === 'call' ? expression.name : '';
  if (name === '%*%') return Math.max(0, rankOf(machine, args[0]) + rankOf(machine, args[1]) - 2);
  if (GIVING_ARRAYS.test(name)) return name === '[' ? 1 + rankOf(machine, args[0]) : 1;
  if (name && (!FUNCTIONS.has(name) || (args.length === 1 && (name === 'min' || name === 'max')))) return 0;
  for (const arg of args) rank = Math.max(rank, rankOf(machine, arg));
  return rank;
}

export function requireTest<S>(machine: Machine<S>, value: S, place: Place): S {
  machine.require({ value, min: -Infinity, max: Infinity, place, describe: describeNaN });
  return value;
}

const describeNaN = (): string => 'this test is NaN, so it is neither true nor false.';

/** The shape of the side that a single test takes. A number there takes the other side's, but is at least one element. */
function shapeTaken<S>(
  machine: Machine<S>,
  test: S,
  yes: Shape<S> | undefined,
  no: Shape<S> | undefined,
  place: Place,
): Shape<S> {
  if (yes && no && yes.columns !== no.columns) commonShape(machine, [yes, no], place);
  const { length, most, columns } = (yes ?? no) as Shape<S>;
  const one = machine.constant(1);
  // The length of a side that is not taken has had no check.
  const isUsable = machine.apply(
    'and',
    machine.apply('lessOrEqual', one, length),
    machine.apply('lessOrEqual', length, machine.constant(Math.min(most, MOST_ELEMENTS))),
  );
  const [a, b] = [yes, no].map((side) =>
    side ? side.length : machine.apply('ifelse', isUsable, length, one),
  );
  const isSame = machine.known(a) !== undefined && machine.known(a) === machine.known(b);
  const taken = isSame ? a : machine.apply('ifelse', requireTest(machine, test, place), a, b);
  return { length: taken, most: machine.known(taken) ?? Math.max(yes?.most ?? 1, no?.most ?? 1), columns };
}

export function choice<S>(
  evaluator: Evaluator<S>,
  op: Choice,
  args: readonly Expression[],
  place: Place,
): Value<S> {
  const { machine } = evaluator;
  const sides = args.slice(1);
  const isYes = (k: number): boolean => op !== 'or' && k === 0;
  const isRuledOut = (test: S, k: number): boolean => {
    const known = machine.known(test);
    return known !== undefined && !Number.isNaN(known) && (known !== 0) !== isYes(k);
  };
  const guarded = <Result>(test: S, k: number, compute: () => Result): Result =>
    machine.guarded(isYes(k) ? test : machine.apply('equal', test, machine.constant(0)), compute);
  const pick = (test: S, values: readonly Value<S>[], i: S, j: S): S =>
    machine.apply(
      op,
      test,
      ...values.map((value, k) =>
        isRuledOut(test, k) ? test : guarded(test, k, () => elementOf(value, i, j)),
      ),
    );

  const test = evaluator.value(args[0]);
  if (test instanceof Elements) {
    const values = sides.map((side) => evaluator.value(side));
    const shape = commonShape(machine, [test, ...values.map(asShape)], place) as Shape<S>;
    return new Elements(shape, (i, j) => pick(test.at(i, j), values, i, j));
  }
  const valueOfSide = (k: number): Value<S> => guarded(test, k, () => evaluator.value(sides[k]));
  const values = sides.map((_, k) => (isRuledOut(test, k) ? test : valueOfSide(k)));
  // The shape must not depend on whether a machine happens to know the test.
  const untaken = sides.findIndex((_, k) => isRuledOut(test, k));
  const taken = untaken < 0 ? undefined : values.find(asShape);
  if (untaken >= 0 && !taken && rankOf(machine, sides[untaken]) > 0) values[untaken] = valueOfSide(untaken);
  if (!values.some(asShape)) return machine.apply(op, test, ...(values as S[]));
  const [first, second] = values.map(asShape);
  const shape =
    asShape(taken as Value<S>) ??
    (op === 'or'
      ? shapeTaken(machine, test, second, first, place)
      : shapeTaken(machine, test, first, second, place));
  return new Elements(shape, (i, j) => pick(test, values, i, j));
}
