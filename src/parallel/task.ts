// What a worker is sent, and what it does with it.
import type { Algorithm } from '../rng/algorithms.js';
import { createRng, type Rng } from '../rng/rng.js';
import { isRecord } from '../validation/arguments.js';
import { show } from '../validation/messages.js';
import { type Kind, type Planned, plan } from './plans.js';
import { isLater, RELEASE, releaseMismatch, releaseOf } from './release.js';
import { type Call, JobCache, type JobReference, LACKS_JOB } from './shipping.js';
import { importFunctions, type PackedError, packError } from './wire.js';

/** A call of an estimator. The last of `args` is its options, less the seed and those of the executor. */
export type JobData = Call<Kind>;

/** The generator whose children the chunks use. Its seed is in decimal. */
export interface KeyData {
  /** What makes the generator's bits. */
  readonly algorithm: Algorithm;
  /** Its seed, as text. */
  readonly seed: string;
}

/** The most batches in a task. */
export const LONGEST_TASK = 256;

/** The batches of a job from chunk `from` up to chunk `to`. */
export interface Task<Carried extends Call | JobReference = JobData> {
  /** The coordinator's release. */
  readonly version: string;
  readonly job: Carried;
  readonly key: KeyData;
  readonly from: number;
  readonly to: number;
}

export interface TaskResult {
  /** Whether the worker took the task on. If so, an error is the job's own, as the synchronous call would throw it. */
  readonly isAccepted?: boolean;
  /** One for each batch, up to any that failed. */
  readonly summaries: readonly unknown[];
  readonly error?: PackedError;
  readonly milliseconds: number;
}

export function openKey(key: unknown): Rng {
  if (!isRecord(key) || typeof key.seed !== 'string' || !/^\d{1,39}$/.test(key.seed)) {
    throw new TypeError(`The key is not valid; got ${show(key)}.`);
  }
  return createRng({ algorithm: key.algorithm as Algorithm, seed: BigInt(key.seed) });
}

const PLANS = {
  withModules: new JobCache(async (job) => plan(job, await importFunctions(job.args))),
  without: new JobCache(async (job) => plan(job)),
};

export interface TaskContext {
  readonly allowsModules: boolean;
  /** The job as JSON, for a task that only refers to it. */
  readonly text?: string;
}

async function open(
  task: unknown,
  { allowsModules, text }: TaskContext,
): Promise<(Task & { planned: Planned }) | undefined> {
  if (!isRecord(task) || !isRecord(task.job))
    throw new TypeError(`The task is not valid; got ${show(task)}.`);
  if (typeof task.version !== 'string' && typeof task.version !== 'number')
    throw new TypeError(`The task is not valid: its version is ${show(task.version)}.`);
  const release = releaseOf(task.version);
  // Only a later release's task may be of a form that this one cannot judge.
  if (isLater(release)) throw releaseMismatch(release);
  const { job, from, to } = task as unknown as Task;
  const planned = await (allowsModules ? PLANS.withModules : PLANS.without).find(job, text);
  if (!planned) return undefined;
  if (
    !(
      planned.startsBatch(from) &&
      typeof to === 'number' &&
      from < to &&
      to <= planned.chunkAfter(from, LONGEST_TASK)
    )
  ) {
    throw new RangeError(
      `The task is not valid: it asks for chunks ${show(from)} to ${show(to)} of ${planned.chunks}.`,
    );
  }
  if (release !== RELEASE) throw releaseMismatch(release);
  return { ...(task as unknown as Task), planned };
}

/** Checks and runs a task. It never rejects, and depends on the task alone, so running one twice is harmless. */
export async function runTask(task: unknown, context: TaskContext): Promise<TaskResult | typeof LACKS_JOB> {
  const summaries: unknown[] = [];
  let start = performance.now();
  let isAccepted = false;
  try {
    const opened = await open(task, context);
    if (!opened) return LACKS_JOB;
    const { planned, key, from, to } = opened;
    const rng = openKey(key);
    isAccepted = true;
    start = performance.now();
    for (let chunk = from; chunk < to; chunk = planned.chunkAfter(chunk, 1))
      summaries.push(planned.runBatch(rng, chunk));
    return { isAccepted, summaries, milliseconds: performance.now() - start };
  } catch (error) {
    return { isAccepted, summaries, error: packError(error), milliseconds: performance.now() - start };
  }
}
