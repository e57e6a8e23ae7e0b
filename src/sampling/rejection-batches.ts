import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block, valueAt, view } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import { indexAt } from '../engine/transfer.js';
import type { Workspace } from '../engine/workspace.js';
import { type CompiledFormula, compileFormula } from '../formula/index.js';
import type { Step } from '../rng/sampler.js';
import { LOWEST_RATE } from './find-bound.js';
import { JointDensity } from './joint-density.js';
import { SLACK, type Target } from './target.js';
import { inSequence, showRow } from './variables.js';

/** After this many proposals, an acceptance rate below LOWEST_RATE is an error. */
const PATIENCE = 1e7;

/** A target under its bound. */
export class Envelope {
  readonly cover: JointDensity;
  /** From the target's formula and the cover: their ratio, or for logarithms that over the bound. */
  readonly height: CompiledFormula;

  constructor(
    readonly target: Target,
    readonly bound: number,
    readonly logBound: number,
  ) {
    const { caller, proposal, isLog } = target;
    this.cover = new JointDensity(caller, proposal, isLog ? 'logPdf' : 'pdf');
    const context = { caller, name: 'ratio', variables: ['f', 'g'], params: { logBound } };
    this.height = compileFormula(isLog ? 'exp(f - g - logBound)' : 'f / g', context);
  }

  toString(): string {
    return this.bound > 0 && this.bound < Infinity ? String(this.bound) : `exp(${this.logBound})`;
  }
}

/** How high the target is at a block of proposals. */
export class Heights {
  private readonly densities: Block;
  /** A proposal's chance of being kept is its height over `ceiling`. */
  readonly heights: Block;
  readonly ceiling: number;
  private readonly evaluate: Step;
  /** The last part of that, from densities to heights, if they differ. */
  private readonly measure: Step | undefined;

  constructor(
    private readonly envelope: Envelope,
    workspace: Workspace,
    private readonly points: readonly Block[],
  ) {
    const { target, cover, bound } = envelope;
    const covers = workspace.block();
    this.densities = workspace.block();
    const steps = [
      target.density.bind(workspace, points, this.densities),
      cover.bind(workspace, points, covers),
    ];
    if (cover.isConstant && !target.isLog) {
      this.heights = this.densities;
      this.ceiling = bound * valueAt(covers, 0);
    } else {
      this.heights = workspace.block();
      this.ceiling = target.isLog ? 1 : bound;
      this.measure = envelope.height.bind(workspace, [this.densities, covers], this.heights);
      steps.push(this.measure);
    }
    this.evaluate = inSequence(steps);
  }

  find(size: number): void {
    this.evaluate(size);
    this.envelope.target.checkDigits(this.points, this.densities, size);
  }

  /** Finds the heights, and checks them against the envelope. */
  findChecked(size: number): void {
    const { heights, ceiling } = this;
    const areCovered = (): boolean =>
      kernel.findOutside(heights, size, -SLACK * ceiling, (1 + SLACK) * ceiling) < 0;
    this.find(size);
    if (!areCovered() && !(this.mendOverflow(size) && areCovered())) throw this.violation(size);
  }

  /** Makes the heights in dead tails 0, and says whether all are then finite. */
  mendOverflow(size: number): boolean {
    const { points, densities, heights } = this;
    this.envelope.target.deadTails.mend(points, densities, size);
    this.measure?.(size);
    return kernel.allInside(heights, size, -Infinity, Infinity) !== 0;
  }

  /** The error for the batch's first impossible density, or else for its highest ratio. */
  violation(size: number): RangeError {
    const { envelope, points, densities } = this;
    const { target } = envelope;
    const shares = view(this.heights, size).map((height) => height / this.ceiling);
    const wrong = shares.findIndex((share, i) => !(share >= -SLACK && valueAt(densities, i) < Infinity));
    if (wrong >= 0) return target.impossible(points, densities, wrong);
    const highest = Math.max(...shares);
    const ratio = highest * envelope.bound;
    const shown = ratio > 0 && ratio < Infinity ? ratio : `${highest} times that`;
    const where = showRow(target.proposal.names, points, shares.indexOf(highest));
    return new RangeError(
      `rejection: the bound ${envelope} is too low: the ratio density / proposal.pdf is ${shown} at ${where}. The bound must be at least the ratio's maximum.`,
    );
  }
}

/** Proposes in batches, and hands out the accepted points in order. */
export class Batches {
  private readonly points: Block[];
  private readonly indices: Block;
  private readonly draw: Step;
  private readonly heights: Heights;
  private size = 0;
  private acceptedInBatch = 0;
  private handedOut = 0;
  private proposed = 0;
  private accepted = 0;

  constructor(
    private readonly envelope: Envelope,
    workspace: Workspace,
    private readonly source: Source,
  ) {
    const { proposal } = envelope.target;
    this.points = workspace.columns(proposal.names.length);
    this.indices = workspace.block();
    this.draw = proposal.open(workspace, source, this.points);
    this.heights = new Heights(envelope, workspace, this.points);
    workspace.onRestart(() => {
      this.size = this.acceptedInBatch = this.handedOut = this.proposed = this.accepted = 0;
    });
  }

  /** The proposals up to and including the last point handed out. */
  get proposalsUsed(): number {
    return this.handedOut === 0
      ? 0
      : this.proposed - this.size + indexAt(this.indices, this.handedOut - 1) + 1;
  }

  take(columns: readonly Block[], count: number): void {
    for (let done = 0; done < count; ) {
      // The first batch suits the request, and each later one is twice as large, up to a block.
      if (this.handedOut === this.acceptedInBatch) this.propose(Math.min(BLOCK, 2 * this.size || 8 * count));
      const taken = Math.min(count - done, this.acceptedInBatch - this.handedOut);
      for (let j = 0; j < columns.length; j++) {
        kernel.gatherBlock(columns[j], done, this.points[j], this.indices, this.handedOut, taken);
      }
      this.handedOut += taken;
      done += taken;
    }
  }

  propose(size: number): void {
    if (this.proposed >= PATIENCE && this.accepted < LOWEST_RATE * this.proposed) throw this.hopeless();
    const { heights } = this;
    this.draw(size);
    heights.find(size);
    let accepted = kernel.selectAccepted(
      this.source.handle(),
      this.indices,
      heights.heights,
      size,
      heights.ceiling,
      SLACK,
    );
    this.size = size;
    if (accepted < 0) {
      const areFinite = heights.mendOverflow(size);
      if (accepted === -1 || !areFinite) throw heights.violation(size);
      accepted = -2 - accepted;
    }
    this.acceptedInBatch = accepted;
    this.handedOut = 0;
    this.proposed += size;
    this.accepted += accepted;
  }

  private hopeless(): RangeError {
    return new RangeError(
      `rejection: ${this.accepted} of ${this.proposed} proposals were accepted, an acceptance rate below ${LOWEST_RATE}. Either the density is zero nearly everywhere that the proposal goes, or the bound ${this.envelope} is far too high.`,
    );
  }
}
