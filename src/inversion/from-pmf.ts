// The distribution on whole numbers with a given mass formula.
import { categorical } from '../distributions/categorical.js';
import { Distribution } from '../distributions/distribution.js';
import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import { type CompiledFormula, compileFormula, type Formula, type Params } from '../formula/index.js';
import { type Interval, POSITIVE_LINE, type Step } from '../rng/sampler.js';
import { type Conditional, lazily, type Part, type Tabled } from './conditional.js';
import { FINEST_DETAIL, gridOver, landmarksOf, USUAL_DETAIL } from './grid.js';
import { findPlaces, type Guide, makeGuide } from './guide.js';
import { hasDip, massOf, momentsWith, underflowOf } from './pmf-sums.js';
import { fitPmfTail, LAST_COUNT, type PmfTail } from './pmf-tail.js';
import { RoundedTable } from './rounded-table.js';
import { spanAbove } from './survey.js';
import { checkSupport, curveAt, type Evaluate, snapshot, withCurve } from './user-curve.js';

/** The options of `inverseTransform` for a law on whole numbers, given by their probabilities. */
export interface PmfOptions {
  /** The mass of each whole number `x`; it need not be normalised. */
  readonly pmf: Formula;
  /** Both ends are included; default [0, Infinity]. */
  readonly support?: Interval | readonly number[];
  /** Named constants for the formula. */
  readonly params?: Params;
}

const CALLER = 'inverseTransform';
const LONGEST = 1 << 22;
/** Shares of the mass to leave out in a tail, each with the longest table that it is worth. */
const CUTOFFS = [
  [1e-30, 1 << 16],
  [1e-17, 1 << 18],
  [1e-11, LONGEST],
];
/** The largest share of the mass that may be lost to the rounding of subnormal masses. */
const MOST_UNDERFLOW = 1e-6;
/** The shares of an interval's mass that may lie past the table, for it to serve for probabilities, and for draws. */
const MOST_LEFT_OUT = 1e-9;
const MOST_UNDRAWN = 1e-6;

function refusal(reason: string): RangeError {
  return new RangeError(`${CALLER}: the pmf ${reason}.`);
}

function notAMass(mass: number, x: number): RangeError {
  return refusal(`must be a finite number, 0 or more; it is ${mass} at x = ${x}`);
}

/** The whole numbers that hold all but a negligible part of the mass. They may be too many for a table. */
function findRange(pmf: Evaluate, [low, high]: Interval, landmarks: readonly number[]): Interval {
  if (high - low < LONGEST) return [low, high];
  for (const detail of [USUAL_DETAIL, FINEST_DETAIL]) {
    // Neighbours go in pairs, lest the mass be on odd numbers alone.
    const pairs = [...gridOver([low, high], detail), ...landmarks]
      .map(Math.floor)
      .flatMap((x) => [x + 0, x + 1]);
    const xs = new Float64Array(
      new Set(pairs.filter((x) => x >= low && x <= high && Number.isSafeInteger(x))),
    ).sort();
    const masses = pmf(xs);
    const negative = masses.findIndex((mass) => mass < 0);
    if (negative >= 0) throw notAMass(masses[negative], xs[negative]);
    const top = masses.reduce((most, mass) => (mass > most && mass < Infinity ? mass : most), 0);
    if (top === 0) {
      if (!(masses[0] < Infinity)) throw notAMass(masses[0], xs[0]);
      continue;
    }
    const mode = xs[masses.indexOf(top)];
    const weights = masses.map((mass, i) => (mass / top) * (1 + Math.abs(xs[i] - mode)));
    let range: Interval = [low, high];
    for (const [cutoff, longest] of CUTOFFS) {
      const [first, last] = spanAbove(weights, cutoff);
      range = [
        xs[first - 2] ?? Math.max(low, -Number.MAX_SAFE_INTEGER),
        xs[last + 2] ?? Math.min(high, Number.MAX_SAFE_INTEGER),
      ];
      if (range[1] - range[0] < longest) return range;
    }
    return range;
  }
  throw refusal(`is 0 at every point tried from ${low} to ${high}. Narrow the support`);
}

/** Zeroes the NaN of an overflow that comes after the mass has died away. Any other bad mass is an error. */
function checkMasses(masses: Float64Array, first: number): number {
  const top = masses.reduce((most, mass) => (mass > most && mass < Infinity ? mass : most), 0);
  const [from, to] = spanAbove(masses, 1e-17 * top);
  masses.forEach((mass, i) => {
    if (top > 0 && Number.isNaN(mass) && (i < from - 2 || i > to + 2)) masses[i] = 0;
    else if (!(mass >= 0 && mass < Infinity)) throw notAMass(mass, first + i);
  });
  if (top === 0) throw refusal(`is 0 at every x from ${first} to ${first + masses.length - 1}`);
  return top;
}

/** Masses are in units of the greatest, `top`, unless they are the formula's own `weights`. */
class FromPmf extends Distribution implements Tabled {
  private readonly guide: Guide;
  private readonly law: Distribution;
  private readonly top: number;
  private readonly total: number;
  private outerTails: PmfTail[] | undefined;
  private readonly moments = lazily(() => momentsWith(this.law, this.total, this.tails));

  constructor(
    private readonly options: PmfOptions & { readonly support: Interval },
    private readonly formula: CompiledFormula,
    private readonly first: number,
    private readonly weights: Float64Array,
  ) {
    super();
    const top = checkMasses(weights, first);
    let [sum, excess] = [0, 0];
    // Compensated, since a long tail's masses are each below the rounding of the sum.
    const sums = weights.map((mass) => {
      const before = sum;
      sum += Math.max(0, mass / top - excess);
      excess += sum - before - mass / top;
      return sum;
    });
    this.guide = makeGuide(sums.map((partial) => partial / sum));
    this.law = categorical({ weights, values: weights.map((_, i) => first + i) });
    this.top = top;
    this.total = sum;
  }

  /** The share of the mass that is in doubt because masses are subnormal. */
  get underflow(): number {
    return underflowOf(this.weights) / this.top / this.total;
  }

  override get mayHaveHoles(): boolean {
    return true;
  }

  get family(): string {
    return CALLER;
  }

  get parameters(): PmfOptions {
    return snapshot(this.options);
  }

  override get discrete(): boolean {
    return true;
  }

  get support(): Interval {
    return this.law.support;
  }

  get mean(): number {
    return this.moments(1);
  }

  get variance(): number {
    return this.moments(2);
  }

  get fullSupport(): Interval {
    return this.options.support;
  }

  private get tails(): PmfTail[] {
    this.outerTails ??= this.tailsWithin(this.fullSupport, this.total);
    return this.outerTails;
  }

  /** The parts of an interval that lie past the table, beside a part within it that has the mass `body`. */
  private tailsWithin([low, high]: Interval, body: number): PmfTail[] {
    const { first, top, options } = this;
    const landmarks = landmarksOf(options.pmf, options.params);
    const runs: [number, Interval][] = [
      [-1, [Math.min(first - 1, high), low]],
      [1, [Math.max(first + this.weights.length, low), high]],
    ];
    return withCurve(this.formula, (pmf) => {
      const masses: Evaluate = (xs) => pmf(xs).map((mass) => mass / top);
      return runs
        .filter(([side, [start, end]]) => side * (end - start) >= 0)
        .map(([side, run]) => fitPmfTail(masses, run, side, body, landmarks));
    });
  }

  given(interval: Interval): Conditional {
    const { top, first } = this;
    const [low, high] = interval;
    const logShare = (mass: number): number => math.log(mass) - math.log(this.total);
    if (Math.max(low, -high) >= LAST_COUNT / 2 && (low > this.support[1] || high < this.support[0])) {
      return { unresolved: { logMass: math.log(MOST_LEFT_OUT), reason: 'a pmf is followed only to 2^51' } };
    }
    const start = Math.max(low, first);
    const weights = this.weights.subarray(start - first, Math.max(0, high - first + 1));
    let body = 0;
    for (let i = 0; i < weights.length; i++) body += weights[i] / top;
    const options = { ...this.options, support: interval };
    const table = (): FromPmf => new FromPmf(options, this.formula, start, weights);
    const isSlight = (mass: number): boolean => body > 0 && mass <= MOST_LEFT_OUT * body;
    const isInside = low >= first && high < first + this.weights.length;
    const tails = isInside || isSlight(massOf(this.tails)) ? [] : this.tailsWithin(interval, body);
    const rest = massOf(tails);
    const isMultimodal = hasDip(weights);
    const keepsDraws = rest <= MOST_UNDRAWN * body;
    const underflow = (mass: number): Conditional => ({
      unresolved: { logMass: logShare(mass), reason: 'the pmf underflows there. Scale it up' },
    });
    if (body + rest === 0) return {};
    if (isSlight(rest)) {
      const law = isMultimodal ? table() : undefined;
      const parts = law && [{ law, logMass: logShare(body) }];
      const moments = lazily(() => (law ?? table()).moments);
      return { parts, keepsDraws, isMultimodal, moments, ...underflow(underflowOf(weights) / top) };
    }
    const afresh = keepsDraws ? undefined : tabulate(options, this.formula);
    if (afresh instanceof FromPmf) {
      const mass = (afresh.top / top) * afresh.total;
      return { parts: [{ law: afresh, logMass: logShare(mass) }], ...underflow(afresh.underflow * mass) };
    }
    const inner = body > 0 ? table() : undefined;
    const parts: Part[] = inner ? [{ law: inner, logMass: logShare(body) }] : [];
    let unknown = 0;
    for (const tail of tails) {
      const { total } = tail.table;
      unknown += tail.unknown + (tail.averaged > 0 ? total : 0);
      if (tail.averaged > 0 || total === 0) continue;
      const massAt = (x: number): number => curveAt(this.formula, x) / top;
      const moments = lazily(() => momentsWith(undefined, 0, [tail]));
      parts.push({ law: new RoundedTable(tail.table, massAt, moments), logMass: logShare(total) });
    }
    const reason = 'the pmf is too wide to table there, and too rough or too near underflow to interpolate';
    const moments = lazily(() => momentsWith(inner?.law, body, tails));
    return { parts, keepsDraws, isMultimodal, moments, unresolved: { logMass: logShare(unknown), reason } };
  }

  protected innerDensity(x: number, log: boolean): number {
    return this.law.densityAt(x, log);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    return this.law.tailAt(x, lower, log);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    return this.law.quantileAt(p, lower, log);
  }

  open(_workspace: Workspace, source: Source, [out]: readonly Block[]): Step {
    return (count) => {
      if (count === 0) return;
      kernel.takeUniforms(source.handle(), out, count);
      findPlaces(this.guide, out, out, count);
      kernel.countFrom(out, count, this.first);
    };
  }
}

/** The law, or else the range of its mass if that is too long for a table. */
function tabulate(
  options: PmfOptions & { readonly support: Interval },
  formula: CompiledFormula,
): FromPmf | Interval {
  return withCurve(formula, (pmf) => {
    const range = findRange(pmf, options.support, landmarksOf(options.pmf, options.params));
    if (range[1] - range[0] >= LONGEST) return range;
    const masses = pmf(new Float64Array(range[1] - range[0] + 1).map((_, i) => range[0] + i));
    return new FromPmf(options, formula, range[0], masses);
  });
}

export function fromPmf(options: PmfOptions): Distribution {
  const { support: ends = POSITIVE_LINE, params } = options;
  const support = checkSupport(CALLER, ends, true);
  const formula = compileFormula(options.pmf, { caller: CALLER, name: 'pmf', variables: ['x'], params });
  const law = tabulate(snapshot({ ...options, support }), formula);
  if (!(law instanceof FromPmf)) {
    throw refusal(
      `is not summable, or is too heavy-tailed or wide to table: its mass runs from x = ${law[0]} to ${law[1]}, and a table holds ${LONGEST} values`,
    );
  }
  if (law.underflow <= MOST_UNDERFLOW) return law;
  throw refusal(
    'underflows: its masses are so far below 1e-308 that rounding hides their shape. Scale it up, as by a constant inside exp()',
  );
}
