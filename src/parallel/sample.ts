// `pool.sample`: hands out runs of chunks, and gathers them in one array.
import { readRng, type SeedOptions } from '../montecarlo/options.js';
import { allocateRows } from '../rng/rows.js';
import { checkSampler, type Sampler } from '../rng/sampler.js';
import { checkOptions } from '../validation/arguments.js';
import { addBallast } from './ballast.js';
import { GROWTH, REPORT_MILLISECONDS } from './coordinator.js';
import type { Dispatcher } from './dispatcher.js';
import { checkWatchers, keyData } from './estimators.js';
import { KeyReservation } from './key-reservation.js';
import { CHUNK_ROWS, type SampleResult } from './sample-task.js';
import { encode, unpackError } from './wire.js';

const CALLER = 'pool.sample';

/** The options of `pool.sample`. */
export interface SampleOptions extends SeedOptions {
  /** Called with the number of draws made, up to five times a second, and at the end. */
  readonly onProgress?: (progress: {
    /** How many draws have been made. */
    readonly done: number;
    /** How many were asked for. */
    readonly total: number;
  }) => void;
  /** Aborting rejects at once with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** A page that is not isolated may have SharedArrayBuffer, but cannot post one. */
function canShareMemory(): boolean {
  return typeof SharedArrayBuffer !== 'undefined' && globalThis.crossOriginIsolated !== false;
}

/** Counts draws or iterations, and tells `onProgress` of the first, the last, and now and then of those between. */
export function progressCounter(
  total: number,
  onProgress: SampleOptions['onProgress'],
): (rows: number) => void {
  let done = 0;
  let due = 0;
  return (rows) => {
    done += rows;
    if (done < total && performance.now() < due) return;
    due = performance.now() + REPORT_MILLISECONDS;
    onProgress?.({ done, total });
  };
}

export async function sampleOnThreads(
  dispatcher: Dispatcher,
  sampler: Sampler,
  n: number,
  options: SampleOptions,
  extra: unknown,
): Promise<Float64Array> {
  dispatcher.admit();
  const width = checkSampler(CALLER, 'dist', sampler).dimension;
  checkOptions(CALLER, options, ['seed', 'rng', 'signal', 'onProgress'], extra);
  checkWatchers(CALLER, options);
  const { signal, onProgress } = options;
  signal?.throwIfAborted();
  const job = { kind: 'sample', args: encode(CALLER, sampler, true) };
  const isShared = canShareMemory();
  const out = allocateRows<ArrayBufferLike>(CALLER, n, width, isShared ? SharedArrayBuffer : undefined);
  if (isShared) addBallast(out.buffer);
  const reservation = new KeyReservation(readRng(CALLER, options));
  const key = keyData(reservation.key);
  const count = progressCounter(n, onProgress);
  const threads = dispatcher.capacity();
  const ending = new AbortController();
  let next = 0;

  async function keepThreadBusy(): Promise<void> {
    for (let chunks = 1; next < n; ) {
      const from = next;
      const rows = Math.min(n - from, chunks * CHUNK_ROWS);
      next += rows;
      const part = out.subarray(from * width, next * width);
      const sample = { job, key, from, rows, out: isShared ? part : undefined };
      const result = (await dispatcher.submit({ sample }, ending.signal)) as SampleResult;
      ending.signal.throwIfAborted();
      reservation.confirm();
      if (result.error) throw unpackError(result.error);
      if (result.values) part.set(result.values);
      count(rows);
      const pace = Math.min(GROWTH, dispatcher.taskMilliseconds / result.milliseconds);
      // Tasks shrink near the end, so that the threads finish together.
      chunks = Math.max(1, Math.floor(Math.min(chunks * pace, (n - next) / CHUNK_ROWS / threads)));
    }
  }

  const abort = (): void => ending.abort(signal?.reason);
  signal?.addEventListener('abort', abort);
  try {
    if (n === 0) count(0);
    await Promise.all(Array.from({ length: threads }, keepThreadBusy));
    return out;
  } finally {
    if (n === 0 || signal?.aborted) reservation.confirm();
    reservation.cancel();
    signal?.removeEventListener('abort', abort);
    ending.abort();
  }
}
