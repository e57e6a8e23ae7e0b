// Runs a job on threads or a cluster, with a progress bar, checkpoints and a clean stop at Ctrl-C.
import type { Checkpoint } from '../parallel/checkpoint.js';
import type { Estimators } from '../parallel/estimators.js';
import { createPool, type Pool } from '../parallel/index.js';
import type { Rng } from '../rng/rng.js';
import { readCheckpointFile, writeCheckpointFile } from './checkpoint-file.js';
import { announceSeed, type CommonFlags, grouped, openRng, say } from './output.js';
import { readCount } from './values.js';

export interface JobFlags extends CommonFlags {
  readonly threads?: string;
  readonly cluster?: string;
  readonly queue?: string;
  readonly checkpoint?: string;
}

interface Progress<Result> {
  readonly done: number;
  readonly total: number;
  readonly estimate?: Result;
  readonly checkpoint?: Checkpoint;
}

interface Closable {
  close(): Promise<void>;
}

export interface Job<Workers, Result> {
  /** What its progress counts. */
  readonly unit: string;
  readonly canResume: boolean;
  open(flags: JobFlags): Workers | Promise<Workers>;
  /** @param options those that every job takes: the generator, the checkpoint and the watchers */
  start(workers: Workers, options: object): Promise<Result>;
  /** The result so far, in a few words. */
  glance?(result: Result): string;
}

const SAVE_MILLISECONDS = 1000;
const BAR_WIDTH = 24;
const SIGNAL_CODES = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 } as const;

export function openPool({ threads }: JobFlags): Pool {
  return createPool({ threads: threads === undefined ? undefined : readCount('--threads', threads) });
}

export async function openEstimators(flags: JobFlags): Promise<Estimators & Closable> {
  const { cluster, queue } = flags;
  if (cluster === undefined) return openPool(flags);
  return (await import('../bullmq/index.js')).createCluster({ connection: cluster, queue });
}

function drawBar(share: number, glance: string, secondsLeft: number): void {
  const bar = '█'.repeat(Math.round(BAR_WIDTH * share)).padEnd(BAR_WIDTH, '░');
  const left = Number.isFinite(secondsLeft) && `${Math.ceil(secondsLeft)} s left`;
  const line = [`${bar} ${Math.floor(100 * share)}%`, glance, left].filter(Boolean).join('  ');
  process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
}

/** The result and the generator that it came from, or nothing if the job was stopped. */
export async function runJob<Workers extends Closable, Result>(
  flags: JobFlags,
  job: Job<Workers, Result>,
): Promise<{ result: Result; rng: Rng } | undefined> {
  const path = flags.checkpoint;
  const resume = path === undefined ? undefined : readCheckpointFile(path);
  const rng = openRng({
    ...flags,
    seed: flags.seed ?? (typeof resume?.seed === 'string' ? resume.seed : undefined),
  });
  const controller = new AbortController();
  let first: { done: number; time: number } | undefined;
  let latest: Progress<Result> | undefined;
  let savedAt = -Infinity;
  const save = (): void => {
    if (path !== undefined && latest?.checkpoint)
      writeCheckpointFile(path, { ...latest.checkpoint, seed: String(rng.seed) });
    savedAt = performance.now();
  };
  const onProgress = (progress: Progress<Result>): void => {
    const { done, total, estimate } = progress;
    const time = performance.now();
    if (!first) announceSeed(flags, rng);
    if (!first && resume) say(`resuming from ${path}`);
    first ??= { done, time };
    latest = progress;
    if (time - savedAt >= SAVE_MILLISECONDS) save();
    if (!process.stderr.isTTY) return;
    const secondsLeft = (((time - first.time) / 1000) * (total - done)) / (done - first.done);
    drawBar(done / (total || 1), (estimate && job.glance?.(estimate)) || '', secondsLeft);
  };
  const stoppers = Object.entries(SIGNAL_CODES).map(
    ([name, code]) => [name, () => controller.abort(code)] as const,
  );
  for (const [name, stop] of stoppers) process.once(name, stop);

  const workers = await job.open(flags);
  const result = await job
    .start(workers, { rng, onProgress, signal: controller.signal, ...(resume && { resume }) })
    .catch((error) => (controller.signal.aborted ? undefined : Promise.reject(error)))
    .finally(async () => {
      if (latest && process.stderr.isTTY) process.stderr.write('\r\x1b[K');
      await workers.close();
      save();
      for (const [name, stop] of stoppers) process.off(name, stop);
    });
  if (result) return { result, rng };
  const advice =
    path === undefined
      ? ' With --checkpoint FILE, a run can go on later.'
      : ' Run the same command to go on.';
  say(`Stopped after ${grouped(latest?.done ?? 0)} ${job.unit}.${job.canResume ? advice : ''}`);
  process.exitCode = controller.signal.reason;
  return undefined;
}
