// A rate that changes with time. Its events are thinned from those of a bound (Lewis and Shedler, 1979), unless it
// is too far from constant for that.
import { uniform } from '../distributions/uniform.js';
import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import { type Block, valueAt, view } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import type { Formula, Params } from '../formula/index.js';
import { cutsOf, landmarksOf } from '../inversion/grid.js';
import { Refusal } from '../inversion/survey.js';
import { curvesOf } from '../inversion/tabulate.js';
import type { DeadTails } from '../sampling/dead-tails.js';
import { type Bound, findBound } from '../sampling/find-bound.js';
import { SLACK, Target } from '../sampling/target.js';
import { VariableSet } from '../sampling/variables.js';
import { CumulativeRate } from './cumulative-rate.js';

export const CALLER = 'poissonProcess';
export const MOST_EVENTS = 1e9;
/** A count is given up at this time, and in a longer window the search for a bound may not reach the start. */
export const LAST_TIME = 1e18;
/** The logarithm of an expected count that may lie above the bound unsought. */
const NEGLIGIBLE = -7;

/** How the events of a window are drawn: under a bound, or by inversion. */
export type Plan = number | CumulativeRate;

/** Plans for formulas given as text, since a simulation asks for the same process many times. */
const plans = new Map<string, Plan>();
const MOST_REMEMBERED = 256;
/** Of which this many may be tables, which are large. */
const MOST_TABLES = 16;

export class VaryingRate {
  private readonly target: Target;
  private past: { readonly end: number; readonly deadTails: DeadTails } | undefined;

  constructor(
    private readonly formula: Formula,
    private readonly params: Params | undefined,
  ) {
    this.target = this.over(0, 1);
  }

  private over(min: number, max: number, deadTails?: DeadTails): Target {
    const times = new VariableSet(CALLER, 'until', { t: uniform({ min, max }) });
    return new Target(CALLER, { density: this.formula, params: this.params }, times, 'rate', deadTails);
  }

  /** Whether the rate has died away by some time depends on all its past. */
  private deadTailsBy(end: number): DeadTails {
    if (!this.past || this.past.end < end) this.past = { end, deadTails: this.over(0, end).deadTails };
    return this.past.deadTails;
  }

  /** @param mostCandidates how many candidates thinning may expect to draw */
  planFor(from: number, to: number, mostCandidates: number): Plan {
    if (typeof this.formula !== 'string') return this.choosePlan(from, to, mostCandidates);
    const key = [from, to, mostCandidates, ...Object.entries(this.params ?? {}), this.formula].join('\n');
    let plan = plans.get(key);
    if (plan === undefined) {
      plan = this.choosePlan(from, to, mostCandidates);
      const tables = [...plans.values()].filter((other) => typeof other !== 'number').length;
      if (plans.size >= MOST_REMEMBERED || tables >= MOST_TABLES) plans.clear();
      plans.set(key, plan);
    }
    return plan;
  }

  private choosePlan(from: number, to: number, mostCandidates: number): Plan {
    const found = findBound(this.over(from, to, from > 0 ? this.deadTailsBy(to) : undefined), NEGLIGIBLE);
    const { logBound, isUnbounded, isHopeless, wasHidden } = found;
    const candidates = math.exp(logBound);
    const bound = candidates / (to - from);
    const isUnseen = candidates === 0 && to > LAST_TIME;
    if (!(isUnbounded || isHopeless || wasHidden || isUnseen) && candidates <= mostCandidates) return bound;
    try {
      return this.integral(from, to, found);
    } catch (cause) {
      if (!(cause instanceof Refusal)) throw cause;
      if (!isUnbounded && (candidates <= MOST_EVENTS || !isHopeless)) return bound;
      throw new RangeError(
        `${CALLER}: the rate is unbounded, or too peaked to thin, at t = ${found.point[0]}, and cannot be integrated from ${from} to ${to}.`,
        { cause },
      );
    }
  }

  private integral(from: number, to: number, { point, logBound }: Bound): CumulativeRate {
    const { density: given, tree } = this.target;
    const landmarks = [...landmarksOf(this.formula, this.params), ...point].sort((a, b) => a - b);
    // Text spells out its poles. That of a function is known only if the search landed on it.
    const poles = !tree && logBound === Infinity ? point : [];
    const curves = curvesOf({ name: 'density', given, tree, landmarks });
    return new CumulativeRate(CALLER, curves, cutsOf([from, to], poles));
  }

  /** Gives the step that keeps each of `count` times with chance rate / bound, at the front, and counts them. */
  open(
    workspace: Workspace,
    source: Source,
    times: Block,
    until: number,
  ): (count: number, bound: number) => number {
    const [rates, indices] = workspace.columns(2);
    const evaluate = this.target.density.bind(workspace, [times], rates);
    return (count, bound) => {
      if (count === 0) return 0;
      evaluate(count);
      const padded = (count + 7) & ~7;
      view(rates, padded).fill(0, count);
      let kept = kernel.selectAccepted(source.handle(), indices, rates, padded, bound, SLACK);
      if (kept < 0) {
        const last = valueAt(times, count - 1);
        const deadTails = this.deadTailsBy(
          this.past && last <= this.past.end ? last : Math.min(2 * last, until),
        );
        if (deadTails.mend([times], rates, count) >= 0 || kept === -1)
          throw this.violation(times, rates, count, bound);
        kept = -2 - kept;
      }
      kernel.gatherBlock(times, 0, times, indices, 0, kept);
      return kept;
    };
  }

  private violation(times: Block, rates: Block, count: number, bound: number): RangeError {
    const index = view(rates, count).findIndex(
      (rate) => !(rate / bound >= -SLACK && rate / bound <= 1 + SLACK),
    );
    const rate = valueAt(rates, index);
    if (!(rate > 0 && rate < Infinity)) return this.target.impossible([times], rates, index);
    return new RangeError(
      `${CALLER}: the bound ${bound} is too low: the rate is ${rate} at t = ${valueAt(times, index)}. Give a bound at least the rate's maximum.`,
    );
  }
}
