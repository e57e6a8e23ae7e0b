// A thread's part of `pool.sample`.
import type { Sampler } from '../rng/sampler.js';
import { addBallast } from './ballast.js';
import { type Call, JobCache, type JobReference, LACKS_JOB } from './shipping.js';
import { type KeyData, openKey } from './task.js';
import { decode, importFunctions, type PackedError, packError } from './wire.js';

/** Draws in a chunk. Chunk k comes from child stream k of the key, so this number is part of every sample. */
export const CHUNK_ROWS = 65_536;

export interface SampleTask {
  /** Its `args` are the distribution. */
  readonly job: Call | JobReference;
  readonly key: KeyData;
  /** The first draw, which starts a chunk. */
  readonly from: number;
  readonly rows: number;
  /** Where the draws go, if memory is shared. */
  readonly out?: Float64Array;
}

export interface SampleResult {
  /** The draws, if the task had no `out`. */
  readonly values?: Float64Array<ArrayBuffer>;
  readonly error?: PackedError;
  readonly milliseconds: number;
}

const samplers = new JobCache(async ({ args }) => decode(args, await importFunctions(args)) as Sampler);
let lastFrom = Infinity;

/** @param text the job as JSON, for a task that only refers to it */
export async function runSampleTask(
  { job, key, from, rows, out }: SampleTask,
  text?: string,
): Promise<SampleResult | typeof LACKS_JOB> {
  try {
    const sampler = await samplers.find(job, text);
    if (!sampler) return LACKS_JOB;
    // Once a sample is enough, and its tasks come in order.
    if (out && from <= lastFrom) addBallast(out.buffer);
    lastFrom = from;
    const start = performance.now();
    const parent = openKey(key);
    const width = sampler.dimension;
    const values = out ? undefined : new Float64Array(rows * width);
    const target = (out ?? values) as Float64Array;
    for (let row = 0; row < rows; row += CHUNK_ROWS) {
      const chunk = target.subarray(row * width, (row + CHUNK_ROWS) * width);
      parent.stream((from + row) / CHUNK_ROWS).fill(sampler, chunk);
    }
    return { values, milliseconds: performance.now() - start };
  } catch (error) {
    return { error: packError(error), milliseconds: 0 };
  }
}
