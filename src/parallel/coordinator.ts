// Hands a run's batches out as tasks, and takes their results back in order.
import { isRecord } from '../validation/arguments.js';
import type { Executor } from './executor.js';
import type { Running } from './plans.js';
import { LONGEST_TASK, type Task, type TaskResult } from './task.js';
import { unpackError } from './wire.js';

export const REPORT_MILLISECONDS = 200;
/** Results that may wait for an earlier one, as a multiple of the tasks in flight. */
const LOOK_AHEAD = 4;
/** A task is at most this many times the last one measured, whose time may have been luck. */
export const GROWTH = 4;

export interface Watch {
  readonly signal?: AbortSignal;
  /** Called after the first result, then on a timer, and at the end. */
  readonly report?: () => void;
  /** Called for each result of a task that a worker took on. */
  readonly onAccepted?: () => void;
}

class Coordinator {
  private readonly finished = new Map<number, { result: TaskResult; to: number }>();
  private readonly ending = new AbortController();
  private nextChunk: number;
  private inFlight = 0;
  private chunksATask = 1;
  /** Characters of JSON in the latest batch that was measured. */
  private batchLength = 1;
  private timer: ReturnType<typeof setInterval> | undefined;
  private readonly abort = (): void => this.end(() => this.reject(this.watch.signal?.reason));

  constructor(
    private readonly executor: Executor,
    private readonly run: Running,
    private readonly base: Omit<Task, 'from' | 'to'>,
    private readonly watch: Watch,
    private readonly resolve: () => void,
    private readonly reject: (error: unknown) => void,
  ) {
    this.nextChunk = run.state.chunks;
  }

  start(): void {
    this.watch.signal?.addEventListener('abort', this.abort);
    this.guard(() => this.proceed());
  }

  private get hasEnded(): boolean {
    return this.ending.signal.aborted;
  }

  /** That may be in flight at once. */
  private get mostBatches(): number {
    return Math.floor((this.executor.resultBudget ?? Infinity) / this.batchLength);
  }

  private end(settle: () => void): void {
    clearInterval(this.timer);
    this.watch.signal?.removeEventListener('abort', this.abort);
    this.ending.abort();
    settle();
  }

  private guard(work: () => void): void {
    try {
      if (!this.hasEnded) work();
    } catch (error) {
      this.end(() => this.reject(error));
    }
  }

  private proceed(): void {
    const { run, watch } = this;
    if (run.isDone) {
      watch.report?.();
      this.end(this.resolve);
      return;
    }
    if (watch.report && this.timer === undefined && run.state.chunks > 0) {
      this.timer = setInterval(() => this.guard(watch.report as () => void), REPORT_MILLISECONDS);
      watch.report();
    }
    const capacity = Math.max(1, Math.min(this.executor.capacity(), this.mostBatches));
    // With nothing in flight, nothing is waiting either, so the run cannot stall here.
    while (
      !this.hasEnded &&
      this.nextChunk < run.job.chunks &&
      this.inFlight < capacity &&
      this.finished.size < LOOK_AHEAD * capacity
    ) {
      this.send(capacity);
    }
  }

  private send(capacity: number): void {
    const { job } = this.run;
    const from = this.nextChunk;
    // Tasks shrink near the end, so that workers finish together, and stay small beside a run that may stop early.
    const share = Math.min(job.chunks - from, job.settings.tolerance ? from / 2 : Infinity) / capacity;
    const wanted = Math.min(this.chunksATask, share);
    const batches = Math.floor(wanted / (job.chunkAfter(from, 1) - from));
    const to = job.chunkAfter(
      from,
      Math.max(1, Math.min(batches, LONGEST_TASK, Math.floor(this.mostBatches / capacity))),
    );
    this.nextChunk = to;
    this.inFlight++;
    this.executor.run({ ...this.base, from, to }, this.ending.signal).then(
      (result) => this.guard(() => this.receive(from, to, result)),
      (error) => this.end(() => this.reject(error)),
    );
  }

  private receive(from: number, to: number, answer: unknown): void {
    if (!isRecord(answer) || !Array.isArray(answer.summaries)) throw this.unfit(from);
    const result = answer as unknown as TaskResult;
    if (result.isAccepted) this.watch.onAccepted?.();
    this.inFlight--;
    if (this.executor.resultBudget) this.batchLength = JSON.stringify(result.summaries.at(-1) ?? 0).length;
    const pace = this.executor.taskMilliseconds / result.milliseconds;
    if (pace >= 0) this.chunksATask = (to - from) * Math.min(GROWTH, pace);
    this.finished.set(from, { result, to });
    while (!this.run.isDone && this.finished.has(this.run.state.chunks)) this.absorbNext();
    this.proceed();
  }

  /** An error counts only once the run gets to it, as it would on one thread. */
  private absorbNext(): void {
    const { run } = this;
    const { result, to } = this.finished.get(run.state.chunks) as { result: TaskResult; to: number };
    this.finished.delete(run.state.chunks);
    for (let i = 0; run.state.chunks < to && !run.isDone; i++) {
      const from = run.state.chunks;
      if (i === result.summaries.length && isRecord(result.error)) throw unpackError(result.error);
      if (!run.job.isSummaryOf(result.summaries[i], from, run.job.chunkAfter(from, 1)))
        throw this.unfit(from);
      run.absorb(result.summaries[i]);
    }
  }

  private unfit(chunk: number): Error {
    return new Error(`${this.run.job.caller}: a worker's result for chunk ${chunk} does not fit the job.`);
  }
}

/** Resolves once `run` is done. */
export function coordinate(
  executor: Executor,
  run: Running,
  base: Omit<Task, 'from' | 'to'>,
  watch: Watch,
): Promise<void> {
  return new Promise((resolve, reject) => {
    watch.signal?.throwIfAborted();
    new Coordinator(executor, run, base, watch, resolve, reject).start();
  });
}
