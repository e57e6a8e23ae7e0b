// Turns the bounds of an integral into random points and weights whose weighted mean is the integral.
import { uniform } from '../distributions/uniform.js';
import type { Block } from '../engine/memory.js';
import type { Workspace } from '../engine/workspace.js';
import { type CompiledFormula, compileFormula, type Params } from '../formula/index.js';
import type { Interval, Sampler, Step } from '../rng/sampler.js';
import { JointDensity } from '../sampling/joint-density.js';
import { inSequence, VariableSet } from '../sampling/variables.js';
import { checkNumber, FINITE, invalid, isRecord, NOT_NAN } from '../validation/arguments.js';
import { show } from '../validation/messages.js';
import type { Domain, Measure } from './domain.js';
import { holeWarnings } from './proposal-gaps.js';
import type { Supply } from './supply.js';

/** Each variable's limits, which may be infinite. Reversed limits change the sign. */
export type Bounds = Readonly<Record<string, readonly [from: number, to: number] | readonly number[]>>;

const CALLER = 'integrate';

/** How one coordinate follows from what is drawn for it, `u`. Without `point`, it is that draw. */
interface Axis {
  readonly point?: CompiledFormula;
  readonly weight?: CompiledFormula;
}

function axisOf(point: string, weight: string, params?: Params): Axis {
  const context = { caller: CALLER, name: 'bounds', variables: ['u'], params };
  return { point: compileFormula(point, context), weight: compileFormula(weight, context) };
}

/** Maps (0, 1) onto an infinite interval. The points' tails fall as 1 / x^2, so slow integrands do no harm. */
function infiniteAxis([low, high]: Interval): Axis {
  if (low === -Infinity && high === Infinity) {
    return axisOf('(u - 0.5) / (u * (1 - u))', 'r = 1 / (u * (1 - u)); r * (0.5 * r - 1)');
  }
  const params = high === Infinity ? { end: low, direction: 1 } : { end: high, direction: -1 };
  return axisOf('end + direction * (u / (1 - u))', '1 / (1 - u)^2', params);
}

/** Gives weight 0 to proposals outside the limits, and moves them inside, where the integrand is defined. */
function proposedAxis(name: string, [low, high]: Interval, sampler: Sampler, index: number): Axis {
  const range = sampler.coordinateRange(index);
  if (!range) {
    throw new TypeError(
      `${CALLER}: the proposal for ${name} must have a continuous density, and ${sampler.family} has none.`,
    );
  }
  if (range[0] > low || range[1] < high) {
    throw new RangeError(
      `${CALLER}: the proposal for ${name} must cover the bounds ${show([low, high])}; its support is ${show(range)}.`,
    );
  }
  if (range[0] === low && range[1] === high) return {};
  const inside = high === Infinity ? low + 1 : low === -Infinity ? high - 1 : low / 2 + high / 2;
  return axisOf('low <= u <= high ? u : inside', 'low <= u <= high', { low, high, inside });
}

function readLimits(name: string, limits: unknown): Interval {
  if (!Array.isArray(limits) || limits.length !== 2)
    throw invalid(TypeError, CALLER, `bounds.${name}`, '[from, to]', limits);
  const [from, to] = limits.map((limit, i) => checkNumber(CALLER, `bounds.${name}[${i}]`, limit, NOT_NAN));
  if (Number.isFinite(from) && Number.isFinite(to))
    checkNumber(CALLER, `the width of ${name}`, to - from, FINITE);
  return [from, to];
}

export class Region implements Domain {
  readonly names: string[];
  /** The signed volume of the finite axes without a proposal; 0 if the region is empty. */
  readonly factor: number = 1;
  readonly mass: number | undefined;
  readonly weighting: Domain['weighting'];
  readonly warnings: string[] = [];
  /** The point of the region that is nearest to the origin. */
  private readonly centre: number[] = [];
  private readonly axes: Axis[] = [];
  /** What is drawn: first for the axes without a proposal, then for those with one. */
  private readonly drawn: VariableSet[] = [];
  private readonly proposalDensity: JointDensity | undefined;
  private readonly weigh: CompiledFormula | undefined;

  constructor(bounds: unknown, proposal: unknown) {
    if (!isRecord(bounds) || Object.keys(bounds).length === 0) {
      throw invalid(
        TypeError,
        CALLER,
        'bounds',
        'an object of limits by name, such as { x: [0, 1] }',
        bounds,
      );
    }
    this.names = Object.keys(bounds);
    const proposals =
      proposal === undefined ? undefined : new VariableSet(CALLER, 'proposal', proposal, this.names);
    const stray = proposals?.names.find((name) => !Object.hasOwn(bounds, name));
    if (stray !== undefined) {
      throw invalid(
        RangeError,
        CALLER,
        'each key of proposal',
        `one of the bounds' names, ${this.names.join(', ')}`,
        stray,
      );
    }
    const own: [string, Sampler][] = [];
    let isEmpty = false;
    let mass = 1;
    for (const name of this.names) {
      const [from, to] = readLimits(name, bounds[name]);
      const limits: Interval = from <= to ? [from, to] : [to, from];
      const proposed = proposals?.sourceOf(name);
      const isDirect = !proposed && Number.isFinite(to - from);
      isEmpty ||= from === to;
      this.factor *= isDirect ? to - from : from < to ? 1 : -1;
      if (!isDirect) mass *= Math.abs(to - from);
      this.centre.push(Math.min(Math.max(0, limits[0]), limits[1]));
      if (proposed) {
        this.axes.push(proposedAxis(name, limits, proposed.sampler, proposed.index));
        this.warnings.push(...holeWarnings(name, proposed.sampler, limits));
      } else {
        this.axes.push(isDirect ? {} : infiniteAxis(limits));
        own.push([name, isDirect ? uniform({ min: limits[0], max: limits[1] }) : uniform()]);
      }
    }
    if (isEmpty) this.factor = 0;
    else if (this.factor === 0 || !Number.isFinite(this.factor)) {
      throw new RangeError(
        `${CALLER}: the volume of the bounds is beyond the range of a double. Rescale the variables.`,
      );
    }
    if (own.length > 0) this.drawn.push(new VariableSet(CALLER, 'bounds', Object.fromEntries(own)));
    if (proposals) this.drawn.push(proposals);
    this.proposalDensity = proposals && new JointDensity(CALLER, proposals, 'pdf');
    const weights = this.axes.filter((axis) => axis.weight).map((_, i) => `w${i}`);
    this.mass = Number.isFinite(mass) ? mass : undefined;
    this.weighting = proposals ? 'importance' : weights.length > 0 ? 'mapped' : 'none';
    if (this.weighting === 'none') return;
    const product = weights.join('*') || '1';
    this.weigh = compileFormula(proposals ? `${product} / q` : product, {
      caller: CALLER,
      name: 'bounds',
      variables: [...weights, ...(proposals ? ['q'] : [])],
    });
  }

  get draws(): Domain['draws'] {
    return this.drawn.map((variables) => ({ variables, times: 1 }));
  }

  measure(): Measure {
    return { centre: this.centre };
  }

  open(workspace: Workspace, supply: Supply, point: readonly Block[], weights: Block): Step {
    const draws = new Map(
      this.names.map((name, i) => [name, this.axes[i].point ? workspace.block() : point[i]]),
    );
    const drawsOf = (names: readonly string[]): Block[] => names.map((name) => draws.get(name) as Block);
    const steps = this.drawn.map((set) => supply.open(set, drawsOf(set.names)));
    const factors: Block[] = [];
    const newFactor = (): Block => factors[factors.push(workspace.block()) - 1];
    this.axes.forEach((axis, i) => {
      const draw = drawsOf([this.names[i]]);
      if (axis.point) steps.push(axis.point.bind(workspace, draw, point[i]));
      if (axis.weight) steps.push(axis.weight.bind(workspace, draw, newFactor()));
    });
    if (this.proposalDensity) {
      steps.push(
        this.proposalDensity.bind(workspace, drawsOf(this.drawn[this.drawn.length - 1].names), newFactor()),
      );
    }
    if (this.weigh) steps.push(this.weigh.bind(workspace, factors, weights));
    return inSequence(steps);
  }
}
