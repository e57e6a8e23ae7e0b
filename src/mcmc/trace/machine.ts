// The machine that steps through a model with its unknowns as symbols.
import { codeOf, type Op } from '../../compiler/program.js';
import { LOG_SQRT_2PI } from '../../distributions/normal.js';
import type { Operation } from '../../formula/tree.js';
import type { Check } from '../../model/meaning/machine.js';
import { Stepper } from '../../model/meaning/stepper.js';
import { fault, mistake, type Place, type Target, type Variable } from '../../model/syntax/tree.js';
import { nameOf } from './ledger.js';
import { CALL, MOST_NODES, type Reference, Trace, UNKNOWN } from './trace.js';

/** A value that depends on the unknowns. */
export class Traced {
  /** For a probability: its logarithm and that of its complement, by formulas that do not underflow. */
  logs: ((isComplement: boolean) => Real) | undefined = undefined;
  /** How many choices and complements `logs` passes through. */
  choices = 0;
  negativeOf: Traced | undefined = undefined;

  constructor(readonly id: number) {}
}

export type Real = number | Traced;

/** An element of a variable that a draw sets. */
export interface Site {
  readonly variable: Variable;
  readonly indices: readonly number[];
  readonly place: Place;
}

const [NON_NEGATIVE, AT_MOST_ONE] = [1, 2];
const UNIT = 3;
const MOST_UNKNOWNS = 200_000;
/** For each function. A row may call one at both ends of several truncated laws. */
const REMEMBERED_CALLS = 4;
/** Logarithms are taken inside at most this many choices, which a recursion could chain without end. */
const MOST_CHOICES = 4;
/** Below this, pnorm is near underflow, and six terms of its asymptotic series are right to 1e-15. */
const FAR_TAIL = -36;
/** A median of unknowns is a sorting network, whose size is the square of its length. */
const LONGEST_MEDIAN = 200;

export class TracingMachine extends Stepper<Traced> {
  readonly trace = new Trace();
  /** The leaves that stand for draws from discrete laws. */
  readonly discrete = new Map<number, Site>();
  /** While it is set, it gets the checks that depend on unknowns and that every run reaches. */
  checks: Check<Real>[] | undefined = undefined;
  /** How many elements have been set. */
  time = 0;
  private readonly lastSet = new Map<Variable, number>();
  private unknowns = 0;
  private lastWhole: Traced | undefined = undefined;
  private readonly lastCalls = new Map<unknown, readonly Traced[]>();

  unknown(): Traced {
    if (++this.unknowns > MOST_UNKNOWNS)
      throw mistake(this.place as Place, `a fit takes at most ${MOST_UNKNOWNS} unknowns.`);
    return new Traced(this.trace.add(UNKNOWN));
  }

  /** A node of its own for a value, which nothing else reads. */
  term(value: Real): number {
    return this.node('copy', value).id;
  }

  refuseDiscrete(leaf: number): void {
    const site = this.discrete.get(leaf);
    if (!site) return;
    const problem = `${nameOf(site.variable.name, site.indices)} is a discrete unknown, and NUTS needs continuous ones.`;
    throw mistake(
      site.place,
      `${problem} Sum it out, as in y ~ mixture([normal(a, 1), normal(b, 1)], [w, 1 - w]), or observe it.`,
    );
  }

  refuseDiscreteIn(values: readonly Traced[]): void {
    if (this.discrete.size === 0) return;
    const { trace } = this;
    for (const leaf of trace.reach(
      values.map(({ id }) => id),
      new Uint8Array(trace.length),
    ))
      this.refuseDiscrete(leaf);
  }

  /** @param what names a parameter that must be a whole number */
  refuseWhole(value: Traced, what: string, place: Place): never {
    this.refuseDiscreteIn([value]);
    throw mistake(
      place,
      `${what} is a whole number, so it cannot depend on an unknown. Sum over its values with mixture([...], weights).`,
    );
  }

  override write(target: Target, indices: readonly Real[], value: Real): void {
    this.lastSet.set(target.variable, ++this.time);
    super.write(target, indices, value);
  }

  isSetSince(variable: Variable, time: number): boolean {
    return (this.lastSet.get(variable) ?? 0) > time;
  }

  referenceTo(value: Real): Reference {
    return typeof value === 'number' ? this.trace.constant(value) : value.id;
  }

  /** The operands of a value, if it is the result of `op`. */
  operandsOf(value: Real, op: Op): Real[] | undefined {
    const { trace } = this;
    if (typeof value === 'number' || trace.codes[value.id] !== codeOf(op)) return undefined;
    const operands: Real[] = [];
    trace.forEachOperand(value.id, (own) => operands.push(own < 0 ? trace.constants[~own] : new Traced(own)));
    return operands;
  }

  private marksOf(value: Real): number {
    return typeof value === 'number'
      ? value >= 0
        ? value <= 1
          ? UNIT
          : NON_NEGATIVE
        : 0
      : this.trace.marks[value.id];
  }

  /** Whether a value is sure to be from `min` to `max`, but for underflow and overflow. */
  isWithin(value: Real, min: number, max: number): boolean {
    if (typeof value === 'number') return value >= min && value <= max;
    const marks = this.marksOf(value);
    const isAbove = min <= -1e15 || (min <= 1e-300 && (marks & NON_NEGATIVE) !== 0);
    return isAbove && (max >= 1e15 || (max >= 1 && (marks & AT_MOST_ONE) !== 0));
  }

  /** Notes that a value is a probability with these logarithms. */
  probability(value: Real, logs: (isComplement: boolean) => Real): Real {
    if (typeof value === 'number') return value;
    this.trace.marks[value.id] = UNIT;
    // A copy, since `logs` may take the logarithm of the value itself.
    const copy = new Traced(value.id);
    copy.logs = logs;
    return copy;
  }

  /** log(1 / (1 + exp(-x))). Its two sides share all but their last steps. */
  logLogistic(x: Real, isComplement: boolean): Real {
    const size = this.apply('abs', x);
    const excess = this.apply('log1p', this.apply('exp', this.apply('negate', size)));
    return this.apply(
      'subtract',
      this.apply('multiply', this.apply(isComplement ? 'add' : 'subtract', size, x), -0.5),
      excess,
    );
  }

  logistic(x: Real): Real {
    return this.apply('divide', 1, this.apply('add', 1, this.apply('exp', this.apply('negate', x))));
  }

  /** log(pnorm(x)), for any x (Abramowitz and Stegun, 26.2.12). */
  private logPnorm(x: Real): Real {
    const of = this.apply.bind(this);
    const [isFar, square] = [of('less', x, FAR_TAIL), of('multiply', x, x)];
    const step = of('divide', 1, square);
    const series = [105, -15, 3, -1, 1].reduce<Real>(
      (sum, own) => of('add', of('multiply', sum, step), own),
      -945,
    );
    const factor = this.node('ifelse', isFar, of('divide', series, of('negate', x)), this.node('pnorm', x));
    const exponent = of('subtract', of('multiply', square, -0.5), LOG_SQRT_2PI);
    return of('add', this.node('log', factor), of('ifelse', isFar, exponent, 0));
  }

  /** A choice keeps what its sides know of their logarithms. */
  private choose(test: Real, yes: Real, no: Real): Traced {
    const result = this.node('ifelse', test, yes, no);
    const known = [yes, no].filter(
      (side) => side instanceof Traced && (side.logs || this.operandsOf(side, 'exp')),
    );
    const choices = 1 + Math.max(...(known as Traced[]).map((side) => side.choices));
    if (known.length === 0 || choices > MOST_CHOICES) return result;
    result.choices = choices;
    result.logs = (isComplement) => {
      const logOf = (side: Real): Real =>
        isComplement ? this.apply('log1p', this.apply('negate', side)) : this.apply('log', side);
      return this.apply('ifelse', test, logOf(yes), logOf(no));
    };
    return result;
  }

  /** The z of a value that is 1 + exp(z). */
  private exponentIn(sum: Real): Real | undefined {
    const [a, b] = this.operandsOf(sum, 'add') ?? [];
    return a === 1 || b === 1 ? this.operandsOf(a === 1 ? b : a, 'exp')?.[0] : undefined;
  }

  /** Logarithms of exponentials and of probabilities are taken without passing through them. */
  private logOf(x: Traced): Real | undefined {
    if (x.logs) return x.logs(false);
    const inner = this.operandsOf(x, 'exp');
    if (inner) return inner[0];
    const factors = this.operandsOf(x, 'multiply');
    if (!factors?.some((factor) => this.operandsOf(factor, 'exp')) || !this.isWithin(x, 0, Infinity))
      return undefined;
    return this.apply('add', this.apply('log', factors[0]), this.apply('log', factors[1]));
  }

  private node(op: Op, a: Real, b?: Real, c?: Real): Traced {
    const { trace } = this;
    if (trace.length >= MOST_NODES)
      throw fault(
        this.place as Place,
        `the model is too large to fit: its log density has over ${MOST_NODES} operations.`,
      );
    const id = trace.add(
      codeOf(op),
      this.referenceTo(a),
      b === undefined ? 0 : this.referenceTo(b),
      c === undefined ? 0 : this.referenceTo(c),
    );
    const both = b === undefined ? 0 : this.marksOf(c ?? a) & this.marksOf(b);
    if (op === 'exp' || op === 'sqrt' || op === 'abs' || (op === 'multiply' && a === b))
      trace.marks[id] = NON_NEGATIVE | both;
    else if (op === 'multiply' || op === 'ifelse' || op === 'min' || op === 'max') trace.marks[id] = both;
    else if (op === 'add' || op === 'divide') trace.marks[id] = both & NON_NEGATIVE;
    return new Traced(id);
  }

  protected applyUnknown(op: Operation, args: readonly Real[]): Real {
    const { 0: a, 1: b, 2: c } = args;
    if (op === 'negate') {
      const result = this.node('multiply', a, -1);
      result.negativeOf = a as Traced;
      return result;
    }
    if (op === 'ifelse') return this.choose(a, b, c);
    if (op === 'and' && (a === 0 || b === 0)) return 0;
    if (op === 'or' && (a === 1 || b === 1)) return 1;
    const log =
      op === 'log'
        ? this.logOf(a as Traced)
        : op === 'log1p'
          ? (a as Traced).negativeOf?.logs?.(true)
          : undefined;
    if (log !== undefined) return log;
    const result = this.node(op, a, b, c);
    const logs = op === 'subtract' && a === 1 ? (b as Traced).logs : undefined;
    if (logs) {
      if (this.marksOf(b) === UNIT) this.trace.marks[result.id] = UNIT;
      result.choices = (b as Traced).choices + 1;
      if (result.choices <= MOST_CHOICES) result.logs = (isComplement) => logs(!isComplement);
      return result;
    }
    if (op === 'pnorm')
      return this.probability(result, (isComplement) =>
        this.logPnorm(isComplement ? this.apply('negate', a) : a),
      );
    const z = op === 'divide' ? this.exponentIn(b) : undefined;
    if (z === undefined) return result;
    if (a === 1) return this.probability(result, (isComplement) => this.logLogistic(z, !isComplement));
    const [top] = this.operandsOf(a, 'exp') ?? [];
    const isSame = top instanceof Traced && z instanceof Traced && top.id === z.id;
    return isSame ? this.probability(result, (isComplement) => this.logLogistic(z, isComplement)) : result;
  }

  /** The rows of a likelihood often share a normalising constant. */
  protected callUnknown(f: (...args: number[]) => number, args: readonly Real[]): Real {
    const { trace } = this;
    const references = args.map((arg) => this.referenceTo(arg));
    const last = this.lastCalls.get(f) ?? [];
    const same = last.find(({ id }) =>
      trace.calls.get(id)?.args.every((arg, k) => trace.areAlike(arg, references[k])),
    );
    if (same) return same;
    const result = new Traced(trace.add(CALL));
    trace.calls.set(result.id, { f, args: references });
    this.lastCalls.set(f, [result, ...last.slice(0, REMEMBERED_CALLS - 1)]);
    return result;
  }

  protected medianUnknown(values: readonly Real[], place: Place): Real {
    const { length } = values;
    if (length > LONGEST_MEDIAN)
      throw mistake(place, `a median of unknowns takes at most ${LONGEST_MEDIAN} values.`);
    const sorted = [...values];
    for (let i = 1; i < length; i++)
      for (let k = i; k > 0; k--)
        [sorted[k - 1], sorted[k]] = [
          this.apply('min', sorted[k - 1], sorted[k]),
          this.apply('max', sorted[k - 1], sorted[k]),
        ];
    return this.apply('multiply', this.apply('add', sorted[(length - 1) >> 1], sorted[length >> 1]), 0.5);
  }

  /**
   * A law's density is 0 where its parameters are not valid, so ranges need no check. A value that must be whole, such
   * as an index, most often comes from a discrete draw.
   */
  protected requireUnknown(check: Check<Real>): void {
    const { value, isWhole } = check;
    if (this.uncertainty === 0) this.checks?.push(check);
    if (isWhole && value instanceof Traced) this.lastWhole = value;
  }

  protected noteRead(): void {}

  protected anything(what: 'index' | 'length' | 'input' | 'unreached'): Real {
    return what === 'unreached' ? NaN : this.refuse(what);
  }

  refuse(what: string): never {
    if (this.lastWhole) this.refuseDiscreteIn([this.lastWhole]);
    const fix = 'For a choice among laws write mixture([...], weights); for one among values, test ? a : b.';
    throw mistake(
      this.place as Place,
      `${what === 'index' ? 'an index' : 'a length'} here depends on an unknown, so the density has no gradient. ${fix}`,
    );
  }
}
