import { Distribution } from '../distributions/distribution.js';
import { Independent } from '../distributions/independent.js';
import { Multivariate } from '../distributions/multivariate.js';
import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block, valueAt, view } from '../engine/memory.js';
import { type Workspace, withWorkspace } from '../engine/workspace.js';
import { type CompiledFormula, compileFormula, type Formula, type Params } from '../formula/index.js';
import { treeOf } from '../formula/jumps.js';
import { hasFaintFactor, hasLostDigits } from '../formula/nodes.js';
import type { Tree } from '../formula/tree.js';
import { gridBetween } from '../inversion/grid.js';
import { createRng } from '../rng/rng.js';
import { type Interval, REAL_LINE, Sampler, type Step } from '../rng/sampler.js';
import { showPoint } from '../validation/messages.js';
import { DeadTails } from './dead-tails.js';
import { JointDensity } from './joint-density.js';
import { inSequence, showRow, VariableSet, type Variables } from './variables.js';

/** A density that need not be normalised: one of `density` and `logDensity`. */
export interface DensityFormula {
  /** The density, up to a constant factor. */
  readonly density?: Formula;
  /** The density's logarithm, in its place, for a density that would overflow or underflow. */
  readonly logDensity?: Formula;
  /** Named constants for the formula. */
  readonly params?: Params;
}

/** A density to draw from, and the proposal from which it is approached. */
export interface TargetOptions<Proposal extends Sampler | Variables = Sampler | Variables>
  extends DensityFormula {
  /** A distribution, whose variable is `x`, or several by name. */
  readonly proposal: Proposal;
}

export const TARGET_KEYS = ['density', 'logDensity', 'proposal', 'params'];

/** A density may fall this far below 0, or rise this far above its envelope, by rounding alone. */
export const SLACK = 1e-9;
/** A plain density below this may have lost digits to underflow. */
export const FAINT = 1e-290;
export const PILOT_BLOCKS = 64;
/** The grid's points in each doubling of distance, and the least distance from an end, as a share of the range. */
const GRID_DETAIL = 16;
const GRID_NEAREST = 1e-30;

/** The target beside the proposal at a block of points. */
export interface Comparison {
  readonly points: readonly Block[];
  /** What the target's formula gave. */
  readonly densities: Block;
  readonly logCovers: Block;
  readonly logRatios: Block;
  readonly evaluate: Step;
}

export function readProposal(caller: string, proposal: unknown): VariableSet {
  return new VariableSet(caller, 'proposal', proposal instanceof Sampler ? { x: proposal } : proposal);
}

/** A density, and the proposal from which it is approached. */
export class Target {
  readonly isLog: boolean;
  /** What the caller names the formula. */
  readonly role: string;
  readonly density: CompiledFormula;
  readonly logCover: JointDensity;
  /** For each variable, where the proposal can go, and whether only to whole numbers. */
  readonly ranges: readonly Interval[];
  readonly isDiscrete: readonly boolean[];
  /** Of a formula that is text. */
  readonly tree: Tree | undefined;
  private readonly logRatio: CompiledFormula;
  private highest: { readonly point?: number[]; readonly value: number } | undefined;
  /** A rate may be as faint as it likes, since nothing scales it up. */
  private hasDigits: boolean;
  readonly deadTails: DeadTails;

  constructor(
    readonly caller: string,
    { density, logDensity, params }: DensityFormula,
    readonly proposal: VariableSet,
    role = 'density',
    deadTails?: DeadTails,
  ) {
    this.isLog = logDensity !== undefined;
    if (this.isLog && density !== undefined)
      throw new TypeError(`${caller}: give density or logDensity, but not both.`);
    this.role = this.isLog ? 'logDensity' : role;
    const context = { caller, name: this.role, variables: proposal.names, params };
    this.density = compileFormula(logDensity ?? density, context);
    this.tree = treeOf(logDensity ?? density, context);
    this.deadTails = deadTails ?? new DeadTails(this);
    this.hasDigits = role === 'rate';
    const samplers = proposal.groups.flatMap(({ sampler }) =>
      Array.from({ length: sampler.dimension }, (_, j) =>
        sampler instanceof Independent ? sampler.at(j) : sampler,
      ),
    );
    this.ranges = samplers.map((law) => (law instanceof Distribution ? law.support : REAL_LINE));
    this.isDiscrete = samplers.map(
      (law) => (law instanceof Distribution || law instanceof Multivariate) && law.discrete,
    );
    this.logCover = new JointDensity(caller, proposal, 'logPdf');
    const logRatio = this.isLog ? 'f - g' : 'log(max(f, 0)) - g';
    this.logRatio = compileFormula(logRatio, { caller, name: role, variables: ['f', 'g'] });
  }

  /** For one continuous variable on a bounded range, points that crowd towards its ends. Otherwise none. */
  get grid(): Float64Array {
    const [[low, high]] = this.ranges;
    if (this.ranges.length > 1 || this.isDiscrete[0] || high - low === Infinity) return new Float64Array(0);
    const nearest = GRID_NEAREST * (high - low);
    return gridBetween(low, high, GRID_DETAIL).filter((x) => x - low > nearest && high - x > nearest);
  }

  /** Where the density is highest, among private draws and the grid. Undefined if it is nowhere positive. */
  get peak(): number[] | undefined {
    this.highest ??= withWorkspace((workspace) => {
      const [points, densities] = [workspace.columns(this.ranges.length), workspace.block()];
      const draw = this.proposal.open(workspace, createRng(0).source, points);
      const evaluate = this.density.bind(workspace, points, densities);
      const { grid } = this;
      let best: NonNullable<Target['highest']> = { value: this.isLog ? -Infinity : 0 };
      for (let done = 0; done < grid.length + PILOT_BLOCKS * BLOCK; done += BLOCK) {
        draw(BLOCK);
        view(points[0], BLOCK).set(grid.subarray(done, done + BLOCK));
        evaluate(BLOCK);
        const top = this.topOf(points, densities, BLOCK);
        if (top.value > best.value) best = top;
      }
      return best;
    });
    return this.highest.point;
  }

  private topOf(
    points: readonly Block[],
    densities: Block,
    count: number,
  ): { point: number[]; value: number } {
    let [index, value] = [0, -Infinity];
    for (let i = 0; i < count; i++) {
      const y = valueAt(densities, i);
      if (y > value && y < Infinity) [index, value] = [i, y];
    }
    return { point: points.map((column) => valueAt(column, index)), value };
  }

  /** @param mends whether overflow in a dead tail is to count as a density of 0 */
  compare(
    workspace: Workspace,
    points: readonly Block[] = workspace.columns(this.proposal.names.length),
    mends = true,
  ): Comparison {
    const [densities, logCovers, logRatios] = workspace.columns(3);
    const mend: Step = (count) => {
      const areFinite = kernel.allInside(densities, count, -Infinity, Infinity);
      if (!areFinite) this.deadTails.mend(points, densities, count);
    };
    const evaluate = inSequence([
      this.density.bind(workspace, points, densities),
      ...(mends ? [mend] : []),
      this.logCover.bind(workspace, points, logCovers),
      this.logRatio.bind(workspace, [densities, logCovers], logRatios),
    ]);
    return { points, densities, logCovers, logRatios, evaluate };
  }

  /** Throws if underflow has taken the digits of the density at its peak. It looks once, at the first mass. */
  checkDigits(points: readonly Block[], densities: Block, count: number): void {
    if (this.hasDigits) return;
    const { tree, isLog } = this;
    const isFaint = (point: number[], value: number): boolean =>
      tree ? hasFaintFactor(tree, point, isLog) : !isLog && hasLostDigits(value);
    const { point, value } = this.topOf(points, densities, count);
    if (!(value > (isLog ? -Infinity : 0))) return;
    const peak = isFaint(point, value) ? this.peak : undefined;
    if (peak && isFaint(peak, this.highest?.value as number)) throw this.underflow(peak);
    this.hasDigits = true;
  }

  underflow(peak: readonly number[]): RangeError {
    const where = showPoint(this.proposal.names, peak);
    return new RangeError(
      `${this.caller}: the density underflows at ${where}, the highest point found. Give logDensity, as a sum of logarithms, or a proposal nearer to the mass.`,
    );
  }

  /** Throws at the first of `count` densities that is NaN, infinite, or negative by more than rounding. */
  check(points: readonly Block[], densities: Block, count: number): void {
    this.checkDigits(points, densities, count);
    if (kernel.allInside(densities, count, this.isLog ? -Infinity : -Number.MIN_VALUE, Infinity)) return;
    const values = view(densities, count);
    const least = this.isLog ? -Infinity : -SLACK * values.reduce((top, x) => Math.max(top, x || 0), 0);
    const index = values.findIndex((x) => !(x >= least && x < Infinity));
    if (index >= 0) throw this.impossible(points, densities, index);
  }

  impossible(points: readonly Block[], densities: Block, index: number): RangeError {
    const allowed = this.isLog ? 'a number below Infinity' : 'finite and not negative';
    const where = showRow(this.proposal.names, points, index);
    return new RangeError(
      `${this.caller}: the ${this.role} must be ${allowed}; it is ${valueAt(densities, index)} at ${where}.`,
    );
  }
}
