// A thread's part of `pool.posterior`: one whole chain, since its tuning lives in the thread's memory.
import { Fit, type PosteriorOptions } from '../mcmc/posterior.js';
import type { ChainResult } from '../mcmc/result.js';
import { REPORT_MILLISECONDS } from './coordinator.js';
import { type Call, JobCache, type JobReference, LACKS_JOB } from './shipping.js';
import { type KeyData, openKey } from './task.js';
import { decode, type PackedError, packError } from './wire.js';

export interface ChainTask {
  /** Its `args` are the model and the options, less the seed and those of the pool. */
  readonly job: Call | JobReference;
  readonly key: KeyData;
  readonly index: number;
  /** The name of a BroadcastChannel for `ChainProgress`, if it is wanted. */
  readonly channel?: string;
}

export interface ChainProgress {
  readonly index: number;
  readonly iterations: number;
}

export type ChainAnswer = ChainResult | { readonly error: PackedError };

const fits = new JobCache(async ({ args }) => new Fit(...(decode(args) as [unknown, PosteriorOptions])));

/** @param text the job as JSON, for a task that only refers to it */
export async function runChainTask(
  { job, key, index, channel }: ChainTask,
  text?: string,
): Promise<ChainAnswer | typeof LACKS_JOB> {
  const port = channel === undefined ? undefined : new BroadcastChannel(channel);
  let due = 0;
  const report = (iterations: number): void => {
    if (performance.now() < due) return;
    due = performance.now() + REPORT_MILLISECONDS / 2;
    port?.postMessage({ index, iterations } satisfies ChainProgress);
  };
  try {
    const fit = await fits.find(job, text);
    return fit ? fit.runChain(openKey(key), index, port && report) : LACKS_JOB;
  } catch (error) {
    return { error: packError(error) };
  } finally {
    port?.close();
  }
}
