import { categorical } from '../distributions/categorical.js';
import { type Curve, Distribution } from '../distributions/distribution.js';
import { FUZZ } from '../distributions/finite-law.js';
import { uniform } from '../distributions/uniform.js';
import * as math from '../engine/math.js';
import type { Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import { type CompiledFormula, compileFormula } from '../formula/index.js';
import { firstWhere } from '../numerics/bisection.js';
import { logAdd, noiseOf } from '../numerics/quadrature.js';
import type { Interval, Sampler, Step } from '../rng/sampler.js';
import { logOneMinusExp, logProbability } from '../special/probability.js';
import { CANCELLING, logMassBetween } from './interval-mass.js';
import { KeepInside, normalInside } from './keep-inside.js';
import { QuantileTable } from './quantile-table.js';
import { Staircase } from './staircase.js';
import { momentAboutMedian } from './tail-moments.js';
import { transform } from './transform.js';
import { inSequence } from './variables.js';

// These choose the method, and so the values that a seed gives.
/** The least mass at which draws of the whole law are simply filtered. */
const LARGE_MASS = 0.3;
const LONGEST_TABLE = 1 << 14;
/** A power tail that spans a greater factor needs more stairs than a staircase has. */
const WIDEST_STAIRCASE = 1e70;
/** The least uniform, 2^-53. */
const RAREST = Number.EPSILON / 2;

const NEWTON_STEPS = 6;

/** Whether a tail at x has come to `p`, as it has from the quantile of `p` on. */
export function hasReached(law: Distribution, x: number, p: number, lower: boolean, log: boolean): boolean {
  const tail = law.tailAt(x, lower, log);
  const slack = law.discrete ? FUZZ * Math.abs(p) : 0;
  return lower ? tail >= p - slack : tail <= p + slack;
}

/** A continuous law, or one on whole numbers, given that it falls in an interval within its support. */
export class Window extends Distribution {
  /** The interval's probability under the whole law, as a logarithm. */
  readonly logMass: number;
  /** The interval is (before, high]. */
  private readonly before: number;
  private method: Sampler<number> | undefined;
  private readonly moments: number[] = [];

  constructor(
    readonly whole: Distribution,
    private readonly interval: Interval,
  ) {
    super();
    this.before = whole.discrete ? interval[0] - 1 : interval[0];
    this.logMass = logMassBetween(whole, this.before, interval[1]);
  }

  get family(): string {
    return 'truncated';
  }

  get parameters(): object {
    return { dist: this.whole, min: this.interval[0], max: this.interval[1] };
  }

  get support(): Interval {
    return this.interval;
  }

  override get discrete(): boolean {
    return this.whole.discrete;
  }

  /** The endless sides that lack a moment: those where the quantile grows as fast as p^(-1 / order). */
  private heavyEnds(order: 1 | 2): number[] {
    if (Number.isFinite(order === 1 ? this.whole.mean : this.whole.variance)) return [];
    return this.interval.filter((end, side) => {
      if (Number.isFinite(end)) return false;
      const [near, far] = [-40, -80].map((logP) => Math.abs(this.whole.quantileAt(logP, side === 0, true)));
      return far === Infinity || order * math.log(far / near) > 39.9;
    });
  }

  private moment(order: 1 | 2): number {
    this.moments[order] ??= momentAboutMedian(this, order, noiseOf(this.logMass) / CANCELLING);
    return this.moments[order];
  }

  get mean(): number {
    const heavy = this.heavyEnds(1);
    if (heavy.length > 0) return heavy.reduce((a, b) => a + b);
    return this.quantileAt(0.5, true, false) + this.moment(1);
  }

  get variance(): number {
    if (this.heavyEnds(2).length > 0) return Infinity;
    // A median is within one standard deviation of the mean, so this loses a bit at most.
    return this.moment(2) === Infinity ? Infinity : this.moment(2) - this.moment(1) * this.moment(1);
  }

  protected innerDensity(x: number, log: boolean): number {
    const logDensity = this.whole.densityAt(x, true) - this.logMass;
    return log ? logDensity : math.exp(logDensity);
  }

  override compile(curve: Curve): CompiledFormula {
    if (curve !== 'pdf') return super.compile(curve);
    const whole = this.whole.compile('logPdf');
    const context = { caller: this.family, name: curve, variables: ['y'], params: { mass: this.logMass } };
    const scaled = compileFormula('exp(y - mass)', context);
    return {
      isConstant: false,
      bind(workspace, inputs, output) {
        const logs = workspace.block();
        return inSequence([whole.bind(workspace, inputs, logs), scaled.bind(workspace, [logs], output)]);
      },
    };
  }

  private logShare(x: number, lower: boolean): number {
    const at = this.discrete ? Math.floor(x) : x;
    const [from, to] = lower ? [this.before, at] : [at, this.interval[1]];
    return Math.min(0, logMassBetween(this.whole, from, to) - this.logMass);
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    let share = this.logShare(x, lower);
    if (share > -0.1) share = logOneMinusExp(this.logShare(x, !lower));
    return log ? share : math.exp(share);
  }

  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    const found = this.discrete ? undefined : this.invert(p, lower, log);
    return found ?? firstWhere((x) => hasReached(this, x, p, lower, log), ...this.interval, this.discrete);
  }

  /** A quantile from the whole law's, mended by Newton's method where that cancels, unless it fails to settle. */
  private invert(p: number, lower: boolean, log: boolean): number | undefined {
    const { whole, interval } = this;
    const fromLow = logProbability(p, lower, log) < -Math.LN2;
    const share = logProbability(p, lower === fromLow, log);
    const part = share + this.logMass;
    const end = interval[fromLow ? 0 : 1];
    const outside = whole.tailAt(end, fromLow, true);
    const isOutward = outside > -Math.LN2;
    const start = isOutward ? whole.tailAt(end, !fromLow, true) : outside;
    const target = isOutward ? start + logOneMinusExp(Math.min(part - start, 0)) : logAdd(start, part);
    const clamp = (x: number): number => Math.min(Math.max(x, interval[0]), interval[1]);
    let x = clamp(whole.quantileAt(Math.min(target, 0), fromLow !== isOutward, true));
    if (Math.abs(target - start) > CANCELLING) return x;
    const sign = fromLow ? 1 : -1;
    if (Math.abs(target - start) < 1e-8) x = clamp(end + sign * math.exp(part - whole.densityAt(end, true)));
    for (let i = 0; i < NEWTON_STEPS && Number.isFinite(x); i++) {
      const step =
        sign * math.expm1(this.logShare(x, fromLow) - share) * math.exp(part - whole.densityAt(x, true));
      if (Math.abs(step) <= 1e-9 * Math.abs(x - end) + Number.EPSILON * Math.abs(x)) return clamp(x - step);
      x = clamp(x - step);
    }
    return undefined;
  }

  /** What draws the values. */
  get sampler(): Sampler<number> {
    this.method ??= this.chooseMethod();
    return this.method;
  }

  /** Whether the draws are right only if the probabilities rise to one mode and then fall. */
  get needsOneMode(): boolean {
    const { sampler } = this;
    return sampler instanceof KeepInside && sampler.proposal instanceof Staircase;
  }

  private chooseMethod(): Sampler<number> {
    const { whole, interval } = this;
    const mass = math.exp(this.logMass);
    if (mass >= LARGE_MASS) return new KeepInside(whole, interval);
    const { asNormal } = whole;
    if (asNormal) return normalInside(asNormal.mean, asNormal.sd, interval);
    if (!this.discrete) return new QuantileTable(this);
    const first = this.quantileAt(RAREST, true, false);
    const length = this.quantileAt(RAREST, false, false) - first + 1;
    if (length <= LONGEST_TABLE) {
      const values = Float64Array.from({ length }, (_, i) => first + i);
      return categorical({ values, weights: this.pdf(values) });
    }
    if (whole.mean === Infinity && !(length / Math.max(first, 1) < WIDEST_STAIRCASE))
      return this.byUpperQuantiles();
    return new KeepInside(new Staircase(this, [first, first + length - 1]), interval);
  }

  private byUpperQuantiles(): Sampler<number> {
    const [low, high] = this.interval;
    const beyond = this.whole.tailAt(high, false, true);
    const quantile = (u: number): number => {
      const logTail = Math.min(logAdd(beyond, math.log(u) + this.logMass), 0);
      return Math.min(Math.max(this.whole.quantileAt(logTail, false, true), low), high);
    };
    return transform(quantile, { u: uniform() });
  }

  open(workspace: Workspace, source: Source, columns: readonly Block[]): Step {
    return this.sampler.open(workspace, source, columns);
  }
}
