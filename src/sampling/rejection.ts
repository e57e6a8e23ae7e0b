import * as math from '../engine/math.js';
import { BLOCK, type Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import { type Workspace, withWorkspace } from '../engine/workspace.js';
import { checkRng, createRng, type Rng } from '../rng/rng.js';
import { allocateRows, copyRows, interleave } from '../rng/rows.js';
import { type Draw, Sampler, type Step } from '../rng/sampler.js';
import {
  checkNoMoreOptions,
  checkNumber,
  checkOptions,
  FINITE,
  FINITE_POSITIVE,
  type Ignored,
} from '../validation/arguments.js';
import { showPoint } from '../validation/messages.js';
import { findBound, LOWEST_RATE } from './find-bound.js';
import { Batches, Envelope, Heights } from './rejection-batches.js';
import { readProposal, TARGET_KEYS, Target, type TargetOptions } from './target.js';
import type { Variables } from './variables.js';

/** The options of {@link rejection}. */
export interface RejectionOptions<Proposal extends Sampler | Variables = Sampler | Variables>
  extends TargetOptions<Proposal> {
  /** A number with density <= bound * proposal.pdf everywhere. Left out, it is found. */
  readonly bound?: number;
  /** The bound's logarithm, in its place. */
  readonly logBound?: number;
}

/** The values of a rejection sampler, with what they cost. */
export interface RejectionRun {
  /** The accepted values; for several variables, rows one after another. */
  readonly values: Float64Array;
  /** How many proposals it took to reach the last value. */
  readonly proposals: number;
  /** The share of the proposals that were accepted. */
  readonly acceptanceRate: number;
}

const CALLER = 'rejection';
/** Batches checked before the first value is given, so that a short request finds a low bound too. */
const TRIAL_BATCHES = 8;

function findLogBound(target: Target): number {
  const { logBound, point, isUnbounded, isHopeless } = findBound(target);
  if (logBound === -Infinity) {
    if (target.peak) throw target.underflow(target.peak);
    throw new RangeError(
      `${CALLER}: the density is zero at each of a million proposals, so the acceptance rate is hopeless. If it underflows, give logDensity.`,
    );
  }
  if (!isUnbounded && !isHopeless) return logBound;
  const problem = isUnbounded ? '' : `, or so peaked that the acceptance rate is below ${LOWEST_RATE}`;
  const where = showPoint(target.proposal.names, point);
  throw new RangeError(
    `${CALLER}: the ratio density / proposal.pdf is unbounded${problem}: its logarithm reaches ${logBound} at ${where}. Use a proposal whose tails and peaks are at least as heavy as the target's.`,
  );
}

function envelopeOf(target: Target, { bound, logBound }: RejectionOptions): Envelope {
  if (bound !== undefined) {
    if (logBound !== undefined) throw new TypeError(`${CALLER}: give bound or logBound, but not both.`);
    return new Envelope(target, checkNumber(CALLER, 'bound', bound, FINITE_POSITIVE), math.log(bound));
  }
  const chosen =
    logBound === undefined ? findLogBound(target) : checkNumber(CALLER, 'logBound', logBound, FINITE);
  return new Envelope(target, math.exp(chosen), chosen);
}

/** A sampler that keeps some of a proposal's draws. Make one with {@link rejection}. */
export class RejectionSampler<Value extends Draw = Draw> extends Sampler<Value> {
  private readonly envelope: Envelope;
  private readonly options: RejectionOptions;
  private hasPassedTrial = false;

  /** @internal */
  constructor(options: RejectionOptions) {
    super();
    checkOptions(CALLER, options, [...TARGET_KEYS, 'bound', 'logBound']);
    const { params, bound } = options;
    const proposal = readProposal(CALLER, options.proposal);
    this.envelope = envelopeOf(new Target(CALLER, options, proposal), options);
    const logBound = bound === undefined ? this.envelope.logBound : undefined;
    this.options = { ...options, proposal: proposal.toRecord(), params: params && { ...params }, logBound };
  }

  get family(): string {
    return 'rejection';
  }

  get parameters(): RejectionOptions {
    return { ...this.options };
  }

  override get dimension(): number {
    return this.envelope.target.proposal.names.length;
  }

  /** The bound that was given or found. */
  get bound(): number {
    return this.envelope.bound;
  }

  /** The logarithm of `bound`, which stays finite where that overflows. */
  get logBound(): number {
    return this.envelope.logBound;
  }

  /** The values of `rng.sample(this, n)`, with what they cost. */
  run(rng: Rng, n: number, extra?: Ignored): RejectionRun {
    checkNoMoreOptions('rejection.run', extra, 'Options go to rejection.');
    const { source } = checkRng('rejection.run', rng);
    const values = allocateRows('rejection.run', n, this.dimension);
    return withWorkspace((workspace) => {
      const batches = this.batches(workspace, source);
      const columns = workspace.columns(this.dimension);
      copyRows(
        interleave(workspace, columns, (count) => batches.take(columns, count)),
        this.dimension,
        values,
      );
      const proposals = batches.proposalsUsed;
      return { values, proposals, acceptanceRate: n / proposals };
    });
  }

  /** @internal */
  open(workspace: Workspace, source: Source, columns: readonly Block[]): Step {
    const batches = this.batches(workspace, source);
    return (count) => batches.take(columns, count);
  }

  /** The laws whose coordinates, in order, make a proposal. @internal */
  get proposalParts(): Sampler[] {
    return this.envelope.target.proposal.groups.map(({ sampler }) => sampler);
  }

  /** For a caller that draws the proposals itself. @internal */
  heightsAt(workspace: Workspace, points: readonly Block[]): Heights {
    return new Heights(this.envelope, workspace, points);
  }

  private batches(workspace: Workspace, source: Source): Batches {
    if (!this.hasPassedTrial) {
      const trial = new Batches(this.envelope, workspace, createRng(0).source);
      for (let i = 0; i < TRIAL_BATCHES; i++) trial.propose(BLOCK);
      this.hasPassedTrial = true;
    }
    return new Batches(this.envelope, workspace, source);
  }
}

/**
 * Acceptance-rejection: keeps a proposal x with probability density(x) / (bound * proposal.pdf(x)).
 * Every proposal is checked against the envelope, so a bound seen to be too low is an error and not a bias.
 *
 * @example
 * const sampler = rejection({ density: '6 * x * (1 - x)', proposal: uniform() });
 * const { values, acceptanceRate } = sampler.run(rng, 1000);
 */
export function rejection(options: RejectionOptions<Sampler<number>>): RejectionSampler<number>;
export function rejection(options: RejectionOptions): RejectionSampler;
export function rejection(options: RejectionOptions, extra?: unknown): RejectionSampler {
  checkNoMoreOptions('rejection', extra);
  return new RejectionSampler(options);
}
