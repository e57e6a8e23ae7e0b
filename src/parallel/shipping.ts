// A short job travels with each of its tasks. A long one is known by an id: a worker that lacks it says so, is sent
// its text, and keeps what it makes of that.
import { isRecord } from '../validation/arguments.js';
import type { Json } from './wire.js';

/** A call, as data. */
export interface Call<Kind extends string = string> {
  readonly kind: Kind;
  readonly args: Json;
}

/** Stands for a long job in its tasks. */
export interface JobReference {
  readonly kind: string;
  readonly id: string;
}

/** What a worker answers to a task whose job it does not have. */
export const LACKS_JOB = { lacksJob: true } as const;

/** Characters of JSON that a task may carry. */
const LONGEST_CARRIED = 4096;
/** A long job takes two: its text and its id. */
const MOST_KEYS = 16;

const texts = /* @__PURE__ */ new WeakMap<Call, string>();

export function textOf(job: Call): string {
  if (!texts.has(job)) texts.set(job, JSON.stringify(job));
  return texts.get(job) as string;
}

export const isLong = (job: Call): boolean => textOf(job).length > LONGEST_CARRIED;
export const isReference = (job: unknown): job is JobReference => isRecord(job) && typeof job.id === 'string';
export const lacksJob = (result: unknown): boolean => isRecord(result) && result.lacksJob === true;

/** What a worker has made of its latest jobs, since setting one up can cost more than a task. */
export class JobCache<Made> {
  private readonly entries = new Map<string, Made>();

  constructor(private readonly make: (job: Call) => Promise<Made>) {}

  /** Undefined for a reference that is unknown and comes without its text. */
  async find(job: Call | JobReference, text: string | undefined): Promise<Made | undefined> {
    if (!isReference(job)) return this.fromText(JSON.stringify(job));
    const key = `#${job.id}`;
    const made = text === undefined ? this.entries.get(key) : await this.fromText(text);
    return made && this.keep(key, made);
  }

  private async fromText(text: string): Promise<Made> {
    return this.keep(text, this.entries.get(text) ?? (await this.make(JSON.parse(text))));
  }

  private keep(key: string, made: Made): Made {
    const { entries } = this;
    entries.delete(key);
    entries.set(key, made);
    for (const oldest of entries.keys()) if (entries.size > MOST_KEYS) entries.delete(oldest);
    return made;
  }
}
