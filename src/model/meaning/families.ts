// A family's parameters and its d, p and q functions, from its descriptor.
import type { Distribution } from '../../distributions/distribution.js';
import type { Form } from '../../distributions/form.js';
import { inline } from '../../formula/tree.js';
import type { Expression, FamilyCall, Place } from '../syntax/tree.js';
import { Elements, type Machine, type Value } from './machine.js';

/** The parameters, each with the check of its range: at once for a number, and for each element as it is read. */
export function checkedParameters<S>(
  machine: Machine<S>,
  form: Form,
  values: readonly Value<S>[],
  args: readonly Expression[],
): Value<S>[] {
  return values.map((value, k) => {
    const { name, range } = form.parameters[k];
    const describe = (x: number, [i]: readonly number[]): string =>
      `the ${name} of ${form.family.name} must be ${range.allowed}; got ${x}${i === undefined ? '' : ` for element ${i}`}.`;
    const check = (own: S, shown: S[]): S => {
      machine.require({
        value: own,
        min: range.min,
        max: range.max,
        isWhole: range.isWhole,
        place: args[k].place,
        shown,
        describe,
      });
      return own;
    };
    return value instanceof Elements
      ? new Elements<S>(value, (i, j) => check(value.at(i, j), [i]))
      : check(value, []);
  });
}

/** Checks the conditions on several parameters at once. */
export function requireTogether<S>(machine: Machine<S>, form: Form, args: readonly S[], place: Place): void {
  for (const { name, test, allowed } of form.formulas.requires ?? []) {
    const describe = (_: number, values: readonly number[]): string =>
      `the ${name} of ${form.family.name} must be ${allowed}; got ${form.names.map((own, k) => `${own} = ${values[k]}`).join(', ')}.`;
    machine.require({
      value: inline(machine, form.tree(test), args),
      min: 1,
      max: 1,
      place,
      shown: args,
      describe,
    });
  }
}

/** Makes a law from numbers, and remembers the last, since neighbouring runs often share it. */
export function remembering<Made>(
  make: (values: readonly number[]) => Made,
): (values: readonly number[]) => Made {
  let last: { values: readonly number[]; made: Made } | undefined;
  return (values) => {
    if (!last?.values.every((value, k) => Object.is(value, values[k]))) last = { values, made: make(values) };
    return last.made;
  };
}

export function lawOf(form: Form, values: readonly number[]): Distribution | undefined {
  return form.faultOf(values) ? undefined : form.family.create(form.byName(values));
}

export type Curve = Pick<FamilyCall, 'curve' | 'form' | 'isLower' | 'isLog'>;

const functions = /* @__PURE__ */ new Map<Form, Record<string, (...args: number[]) => number>>();

/** The library's own function, of the value and then the parameters. */
export function scalarCurve({ curve, form, isLower, isLog }: Curve): (...args: number[]) => number {
  if (!functions.has(form)) functions.set(form, {});
  const known = functions.get(form) as Record<string, (...args: number[]) => number>;
  const key = `${curve} ${isLower} ${isLog}`;
  if (known[key]) return known[key];
  const make = remembering((values) => lawOf(form, values));
  known[key] = (x, ...values) => {
    const law = make(values);
    if (!law) return NaN;
    if (curve === 'd') return law.densityAt(x, isLog);
    if (curve === 'p') return law.tailAt(x, isLower, isLog);
    return (isLog ? x <= 0 : x >= 0 && x <= 1) ? law.quantileAt(x, isLower, isLog) : NaN;
  };
  return known[key];
}

export function supportOf<S>(machine: Machine<S>, form: Form, args: readonly S[]): S[] {
  return form.formulas.support.map((text) => inline(machine, form.tree(text), args));
}

/** P(X <= x) or P(X > x), for any x. */
export function tailOf<S>(machine: Machine<S>, form: Form, args: readonly S[], x: S, isLower: boolean): S {
  const text = form.formulas.tails?.[isLower ? 0 : 1];
  if (!text) return machine.call(scalarCurve({ curve: 'p', form, isLower, isLog: false }), [x, ...args]);
  const [low, high] = supportOf(machine, form, args);
  const { isDiscrete } = form.family;
  const [below, above] = (isLower ? [0, 1] : [1, 0]).map((p) => machine.constant(p));
  let tail = inline(machine, form.tree(text, ['x']), [...args, isDiscrete ? machine.apply('floor', x) : x]);
  if (machine.known(low) !== -Infinity)
    tail = machine.apply('ifelse', machine.apply(isDiscrete ? 'less' : 'lessOrEqual', x, low), below, tail);
  return machine.known(low) === -Infinity && machine.known(high) === Infinity
    ? tail
    : machine.apply('ifelse', machine.apply('lessOrEqual', high, x), above, tail);
}

/** For 0 < p < 1. */
export function quantileOf<S>(machine: Machine<S>, form: Form, args: readonly S[], p: S): S {
  const text = form.formulas.quantile;
  if (!text)
    return machine.call(scalarCurve({ curve: 'q', form, isLower: true, isLog: false }), [p, ...args]);
  return inline(machine, form.tree(text, ['p']), [...args, p]);
}

/** One of R's functions, of checked parameters. It runs in vectors where the descriptor has a formula for it. */
export function curveOf<S>(machine: Machine<S>, call: Curve, x: S, args: readonly S[]): S {
  const { curve, form, isLower, isLog } = call;
  if (curve === 'p' && !isLog) {
    const tail = tailOf(machine, form, args, x, isLower);
    const logs = (isComplement: boolean): S => {
      const text = form.formulas.logTails?.[isLower === isComplement ? 1 : 0];
      if (text) return inline(machine, form.tree(text, ['x']), [...args, x]);
      const side = isLower !== isComplement;
      if (form.formulas.tails) return machine.apply('log', tailOf(machine, form, args, x, side));
      return machine.call(scalarCurve({ curve, form, isLower: side, isLog: true }), [x, ...args]);
    };
    return machine.probability?.(tail, logs) ?? tail;
  }
  if (curve !== 'q' || isLog || !isLower || !form.formulas.quantile)
    return machine.call(scalarCurve(call), [x, ...args]);
  const [low, high] = supportOf(machine, form, args);
  const [zero, one] = [machine.constant(0), machine.constant(1)];
  const choose = (test: S, yes: S, no: S): S => machine.apply('ifelse', test, yes, no);
  const isInside = machine.apply('and', machine.apply('less', zero, x), machine.apply('less', x, one));
  const end = choose(
    machine.apply('equal', x, zero),
    low,
    choose(machine.apply('equal', x, one), high, machine.constant(NaN)),
  );
  return choose(isInside, quantileOf(machine, form, args, x), end);
}
