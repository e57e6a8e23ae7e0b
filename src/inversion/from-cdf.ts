// The distribution with a given continuous distribution function.

import * as math from '../engine/math.js';
import { view } from '../engine/memory.js';
import { type CompiledFormula, compileFormula, type Formula, type Params } from '../formula/index.js';
import { firstWhere, spacingAt } from '../numerics/bisection.js';
import type { RealFunction } from '../numerics/quadrature.js';
import { type Interval, REAL_LINE } from '../rng/sampler.js';
import { cdfMoments } from './cdf-moments.js';
import { CoarsePieces } from './coarse-pieces.js';
import { type Conditional, lazily, type Moments, type Tabled } from './conditional.js';
import { countUpTo, cutsOf, FARTHEST, gridOver, USUAL_DETAIL } from './grid.js';
import { InvertedDistribution } from './inverted.js';
import { Pieces } from './pieces.js';
import { chain, checkSupport, curveAt, snapshot, withCurve } from './user-curve.js';

/** The options of `inverseTransform` for a law that is given by its distribution function. */
export interface CdfOptions {
  /** The distribution function, in `x`: continuous, and rising from 0 to 1. */
  readonly cdf: Formula;
  /** Default the real line. */
  readonly support?: Interval | readonly number[];
  /** Named constants for the formula. */
  readonly params?: Params;
}

const CALLER = 'inverseTransform';
/** How far rounding may take a cdf from where it should be. */
const SLACK = 1e-12;
/** Past this, a cdf that has come to its limit may overflow to anything. */
const FAR = 1e30;
/** An interval within a smaller tail gets a table of its own. */
const SMALL_TAIL = 1e-6;
/** Unless it has under this share of a tail in which the whole law's table still has a good slope. */
const SLIVER = 1e-3;
const LEAST_SLOPE = 1e-9;
/** A new table leaves out this share of an endless tail. */
const LEFT_OUT = 1e-13;

function refusal(reason: string): RangeError {
  return new RangeError(`${CALLER}: the cdf must ${reason}.`);
}

/** The places in the grid between which the cdf rises from 0 to 1. */
function findRise(xs: Float64Array, us: Float64Array): Interval {
  const at = (i: number): string => `${us[i]} at x = ${xs[i]}`;
  let last = us.findIndex((u) => u >= 1 - SLACK);
  const reachesOne = last >= 0;
  if (!reachesOne) last = us.length - 1;
  let first = last;
  while (first > 0 && !(us[first] <= SLACK)) first--;
  let highest = -1;
  for (let i = 0; i < us.length; i++) {
    const isInside = i >= first && i <= last;
    if (!isInside && (Number.isNaN(us[i]) || Math.abs(xs[i]) > FAR)) continue;
    if (!(us[i] >= -SLACK && us[i] <= 1 + SLACK))
      throw refusal(`be from 0 to 1 on the support; it is ${at(i)}`);
    if (us[i] < us[highest] - SLACK) throw refusal(`not fall; it is ${at(highest)} and ${at(i)}`);
    if (highest < 0 || us[i] > us[highest]) highest = i;
  }
  if (us[first] > SLACK) throw refusal(`start from 0; it is ${at(first)}`);
  if (!reachesOne) throw refusal(`rise to 1; it is ${at(last)}`);
  return [first, last];
}

/** The cdf, checked at every point against the grid's values on either side. */
function checked(cdf: RealFunction, xs: Float64Array, us: Float64Array): RealFunction {
  return (x) => {
    const i = countUpTo(xs, x) - 1;
    const u = x === xs[i] ? us[i] : cdf(x);
    if (u >= us[i] - SLACK && u <= (us[i + 1] ?? 1) + SLACK) return u;
    throw refusal(`be a number and not fall; it is ${u} at x = ${x}`);
  };
}

/** Beside a pole much mass lies between two doubles, but unlike at a jump more lies close by. */
function refuseJumps(cdf: RealFunction, { list }: Pieces, [least, most]: Interval): void {
  for (const { start, end, low, high } of list) {
    if (end - start <= 1e-10 || high - low > 16 * spacingAt(low)) continue;
    const reach = 1e6 * (high - low);
    if (cdf(Math.min(high + reach, most)) - cdf(Math.max(low - reach, least)) < 1.05 * (end - start)) {
      throw refusal(`be continuous; it jumps by ${end - start} at x = ${high}. Use pmf, or a mixture`);
    }
  }
}

class FromCdf extends InvertedDistribution implements Tabled {
  private readonly wholeMoments = this.momentsOn(this.support, this.pieces);
  private readonly density: CompiledFormula = {
    isConstant: false,
    bind: (workspace, [input], output) => {
      const step = this.formula.bind(workspace, [input], output);
      return (count) => {
        step(count);
        const [xs, values] = [view(input, count), view(output, count)];
        for (let i = 0; i < count; i++) values[i] = this.pieces.densityAt(xs[i], values[i] || 0);
      };
    },
  };
  private readonly logDensity = chain(this.density, 'log(y)');

  constructor(
    private readonly options: CdfOptions & { readonly support: Interval },
    private readonly formula: CompiledFormula,
    pieces: Pieces,
    private readonly rise: Interval,
  ) {
    super(pieces, options.support, pieces.error + SLACK);
  }

  get family(): string {
    return CALLER;
  }

  get parameters(): CdfOptions {
    return snapshot(this.options);
  }

  protected compileDensity(log: boolean): CompiledFormula {
    return log ? this.logDensity : this.density;
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    let u = curveAt(this.formula, x);
    if (x <= this.rise[0] && !(u <= SLACK)) u = 0;
    if (x >= this.rise[1] && !(u >= 1 - SLACK)) u = 1;
    u = Math.min(Math.max(u, 0), 1);
    if (log) return lower ? math.log(u) : math.log1p(-u);
    return lower ? u : 1 - u;
  }

  override get mean(): number {
    return this.wholeMoments(1);
  }

  override get variance(): number {
    return this.wholeMoments(2);
  }

  protected moment(about: number, order: number): number {
    const offset = this.mean - about;
    return order === 1 ? offset : this.variance + offset * offset;
  }

  private momentsOn(interval: Interval, pieces: Pieces): Moments {
    const cdf: RealFunction = (x) => this.tailAt(x, true, false);
    return lazily(() =>
      cdfMoments(
        cdf,
        this.support,
        interval,
        pieces.list.map(({ low }) => low),
      ),
    );
  }

  get fullSupport(): Interval {
    return this.support;
  }

  given(interval: Interval): Conditional {
    const cdf: RealFunction = (x) => this.tailAt(x, true, false);
    const [below, upTo] = interval.map(cdf);
    const tail = Math.min(upTo, 1 - below);
    if (upTo - below >= SMALL_TAIL) return { moments: this.momentsOn(interval, this.pieces) };
    if (tail >= SMALL_TAIL) return {};
    const isSliver = tail > LEAST_SLOPE && upTo - below < SLIVER * tail;
    return isSliver ? {} : this.tableOn(interval, cdf);
  }

  /** Whether the cdf comes to 1 at an end of the law, and not just by rounding a tail away. */
  private endsAbruptly(): boolean {
    const [median, near, last] = [0.5, SLACK, Number.MIN_VALUE].map((p) => this.quantileAt(p, false, false));
    return last - near < 0.01 * (last - median);
  }

  private tableOn(interval: Interval, cdf: RealFunction): Conditional {
    const below = cdf(interval[0]);
    const [low, high] = [Math.max(interval[0], -FARTHEST), Math.min(interval[1], FARTHEST)];
    const mass = cdf(high) - below;
    const reason = `the cdf's rounding is too coarse for the little mass there, ${Math.max(mass, 0)}. Give the law's density to fromDensity`;
    if (!(mass > 0)) {
      if (below < 1 || this.endsAbruptly()) return { parts: [] };
      return { parts: [], unresolved: { logMass: math.log(Number.EPSILON / 2), reason } };
    }
    const share: RealFunction = (x) => (cdf(x) - below) / mass;
    const reaching = (p: number): number => firstWhere((x) => share(x) >= p, low, high);
    // The cdf's steps from one double to the next show its rounding.
    const steps = [0.25, 0.5, 0.75].map(reaching).map((x) => share(x) - share(x - spacingAt(x)));
    const rounding = Math.max(...steps);
    const first = reaching(LEFT_OUT);
    const rise = [Math.max(low, first - spacingAt(first)), reaching(1 - LEFT_OUT)] as const;
    const pieces = new CoarsePieces('truncated', share, cutsOf(rise), rounding);
    // Two steps, since a subnormal mass has no reciprocal.
    const root = Math.sqrt(mass);
    const formula = chain(chain(this.formula, '(y - below) / root', { below, root }), 'y / root', { root });
    const law = new FromCdf({ ...this.options, support: interval }, formula, pieces, rise);
    const logMass = math.log(mass);
    return {
      parts: [{ law, logMass }],
      moments: this.momentsOn(interval, pieces),
      unresolved: { logMass: logMass + math.log(rounding), reason },
    };
  }
}

export function fromCdf(options: CdfOptions): InvertedDistribution {
  const { support: ends = REAL_LINE, params } = options;
  const support = checkSupport(CALLER, ends);
  const formula = compileFormula(options.cdf, { caller: CALLER, name: 'cdf', variables: ['x'], params });
  return withCurve(formula, (many, one) => {
    const xs = gridOver(support, USUAL_DETAIL);
    const us = many(xs);
    // A formula such as x * log(x) has only a limit at an end.
    if (xs[0] === support[0] && Number.isNaN(us[0]) && us[1] <= 1e-3) us[0] = 0;
    if (xs.at(-1) === support[1] && Number.isNaN(us.at(-1)) && us[us.length - 2] >= 1 - 1e-3)
      us[us.length - 1] = 1;
    const [first, last] = findRise(xs, us);
    const rise = [xs[first], xs[last]] as const;
    const cdf = checked(one, xs.subarray(first, last + 1), us.subarray(first, last + 1));
    const pieces = new Pieces(CALLER, cdf, cutsOf(rise));
    refuseJumps(cdf, pieces, rise);
    return new FromCdf(snapshot({ ...options, support }), formula, pieces, rise);
  });
}
