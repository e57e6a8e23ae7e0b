// The log density of one number under its law, and the map from the real line to the law's support.

import { Distribution } from '../../distributions/distribution.js';
import { inline } from '../../formula/tree.js';
import { asFamily, asWritten, callOnLaw, type MixtureParts } from '../../model/flow/library-laws.js';
import { scalarCurve, supportOf, tailOf } from '../../model/meaning/families.js';
import type { ScalarLaw, Weights } from '../../model/meaning/laws.js';
import { mistake } from '../../model/syntax/tree.js';
import type { Sampler } from '../../rng/sampler.js';
import { MixtureDistribution } from '../../sampling/mixture-distribution.js';
import type { Real, TracingMachine } from './machine.js';

type Law = ScalarLaw<Real>;
type Kind<Name> = Law & { readonly kind: Name };

interface Sum {
  readonly isValid: Real;
  readonly logTotal: Real;
}

/** About as far as the search for a starting point goes. */
const FAR_MEDIAN = 30;

const isNumber = (value: Real): value is number => typeof value === 'number';

function hasAtoms(sampler: Sampler): boolean {
  if (sampler instanceof MixtureDistribution)
    return (sampler.parameters as MixtureParts).components.some(hasAtoms);
  return sampler instanceof Distribution && sampler.discrete;
}

export function isDiscrete(law: Law): boolean {
  // biome-ignore format: a table
  switch (law.kind) {
    case 'family': return law.form.family.isDiscrete === true;
    case 'truncated': return isDiscrete(law.law);
    case 'mixture': return law.laws.some(isDiscrete);
    case 'categorical': return true;
    case 'given': return hasAtoms(law.sampler);
  }
}

export class Densities {
  /** The rows of a likelihood often share a law. */
  private lastMass: { truncation: Law; log: Real } | undefined = undefined;
  private lastSum: (Sum & { total: Real }) | undefined = undefined;

  constructor(private readonly machine: TracingMachine) {}

  /** A mixture from `params` is taken apart, since one with atoms has no density of its own. */
  private written(law: Law): Law {
    const isMixture = law.kind === 'given' && law.sampler instanceof MixtureDistribution;
    return isMixture ? asWritten(this.machine, law) : asFamily(this.machine, law);
  }

  support(given: Law): readonly Real[] {
    const { machine } = this;
    const law = this.written(given);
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
    const law = this.written(given);
    if (law.kind === 'mixture') return this.mixture(law, x);
    if (law.kind === 'categorical') return this.categorical(law, x);
    if (law.kind === 'family') return this.family(law, x, isInside);
    if (law.kind === 'given') {
      this.support(law);
      return callOnLaw(machine, law, x, (made, own) => made.densityAt(own, true));
    }
    const inside = isInside ? 1 : this.isBetween(x, law.min, law.max);
    return this.where(inside, () =>
      machine.apply('subtract', this.logDensity(law.law, x, isInside), this.logMass(law)),
    );
  }

  where(test: Real, logDensity: () => Real): Real {
    const inside = test === 0 ? -Infinity : logDensity();
    return inside === -Infinity ? inside : this.machine.apply('ifelse', test, inside, -Infinity);
  }

  all(tests: readonly Real[]): Real {
    return tests.reduce((a, b) => (a === 1 ? b : b === 1 ? a : this.machine.apply('and', a, b)), 1);
  }

  /** What `body` returns, and a test of whether the checks that it makes pass. */
  checking<Result>(body: () => Result): [Result, Real] {
    const { machine } = this;
    const outer = machine.checks;
    const own: typeof outer = [];
    machine.checks = own;
    const result = body();
    machine.checks = outer;
    for (const check of own) outer?.push(check);
    return [result, this.all(own.map(({ value, min, max }) => this.isBetween(value, min, max)))];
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

  private family({ form, args, place }: Kind<'family'>, x: Real, isInside: boolean): Real {
    const { machine } = this;
    const { logDensity, specials = {}, requires = [] } = form.formulas;
    for (const [k, { name, range }] of form.parameters.entries()) {
      const arg = args[k];
      if (range.isWhole && !isNumber(arg))
        machine.refuseWhole(arg, `the ${name} of ${form.family.name}`, place);
    }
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

  /** Whether no weight is negative, and the logarithm of their total, which for a softmax does not overflow. */
  summed({ weights, total }: Weights<Real>): Sum {
    const of = this.machine.apply.bind(this.machine);
    if (isNumber(total)) return { isValid: 1, logTotal: of('log', total) };
    if (this.lastSum?.total === total) return this.lastSum;
    const all = Array.from({ length: weights.length as number }, (_, k) => weights.at(k + 1, k + 1));
    const isValid = this.all(all.map((weight) => this.isBetween(weight, 0, Infinity)));
    let logTotal = of('log', total);
    if (all.every((weight) => isNumber(weight) || (!weight.logs && this.machine.operandsOf(weight, 'exp')))) {
      const logs = all.map((weight) => of('log', weight));
      const most = logs.reduce((a, b) => of('max', a, b));
      const shares = logs.map((log) => of('exp', of('subtract', log, most)));
      logTotal = of(
        'add',
        most,
        of(
          'log',
          shares.reduce((a, b) => of('add', a, b)),
        ),
      );
    }
    this.lastSum = { total, isValid, logTotal };
    return this.lastSum;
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
    if (weight === 0) return -Infinity;
    const { isValid, logTotal } = this.summed({ weights, total });
    return this.where(isValid, () => machine.apply('subtract', machine.apply('log', weight), logTotal));
  }

  /** At a point that a discrete component can take, the continuous ones have no probability. */
  private mixture({ laws, weights, total }: Kind<'mixture'>, x: Real): Real {
    const { machine } = this;
    const possible = laws
      .map((law, k) => ({ law, weight: weights.at(k + 1, k + 1), logDensity: this.logDensity(law, x) }))
      .filter(({ weight, logDensity }) => weight !== 0 && logDensity !== -Infinity);
    const atoms = possible.filter(({ law, logDensity }) => this.isAtom(law, x, logDensity));
    const terms = (atoms.length > 0 ? atoms : possible).map(({ weight, logDensity }) =>
      machine.apply('add', machine.apply('log', weight), logDensity === Infinity ? 0 : logDensity),
    );
    if (terms.length === 0) return -Infinity;
    const { isValid, logTotal } = this.summed({ weights, total });
    return this.where(isValid, () =>
      machine.apply(
        'subtract',
        terms.reduce((a, b) => this.logAdd(a, b)),
        logTotal,
      ),
    );
  }

  /** Whether a law gives x itself a probability, and not just a density. */
  private isAtom(given: Law, x: Real, logDensity: Real): boolean {
    const law = this.written(given);
    if (!isNumber(x) || logDensity === -Infinity) return false;
    if (law.kind === 'truncated' && this.written(law.law).kind === 'mixture')
      return this.isAtom(law.law, x, 0);
    if (law.kind !== 'mixture') return isDiscrete(law) || logDensity === Infinity;
    return law.laws.some(
      (part, k) => law.weights.at(k + 1, k + 1) !== 0 && this.isAtom(part, x, this.logDensity(part, x)),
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

  /** @param isStart whether x itself counts with the upper tail, as the min of a truncated law does */
  private tail(given: Law, x: Real, isLower: boolean, isStart: boolean): Real {
    const { machine } = this;
    const law = this.written(given);
    if (law.kind === 'family')
      return tailOf(machine, law.form, law.args, this.edge(law, x, isStart), isLower);
    if (law.kind !== 'mixture') {
      const share = isStart && isDiscrete(law) ? (isLower ? -1 : 1) : 0;
      return callOnLaw(machine, law, x, (made, own) =>
        Math.max(made.tailAt(own, isLower, false) + (share && share * made.densityAt(own, false)), 0),
      );
    }
    const parts = law.laws.map((part, k) =>
      machine.apply('multiply', law.weights.at(k + 1, k + 1), this.tail(part, x, isLower, isStart)),
    );
    return machine.apply(
      'divide',
      parts.reduce((a, b) => machine.apply('add', a, b)),
      law.total,
    );
  }

  /** The last value of a family's lower tail. */
  private edge(law: Kind<'family'>, x: Real, isStart: boolean): Real {
    const { machine } = this;
    return isStart && isDiscrete(law) ? machine.apply('subtract', machine.apply('ceil', x), 1) : x;
  }

  private logTail(given: Law, x: Real, isLower: boolean, isStart: boolean): Real {
    const { machine } = this;
    const law = this.written(given);
    if (law.kind !== 'family' || (law.form.formulas.tails && ![x, ...law.args].every(isNumber)))
      return machine.apply('log', this.tail(law, x, isLower, isStart));
    const curve = scalarCurve({ curve: 'p', form: law.form, isLower, isLog: true });
    return machine.call(curve, [this.edge(law, x, isStart), ...law.args]);
  }

  /** From the logarithms of the tails that are small, so that no digits cancel and nothing underflows. */
  private logMass(truncation: Kind<'truncated'>): Real {
    if (this.lastMass?.truncation === truncation) return this.lastMass.log;
    const { law, min, max } = truncation;
    const of = this.machine.apply.bind(this.machine);
    let log: Real;
    if (min === -Infinity) log = max === Infinity ? 0 : this.logTail(law, max, true, false);
    else if (max === Infinity) log = this.logTail(law, min, false, true);
    else {
      const [below, above] = [this.logTail(law, min, true, true), this.logTail(law, min, false, true)];
      const isLow = of('less', below, above);
      const larger = of('ifelse', isLow, this.logTail(law, max, true, false), above);
      const smaller = of('ifelse', isLow, below, this.logTail(law, max, false, false));
      log = of('add', larger, of('log', of('negate', of('expm1', of('subtract', smaller, larger)))));
    }
    // Where no probability is left, the density must be 0, and not infinite.
    log = of('ifelse', of('less', -Infinity, log), log, Infinity);
    this.lastMass = { truncation, log };
    return log;
  }

  /** Chains start near 0, where the data may be impossible. So a fixed law on the whole line that is far off is met at its median. */
  centred(u: Real, given: Law, [low, high]: readonly Real[]): Real {
    const law = this.written(given);
    if (law.kind !== 'family' || low !== -Infinity || high !== Infinity || !law.args.every(isNumber))
      return u;
    const median = scalarCurve({ curve: 'q', form: law.form, isLower: true, isLog: false })(0.5, ...law.args);
    return Math.abs(median) > FAR_MEDIAN ? this.machine.apply('add', u, median) : u;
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
