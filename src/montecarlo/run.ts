import type { Rng } from '../rng/rng.js';
import { Assessment, type Estimate, type Estimates, type TracePoint } from './estimate.js';
import type { Job } from './job.js';
import { readRng, type SeedOptions, takeKey } from './options.js';
import { mergeSummaries, type Summary } from './summary.js';

/** How far a run has come, as plain JSON. */
export interface RunState {
  readonly chunks: number;
  readonly summary?: Summary;
  /** At each stage, a point for each integrand. */
  readonly trace: readonly (readonly TracePoint[])[];
}

/** After the first chunk, a trace gains a point when n has grown by this factor. */
const TRACE_GROWTH = 1.2;

/** JSON has no infinity, so a stored trace has the largest double for an unbounded end. */
function withEnds(point: TracePoint, unbounded: number): TracePoint {
  const [low, high] = point.interval.map((end) =>
    Math.abs(end) < Number.MAX_VALUE ? end : Math.sign(end) * unbounded,
  );
  return { ...point, interval: [low, high] };
}

/** Takes in a job's batches in order, wherever they were computed, and so gives the same bits everywhere. */
export class Run {
  private readonly start = performance.now();
  /** A run is `settled` when its interval is narrow but has a warning that more evaluations cannot remove. */
  private status: 'open' | 'converged' | 'settled';

  constructor(
    readonly job: Job,
    readonly key: Rng,
    public state: RunState = { chunks: 0, trace: [] },
  ) {
    if (state.summary?.learnt) job.adopt(state.summary.learnt);
    this.status = this.checkTolerance();
  }

  get isDone(): boolean {
    return this.status !== 'open' || this.state.chunks >= this.job.chunks;
  }

  /** Takes in the batch that starts at chunk `state.chunks`. */
  absorb({ tallies, evaluations, stages = [], learnt }: Summary): void {
    const { job } = this;
    if (learnt) job.adopt(learnt);
    const added = { tallies, evaluations, ...(learnt && { learnt }) };
    const summary = this.state.summary ? mergeSummaries(job.integrands, this.state.summary, added) : added;
    const chunks = job.chunkAfter(this.state.chunks, 1);
    let { trace } = this.state;
    const isDue =
      job.evaluationsIn(chunks) >= TRACE_GROWTH * (trace.at(-1)?.[0].n ?? 0) && job.design.canStopAt(chunks);
    if (job.settings.trace && (isDue || stages.length > 0)) {
      for (const stage of [...stages.map((early) => ({ tallies: early })), ...(isDue ? [summary] : [])]) {
        const assessment = new Assessment(job, stage);
        if (assessment.isDefined && assessment.n > (trace.at(-1)?.[0].n ?? 0))
          trace = [...trace, this.points(assessment).map((point) => withEnds(point, Number.MAX_VALUE))];
      }
    }
    this.state = { chunks, summary, trace };
    this.status = this.checkTolerance();
  }

  /** The estimate so far; undefined while the chunks taken in cannot give one. */
  current(): Estimate | Estimates | undefined {
    const { job, state } = this;
    const assessment = state.summary && new Assessment(job, state.summary);
    if (!assessment?.isDefined && job.chunks > 0) return undefined;
    const seconds = (performance.now() - this.start) / 1000;
    const converged = job.settings.tolerance
      ? { converged: this.status === 'converged' || job.chunks === 0 }
      : {};
    const points = this.points(assessment);
    const isNarrow = points.every((_, i) => assessment?.isNarrow(i));
    const reason = isNarrow ? ': the interval is narrow enough, but in doubt' : '';
    const unmet =
      converged.converged === false && this.isDone
        ? [`The tolerance was not met in ${assessment?.n} evaluations${reason}.`]
        : [];
    const estimates = points.map((point, i): Estimate => {
      const earlier = state.trace.map((stage) => withEnds(stage[i], Infinity));
      const trace = [...earlier.filter(({ n }) => n < point.n), point];
      return {
        ...point,
        warnings: [...(assessment?.warnings(i) ?? []).map(({ message }) => message), ...unmet],
        ...assessment?.remarks(i),
        ...converged,
        ...(job.settings.trace ? { trace } : {}),
        seconds,
      };
    });
    if (!job.isList) return estimates[0];
    const covariance = estimates.map((_, i) => estimates.map((_, j) => assessment?.covariance(i, j) ?? 0));
    return { estimates, covariance, n: estimates[0].n, ...converged, seconds };
  }

  result(): Estimate | Estimates {
    const result = this.current();
    if (result) return { ...result, ...this.job.extras(this.key) };
    throw new RangeError(
      `${this.job.caller}: every weight was 0: the density is zero wherever the proposal went.`,
    );
  }

  private points(assessment: Assessment | undefined): TracePoint[] {
    const empty = (): TracePoint => ({ value: 0, standardError: 0, interval: [0, 0], n: 0 });
    return Array.from({ length: this.job.integrands.count }, (_, i) => assessment?.point(i) ?? empty());
  }

  private checkTolerance(): Run['status'] {
    const { job, state } = this;
    const canStop = job.design.canStopAt(state.chunks) || state.chunks === job.chunks;
    if (!job.settings.tolerance || !state.summary || !canStop) return 'open';
    const assessment = new Assessment(job, state.summary);
    const integrands = Array.from({ length: job.integrands.count }, (_, i) => i);
    if (!assessment.isDefined || !integrands.every((i) => assessment.isSettled(i))) return 'open';
    return integrands.every((i) => assessment.warnings(i).length === 0) ? 'converged' : 'settled';
  }
}

export function runToEnd(job: Job, options: SeedOptions): Estimate | Estimates {
  const run = new Run(job, takeKey(readRng(job.caller, options)));
  while (!run.isDone) run.absorb(job.runBatch(run.key, run.state.chunks));
  return run.result();
}
