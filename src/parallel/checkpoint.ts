// The saved form of a run. docs/parallel.md describes it; every version must stay readable.
import type { TracePoint } from '../montecarlo/estimate.js';
import { Job } from '../montecarlo/job.js';
import type { RunState } from '../montecarlo/run.js';
import { createRng } from '../rng/rng.js';
import { isRecord } from '../validation/arguments.js';
import { show } from '../validation/messages.js';
import { isPacked } from './packed.js';
import type { Planned, State } from './plans.js';
import { textOf } from './shipping.js';
import type { JobData, KeyData } from './task.js';
import { inFull } from './wire.js';

const FORMAT = 'variates-checkpoint';
const VERSION = 1;

/** Plain JSON from `onProgress`, for `resume`. */
export interface Checkpoint {
  /** Marks the object as a checkpoint. */
  readonly format: typeof FORMAT;
  /** The version of the format, not of the package. */
  readonly version: number;
  /** A hash of the call, without its seed. */
  readonly job: string;
  /** A hash of the generator that the key was taken from. */
  readonly origin: string;
  /** The generator that the run's streams come from. */
  readonly key: KeyData;
  /** How far the run has come. Its other fields are the run's own. */
  readonly state: {
    /** How many chunks are done. */
    readonly chunks: number;
  };
  /** A hash of the other fields, by which `resume` knows damage. */
  readonly checksum: string;
}

export interface FullCheckpoint extends Checkpoint {
  readonly state: State;
}

/** With keys in order, since a database may store them in any. */
function sorted(_: string, value: unknown): unknown {
  return isRecord(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
}

/** 64 bits from the hash that seeds generators. */
export function hashOf(text: string): string {
  return createRng(text).words(1)[0].toString(16).padStart(16, '0');
}

/** 64 bits of a long text, much sooner than `hashOf` gives them. The multipliers are MurmurHash3's. */
function digestOf(text: string): [number, number] {
  let [a, b] = [1, 2];
  for (let i = 0; i < text.length; i++) {
    a = Math.imul(a ^ text.charCodeAt(i), 0x85ebca6b);
    a ^= a >>> 15;
    b = Math.imul(b + a, 0xc2b2ae35);
    b ^= b >>> 13;
  }
  return [a, b];
}

/** For `JSON.stringify`: shortens packed arrays. */
function inBrief(_: string, value: unknown): unknown {
  return isPacked(value)
    ? [value.$packed, value.bytes.length, value.columns, ...digestOf(value.bytes)]
    : value;
}

/** The order of variables matters, and that of options and params does not. */
export function fingerprint(data: JobData, job: Planned): string {
  const { kind, args } = data;
  // A model's data may be too long to write out. The checkpoints of other jobs have always hashed every digit.
  const shown = textOf(data).includes('"$family":"model"') ? inBrief : inFull;
  const values = args as readonly object[];
  const options = { ...values.at(-1), ...job.settings };
  const proposed = Object.keys((options as { proposal?: object }).proposal ?? {});
  const optionsText = JSON.stringify(options, (key, value) => sorted(key, shown(key, value)));
  return hashOf(JSON.stringify([kind, values.slice(0, -1), proposed, optionsText], shown));
}

function checksumOf({
  job,
  origin,
  key,
  state,
}: Pick<FullCheckpoint, 'job' | 'origin' | 'key' | 'state'>): string {
  const text = JSON.stringify([job, origin, key, state], sorted);
  // The summaries of a model's outputs, which come as a list, can be megabytes long.
  return hashOf(Array.isArray(state?.summary) ? digestOf(text).join() : text);
}

export function writeCheckpoint(job: string, origin: string, key: KeyData, state: State): Checkpoint {
  const fields = { job, origin, key: { ...key }, state: JSON.parse(JSON.stringify(state)) };
  return { format: FORMAT, version: VERSION, ...fields, checksum: checksumOf(fields) };
}

function isTracePoint(point: unknown): boolean {
  const { n, value, standardError, interval } = (point ?? {}) as TracePoint;
  return (
    Array.isArray(interval) &&
    interval.length === 2 &&
    [n, value, standardError, ...interval].every(Number.isFinite)
  );
}

function fits(job: Planned, state: unknown): boolean {
  const { chunks, summary, trace } = (state ?? {}) as RunState;
  if (job instanceof Job) {
    const isStage = (points: unknown): boolean =>
      Array.isArray(points) && points.length === job.integrands.count && points.every(isTracePoint);
    if (!Array.isArray(trace) || !trace.every(isStage)) return false;
  }
  if (!(job.startsBatch(chunks) || chunks === job.chunks)) return false;
  return chunks === 0 ? summary === undefined : job.isSummaryOf(summary, 0, chunks);
}

/** @param print the fingerprint of `job` */
export function readCheckpoint(input: unknown, job: Planned, print: string): FullCheckpoint {
  const start = `${job.caller}: the checkpoint`;
  let saved = input;
  try {
    if (typeof input === 'string') saved = JSON.parse(input.trim());
  } catch (cause) {
    throw new TypeError(`${start} is not JSON; got ${show(input)}.`, { cause });
  }
  if (!isRecord(saved) || saved.format !== FORMAT) {
    throw new TypeError(`${start} must be one from onProgress, with format "${FORMAT}"; got ${show(saved)}.`);
  }
  if (typeof saved.version === 'number' && saved.version > VERSION) {
    throw new RangeError(
      `${start} has format version ${saved.version}, and this release reads up to ${VERSION}. Upgrade variates.`,
    );
  }
  const checkpoint = saved as unknown as FullCheckpoint;
  if (saved.version !== VERSION || saved.checksum !== checksumOf(checkpoint)) {
    throw new RangeError(`${start} is damaged: its version or checksum does not match.`);
  }
  if (saved.job !== print)
    throw new RangeError(`${start} is of another job: the integrand, the variables or an option differs.`);
  if (!fits(job, saved.state)) throw new RangeError(`${start} is damaged: its sums do not fit the job.`);
  return checkpoint;
}
