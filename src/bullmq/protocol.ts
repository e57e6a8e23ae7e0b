// What coordinators and workers agree on. A task is a BullMQ job, named after the run that it is part of. Its result
// is published on that run's channel, so Redis stores none, and a channel with no subscriber marks a run as over. A
// long job's text is stored once, under the run's name, and its tasks refer to that.
import type { Redis } from 'ioredis';

/** What a worker publishes: what `runTask` gave, or why the queue gave the task up. */
export interface Reply {
  readonly id: string;
  readonly result?: unknown;
  readonly failure?: string;
}

/** Characters of JSON. */
export const LARGEST_TASK = 2 ** 25;
/** By default, Redis drops a subscriber that has 32 MB waiting. */
export const LARGEST_RESULT = 30e6;
export const HEARTBEAT_MILLISECONDS = 1000;
/** A job's text outlives a dead coordinator by this long. */
const TEXT_MILLISECONDS = 60_000;
const PRESENCE_MILLISECONDS = 4 * HEARTBEAT_MILLISECONDS;

/** The longest between two searches for stalled tasks. One key in Redis spaces them for all of a queue's workers. */
export const STALL_CHECK_MILLISECONDS = 1000;
/** Longer than a refused worker waits before it tries again. */
const REFUSAL_MILLISECONDS = 10_000;

/** What a coordinator sees of its queue. */
export interface QueueState {
  readonly threads: number;
  readonly isPaused: boolean;
  /** Whether a live worker holds a task, of any job. */
  readonly isBusy: boolean;
  /** What Redis lately refused a worker; empty if nothing. */
  readonly workerRefusal: string;
}

export const channelOf = (queue: string, run: string): string => `variates:${queue}:results:${run}`;

/** A sorted set of `threads:id`, each scored by when it lapses on Redis's clock, as the machines' clocks may differ. */
const rosterOf = (queue: string): string => `variates:${queue}:workers`;
const refusalOf = (queue: string): string => `variates:${queue}:refusal`;
const textKey = (queue: string, run: string): string => `variates:${queue}:job:${run}`;
const bullKey = (queue: string, name: string): string => `bull:${queue}:${name}`;
const DROP_LAPSED = `
  local time = redis.call('TIME')
  local now = time[1] * 1000 + math.floor(time[2] / 1000)
  redis.call('ZREMRANGEBYSCORE', KEYS[1], 0, now)`;
/** It also cuts short a wait for the next search for stalled tasks, which a worker of release 0.1.0 can leave. */
const ANNOUNCE = `${DROP_LAPSED}
  if redis.call('PTTL', KEYS[2]) > tonumber(ARGV[3]) then redis.call('DEL', KEYS[2]) end
  redis.call('ZADD', KEYS[1], now + ARGV[2], ARGV[1])
  redis.call('PEXPIRE', KEYS[1], ARGV[2])`;
const SURVEY = `${DROP_LAPSED}
  local threads, busy = 0, 0
  for _, worker in ipairs(redis.call('ZRANGE', KEYS[1], 0, -1)) do
    threads = threads + (tonumber(string.match(worker, '^%d+')) or 0)
  end
  for _, id in ipairs(redis.call('LRANGE', KEYS[4], 0, 99)) do
    busy = redis.call('EXISTS', ARGV[1] .. id .. ':lock')
    if busy == 1 then break end
  end
  return { threads, redis.call('HEXISTS', KEYS[3], 'paused'), busy, redis.call('GET', KEYS[2]) or '' }`;

export async function countListeners(client: Redis, queue: string, run: string): Promise<number> {
  const [, listeners] = await client.pubsub('NUMSUB', channelOf(queue, run));
  return Number(listeners);
}

/** Rejects if Redis would not let a worker answer. No run has this channel. */
export function probeChannels(client: Redis, queue: string): Promise<unknown> {
  return Promise.all([client.publish(channelOf(queue, 'probe'), ''), countListeners(client, queue, 'probe')]);
}

export function announce(client: Redis, queue: string, worker: string): Promise<unknown> {
  const keys = [rosterOf(queue), bullKey(queue, 'stalled-check')];
  return client.eval(ANNOUNCE, keys.length, ...keys, worker, PRESENCE_MILLISECONDS, STALL_CHECK_MILLISECONDS);
}

export function withdraw(client: Redis, queue: string, worker: string): Promise<unknown> {
  return client.zrem(rosterOf(queue), worker);
}

export function storeText(client: Redis, queue: string, run: string, text: string): Promise<unknown> {
  return client.set(textKey(queue, run), text, 'PX', TEXT_MILLISECONDS);
}

/** Whether Redis has a run's text. If so, it keeps it for a while longer. */
export async function renewText(client: Redis, queue: string, run: string): Promise<boolean> {
  return (await client.pexpire(textKey(queue, run), TEXT_MILLISECONDS)) === 1;
}

export function fetchText(client: Redis, queue: string, run: string): Promise<string | null> {
  return client.get(textKey(queue, run));
}

export function dropText(client: Redis, queue: string, run: string): Promise<unknown> {
  return client.del(textKey(queue, run));
}

/** How often a task's lock has lapsed; undefined if Redis does not hold the task. */
export async function countStalls(client: Redis, queue: string, id: string): Promise<number | undefined> {
  const [name, stalls] = await client.hmget(bullKey(queue, id), 'name', 'stc');
  return name === null ? undefined : Number(stalls);
}

/** Leaves Redis's words to a worker where coordinators find them. */
export function postRefusal(client: Redis, queue: string, words: string): Promise<unknown> {
  return client.set(refusalOf(queue), words, 'PX', REFUSAL_MILLISECONDS);
}

export async function survey(client: Redis, queue: string): Promise<QueueState> {
  const keys = [rosterOf(queue), refusalOf(queue), bullKey(queue, 'meta'), bullKey(queue, 'active')];
  const answer = await client.eval(SURVEY, keys.length, ...keys, bullKey(queue, ''));
  const [threads, paused, busy, workerRefusal] = (answer as unknown[]).map(String);
  return { threads: Number(threads), isPaused: paused === '1', isBusy: busy === '1', workerRefusal };
}
