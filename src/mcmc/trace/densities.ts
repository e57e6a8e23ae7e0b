// The log density of one number under its law, and the map from the real line to the law's support.

import { Distribution } from '../../distributions/distribution.js';
import type { Form } from '../../distributions/form.js';
import { inline } from '../../formula/tree.js';
import { asFamily, callOnLaw } from '../../model/flow/library-laws.js';
import { scalarCurve, supportOf, tailOf } from '../../model/meaning/families.js';
import type { ScalarLaw } from '../../model/meaning/laws.js';
import { mistake } from '../../model/syntax/tree.js';
import type { Real, TracingMachine } from './machine.js';

type Law = ScalarLaw<Real>;
type Kind<Name> = Law & { readonly kind: Name };

const isNumber = (value: Real): value is number => typeof value === 'number';

export function isDiscrete(law: Law): boolean {
  // biome-ignore format: a table
  switch (law.kind) {
    case 'family': return law.form.family.isDiscrete === true;
    case 'truncated': return isDiscrete(law.law);
    case 'mixture': return law.laws.some(isDiscrete);
    case 'categorical': return true;
    case 'given': return law.sampler instanceof Distribution && law.sampler.discrete;
  }
}

export class Densities {
  constructor(private readonly machine: TracingMachine) {}

  support(given: Law): readonly Real[] {
    const { machine } = this;
    const law = asFamily(machine, given);
    if (law.kind === 'family') return supportOf(machine, law.form, law.args);
    if (law.kind === 'categorical') return law.values ? [-Infinity, Infinity] : [1, law.weights.length];
    if (law.kind === 'given') {
      if (law.sampler instanceof Distribution) return law.sampler.support;
      throw mistake(
        law.place,
        `${law.sampler.family} has no density, so it cannot be fitted. fromDensity makes a law that has one.`,
      );
    }
    if (law.kind === 'truncated') {
      const [low, high] = this.support(law.law);
      return [this.extreme('max', low, law.min), this.extreme('min', high, law.max)];
    }
    const ends = law.laws.map((part) => this.support(part));
    return (['min', 'max'] as const).map((op, k) =>
      ends.map((own) => own[k]).reduce((a, b) => this.extreme(op, a, b)),
    );
  }

  /** An infinite end stays known to be so. */
  private extreme(op: 'min' | 'max', a: Real, b: Real): Real {
    const winner = op === 'max' ? Infinity : -Infinity;
    if (a === winner || b === -winner) return a;
    return b === winner || a === -winner ? b : this.machine.apply(op, a, b);
  }

  /** @param isInside whether x is known to be in the law's support */
  logDensity(given: Law, x: Real, isInside = false): Real {
    const { machine } = this;
    const law = asFamily(machine, given);
    if (law.kind === 'mixture') return this.mixture(law, x);
    if (law.kind === 'categorical') return this.categorical(law, x);
    if (law.kind === 'family') return this.family(law.form, law.args, x, isInside);
    if (law.kind === 'given') return callOnLaw(machine, law, x, (made, own) => made.densityAt(own, true));
    const inside = isInside ? 1 : this.isBetween(x, law.min, law.max);
    return this.where(inside, () =>
      machine.apply('subtract', this.logDensity(law.law, x, isInside), this.logMass(law)),
    );
  }

  private where(test: Real, logDensity: () => Real): Real {
    return test === 0 ? -Infinity : this.machine.apply('ifelse', test, logDensity(), -Infinity);
  }

  private all(tests: readonly Real[]): Real {
    return tests.reduce((a, b) => (a === 1 ? b : b === 1 ? a : this.machine.apply('and', a, b)), 1);
  }

  private isBetween(x: Real, low: Real, high: Real): Real {
    const { machine } = this;
    const above =
      isNumber(low) && machine.isWithin(x, low, Infinity) ? 1 : machine.apply('lessOrEqual', low, x);
    return this.all([
      above,
      isNumber(high) && machine.isWithin(x, -Infinity, high) ? 1 : machine.apply('lessOrEqual', x, high),
    ]);
  }

  private family(form: Form, args: readonly Real[], x: Real, isInside: boolean): Real {
    const { machine } = this;
    const { logDensity, specials = {}, requires = [] } = form.formulas;
    if (form.family.isDiscrete && isNumber(x) && !Number.isInteger(x)) return -Infinity;
    if (!logDensity || (isNumber(x) && args.every(isNumber)))
      return machine.call(scalarCurve({ curve: 'd', form, isLower: true, isLog: true }), [x, ...args]);
    const tests = args.map((arg, k) =>
      this.isBetween(arg, form.parameters[k].range.min, form.parameters[k].range.max),
    );
    for (const { test } of requires) tests.push(inline(machine, form.tree(test), args));
    if (!isInside) tests.push(this.isBetween(x, ...(supportOf(machine, form, args) as [Real, Real])));
    return this.where(this.all(tests), () => {
      const values = [...args, x];
      const more = Object.values(specials).map(([f, ...texts]) =>
        machine.call(
          f,
          texts.map((text) => inline(machine, form.tree(text, X), values)),
        ),
      );
      return inline(
        machine,
        form.tree(logDensity, more.length === 0 ? X : [...X, ...Object.keys(specials)]),
        [...values, ...more],
      );
    });
  }

  private categorical({ weights, values, total, place }: Kind<'categorical'>, x: Real): Real {
    const { machine } = this;
    const length = weights.length as number;
    let weight: Real = 0;
    if (!values)
      weight = Number.isInteger(x) && (x as number) >= 1 && (x as number) <= length ? weights.at(x, x) : 0;
    for (let k = 1; values && k <= length; k++) {
      if (!isNumber(values.at(k, k)))
        throw mistake(place, 'the values of an observed categorical cannot depend on an unknown.');
      if (values.at(k, k) === x)
        weight = weight === 0 ? weights.at(k, k) : machine.apply('add', weight, weights.at(k, k));
    }
    return weight === 0
      ? -Infinity
      : machine.apply('subtract', machine.apply('log', weight), machine.apply('log', total));
  }

  /** At a point that a discrete component can take, the continuous ones have no probability. */
  private mixture({ laws, weights, total }: Kind<'mixture'>, x: Real): Real {
    const { machine } = this;
    const possible = laws
      .map((law, k) => ({ law, weight: weights.at(k + 1, k + 1), logDensity: this.logDensity(law, x) }))
      .filter(({ weight, logDensity }) => weight !== 0 && logDensity !== -Infinity);
    const atoms = possible.filter(({ law, logDensity }) => isDiscrete(law) || logDensity === Infinity);
    const terms = (atoms.length > 0 ? atoms : possible).map(({ weight, logDensity }) =>
      machine.apply('add', machine.apply('log', weight), logDensity === Infinity ? 0 : logDensity),
    );
    if (terms.length === 0) return -Infinity;
    const isValid = this.all(laws.map((_, k) => this.isBetween(weights.at(k + 1, k + 1), 0, Infinity)));
    return this.where(isValid, () =>
      machine.apply(
        'subtract',
        terms.reduce((a, b) => this.logAdd(a, b)),
        machine.apply('log', total),
      ),
    );
  }

  /** log(exp(a) + exp(b)). The floor keeps two impossible terms from giving NaN. */
  private logAdd(a: Real, b: Real): Real {
    const { machine } = this;
    const larger = machine.apply('max', a, b);
    const gap = machine.apply(
      'subtract',
      machine.apply('min', a, b),
      machine.apply('max', larger, -Number.MAX_VALUE),
    );
    return machine.apply('add', larger, machine.apply('log1p', machine.apply('exp', gap)));
  }

  private tail(given: Law, x: Real, isLower: boolean): Real {
    const { machine } = this;
    const law = asFamily(machine, given);
    if (law.kind === 'family') return tailOf(machine, law.form, law.args, x, isLower);
    if (law.kind !== 'mixture')
      return callOnLaw(machine, law, x, (made, own) => made.tailAt(own, isLower, false));
    const parts = law.laws.map((part, k) =>
      machine.apply('multiply', law.weights.at(k + 1, k + 1), this.tail(part, x, isLower)),
    );
    return machine.apply(
      'divide',
      parts.reduce((a, b) => machine.apply('add', a, b)),
      law.total,
    );
  }

  /** From the tails that are small, so that no digits cancel. */
  private logMass({ law, min, max }: Kind<'truncated'>): Real {
    const { machine } = this;
    const start = isDiscrete(law) ? machine.apply('subtract', machine.apply('ceil', min), 1) : min;
    const own = asFamily(machine, law);
    if (
      own.kind === 'family' &&
      (min === -Infinity || max === Infinity) &&
      [...own.args, min, max].every(isNumber)
    ) {
      const isLower = min === -Infinity;
      return machine.call(scalarCurve({ curve: 'p', form: own.form, isLower, isLog: true }), [
        isLower ? max : start,
        ...own.args,
      ]);
    }
    if (min === -Infinity) return machine.apply('log', this.tail(law, max, true));
    if (max === Infinity) return machine.apply('log', this.tail(law, start, false));
    const below = this.tail(law, start, true);
    const fromBelow = machine.apply('subtract', this.tail(law, max, true), below);
    const fromAbove = machine.apply('subtract', this.tail(law, start, false), this.tail(law, max, false));
    return machine.apply(
      'log',
      machine.apply('ifelse', machine.apply('less', below, 0.5), fromBelow, fromAbove),
    );
  }

  /** The point of a support that u stands for, and the logarithm of the map's derivative. */
  fromLine(u: Real, [low, high]: readonly Real[]): [x: Real, logJacobian: Real] {
    const { machine } = this;
    // Where the support has an end only for some values of the parameters, each case is mapped apart.
    for (const [k, end] of [low, high].entries()) {
      const [test, ...cases] = machine.operandsOf(end, 'ifelse') ?? [];
      if (
        test === undefined ||
        !cases.some((own) => own === Infinity || own === -Infinity || machine.operandsOf(own, 'ifelse'))
      )
        continue;
      const [yes, no] = cases.map((own) => this.fromLine(u, k === 0 ? [own, high] : [low, own]));
      return [machine.apply('ifelse', test, yes[0], no[0]), machine.apply('ifelse', test, yes[1], no[1])];
    }
    if (low === -Infinity && high === Infinity) return [u, 0];
    if (low === -Infinity) return [machine.apply('subtract', high, machine.apply('exp', u)), u];
    const from = (offset: Real): Real => (low === 0 ? offset : machine.apply('add', low, offset));
    if (high === Infinity) return [from(machine.apply('exp', u)), u];
    const width = machine.apply('subtract', high, low);
    const share = machine.logistic(u);
    const slope = machine.apply('add', machine.logLogistic(u, false), machine.logLogistic(u, true));
    return [
      from(width === 1 ? share : machine.apply('multiply', width, share)),
      machine.apply('add', slope, machine.apply('log', width)),
    ];
  }
}

const X = ['x'];
