// A thread's part of `pool.sample`.
import type { Sampler } from '../rng/sampler.js';
import { addBallast } from './ballast.js';
import { type KeyData, openKey } from './task.js';
import { decode, importFunctions, type PackedError, packError } from './wire.js';

/** Draws in a chunk. Chunk k comes from child stream k of the key, so this number is part of every sample. */
export const CHUNK_ROWS = 65_536;

export interface SampleTask {
  /** The encoded distribution, as JSON text. */
  readonly dist: string;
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

const MOST_SAMPLERS = 8;
/** Setting up a distribution can cost more than a task. */
const samplers = new Map<string, Sampler>();
let lastFrom = Infinity;

async function samplerFor(text: string): Promise<Sampler> {
  const known = samplers.get(text);
  if (known) return known;
  const json = JSON.parse(text);
  const sampler = decode(json, await importFunctions(json)) as Sampler;
  if (samplers.size >= MOST_SAMPLERS) samplers.clear();
  samplers.set(text, sampler);
  return sampler;
}

export async function runSampleTask({ dist, key, from, rows, out }: SampleTask): Promise<SampleResult> {
  try {
    // Once a sample is enough, and its tasks come in order.
    if (out && from <= lastFrom) addBallast(out.buffer);
    lastFrom = from;
    const sampler = await samplerFor(dist);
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
