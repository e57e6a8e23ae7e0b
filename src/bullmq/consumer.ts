// Takes tasks from a BullMQ queue, and publishes their results.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import type { Job, Worker } from 'bullmq';
import type { JobReference } from '../parallel/shipping.js';
import type { TaskResult } from '../parallel/task.js';
import { packError } from '../parallel/wire.js';
import { Backoff } from './backoff.js';
import { ignore, isRefusal, Link, succeedsWithin } from './link.js';
import type { WorkerOptions } from './options.js';
import { bullmq } from './peers.js';
import {
  announce,
  channelOf,
  countListeners,
  fetchText,
  HEARTBEAT_MILLISECONDS,
  LARGEST_RESULT,
  LARGEST_TASK,
  postRefusal,
  probeChannels,
  type Reply,
  STALL_CHECK_MILLISECONDS,
  withdraw,
} from './protocol.js';
import { Sandbox } from './sandbox.js';

const MOST_STALLS = 5;
const RETRY_MILLISECONDS = 500;
const CLOSE_MILLISECONDS = 2000;
const HAND_BACK_MILLISECONDS = 1000;
/** The longest that a worker blocks on an empty queue. BullMQ replaces a connection that then stays silent. */
const POLL_SECONDS = 1;
/** In heartbeats. */
const LONGEST_BACKOFF = 4;
/** After this many heartbeats without one, a refusal is news again. */
const BEATS_TO_RECOVER = 3;

/** A long job's text is kept for this long after it is fetched, for the other threads. */
const TEXT_KEPT_MILLISECONDS = 10_000;

function errorResult(message: string): TaskResult {
  return { summaries: [], error: packError(new RangeError(message)), milliseconds: 0 };
}

export class Consumer {
  /** Resolves once coordinators can see this worker. */
  readonly ready: Promise<void>;
  private readonly link: Link;
  private readonly worker: Worker;
  private readonly sandbox = new Sandbox();
  private readonly running = new Map<AbortController, Promise<void>>();
  private readonly texts = new Map<string, Promise<string | null>>();
  private readonly name: string;
  private readonly timer: ReturnType<typeof setInterval>;
  private markReady: (() => void) | undefined;
  private isAnnouncing = false;
  /** Milliseconds since Redis last answered; undefined before it ever has, and once an outage is reported. */
  private silence: number | undefined;
  private readonly backoff = new Backoff(LONGEST_BACKOFF);
  /** Redis's words, until it has served this worker for a while. */
  private refusal: string | undefined;
  private goodBeats = 0;
  /** The refusals that `onError` has been told of; undefined while the start is undecided. */
  private reported: Set<string | undefined> | undefined;
  private closing: Promise<void> | undefined;

  constructor(private readonly options: Required<WorkerOptions>) {
    const { connection, queue, threads, lockDuration } = options;
    this.name = `${threads}:${randomUUID()}`;
    this.link = new Link(connection);
    this.worker = new bullmq.Worker(queue, (job) => this.accept(job), {
      connection: this.link.client,
      concurrency: threads,
      lockDuration,
      stalledInterval: Math.min(Math.ceil(lockDuration / 4), STALL_CHECK_MILLISECONDS),
      drainDelay: POLL_SECONDS,
      // The first heartbeat that Redis accepts starts it.
      autorun: false,
      maxStalledCount: MOST_STALLS,
      runRetryDelay: RETRY_MILLISECONDS,
      removeOnComplete: { count: 0 },
      removeOnFail: { count: 0 },
      skipVersionCheck: true,
    });
    this.worker.on('error', this.onFailure);
    this.worker.on('failed', (job, { message }) => {
      if (job?.finishedOn) this.reply(job, { failure: message }).catch(ignore);
    });
    this.ready = new Promise((resolve) => {
      this.markReady = resolve;
    });
    this.link.client.on('ready', () => this.announce());
    this.timer = setInterval(() => this.beat(), HEARTBEAT_MILLISECONDS);
  }

  close(): Promise<void> {
    this.closing ??= this.shutDown();
    return this.closing;
  }

  explain(milliseconds?: number): Error {
    return this.link.explain('startWorker', this.refusal, milliseconds);
  }

  /** Tells `onError` of a failed start, and from then on of each new refusal. */
  startReporting(hasStarted: boolean): void {
    this.reported = new Set(hasStarted ? [] : [this.refusal]);
    if (!hasStarted) this.options.onError(this.explain(this.options.startTimeout));
  }

  private async shutDown(): Promise<void> {
    const { link, worker, options } = this;
    clearInterval(this.timer);
    await worker.pause(true);
    if (link.isReady) {
      withdraw(link.client, options.queue, this.name).catch(ignore);
      await succeedsWithin(CLOSE_MILLISECONDS, this.drain());
    }
    // Pausing leaves a fetch under way, and only this stops the next one.
    await succeedsWithin(CLOSE_MILLISECONDS, worker.close(true));
    for (const stop of this.running.keys()) stop.abort();
    if (link.isReady) await succeedsWithin(HAND_BACK_MILLISECONDS, this.drain());
    link.close();
    await this.sandbox.close();
  }

  /** Waits for the running tasks, and for any that Redis has given out and are still on their way here. */
  private async drain(): Promise<void> {
    do {
      await Promise.allSettled(this.running.values());
      // BullMQ now marks those tasks as done, on this connection, so the ping's answer comes after.
      await setImmediate();
      await this.link.client.ping();
      await setImmediate();
    } while (this.running.size > 0);
  }

  private beat(): void {
    const { outageTimeout, onError } = this.options;
    this.backoff.tick();
    this.announce();
    if (this.silence === undefined) return;
    this.silence += HEARTBEAT_MILLISECONDS;
    if (this.silence < outageTimeout + HEARTBEAT_MILLISECONDS) return;
    this.silence = undefined;
    onError(this.explain(outageTimeout));
  }

  /** A worker takes tasks only while Redis would let it answer them. */
  private async announce(): Promise<void> {
    if (this.isAnnouncing || this.isHeldBack) return;
    const { client } = this.link;
    this.isAnnouncing = true;
    try {
      await probeChannels(client, this.options.queue);
      if (this.isHeldBack) return;
      await announce(client, this.options.queue, this.name);
      if (!this.isHeldBack) this.serve();
    } catch (error) {
      this.onFailure(error as Error);
    } finally {
      this.isAnnouncing = false;
    }
  }

  private get isHeldBack(): boolean {
    return this.closing !== undefined || this.backoff.isWaiting;
  }

  private serve(): void {
    this.silence = 0;
    this.markReady?.();
    void this.worker.resume();
    if (++this.goodBeats !== BEATS_TO_RECOVER) return;
    this.refusal = undefined;
    this.backoff.reset();
    this.reported?.clear();
  }

  /**
   * A lost lock or connection needs no action: the task is stalled or sent again. A refused command BullMQ would
   * repeat at once, so the worker pauses until a later heartbeat.
   */
  private readonly onFailure = (error: Error): void => {
    if (!isRefusal(error) || this.closing) return;
    const { client } = this.link;
    const { queue, onError } = this.options;
    this.refusal = this.link.wordsOf(error);
    this.goodBeats = 0;
    void this.worker.pause(true);
    if (!this.backoff.isWaiting && this.link.isReady) {
      withdraw(client, queue, this.name).catch(ignore);
      postRefusal(client, queue, this.refusal).catch(ignore);
    }
    this.backoff.fail();
    if (!this.reported || this.reported.has(this.refusal)) return;
    this.reported.add(this.refusal);
    // Outside BullMQ's call, which would swallow what the callback throws.
    process.nextTick(onError, this.explain());
  };

  private accept(job: Job): Promise<void> {
    const stop = new AbortController();
    const work = this.carryOut(job, stop).finally(() => this.running.delete(stop));
    this.running.set(stop, work);
    return work;
  }

  private async carryOut(job: Job, stop: AbortController): Promise<void> {
    const result = this.closing ? undefined : await this.compute(job, stop);
    if (result) await this.reply(job, { result });
    // A closed BullMQ worker marks nothing as done, so that task would stay locked too.
    if (result ? this.worker.closing : this.closing) {
      await job.moveToWait(job.token);
      throw new bullmq.WaitingError();
    }
  }

  /**
   * Undefined for a task that nobody waits for any more, or whose job Redis has lost: its coordinator then sends both
   * again. It rejects if the thread dies, and BullMQ then retries.
   */
  private async compute(job: Job, stop: AbortController): Promise<TaskResult | undefined> {
    const { taskTimeout } = this.options;
    const task = JSON.stringify(job.data);
    if (task.length > LARGEST_TASK) return errorResult(`The task is longer than ${LARGEST_TASK} characters.`);
    let verdict: TaskResult | undefined;
    const deadline = setTimeout(() => {
      verdict = errorResult(`A task ran for longer than the worker's taskTimeout, ${taskTimeout} ms.`);
      stop.abort();
    }, taskTimeout);
    const watch = setInterval(() => this.stopIfOrphaned(job, stop), HEARTBEAT_MILLISECONDS);
    try {
      const result = await this.sandbox.run(task, undefined, stop.signal);
      if (!('lacksJob' in result)) return result;
      const text = await Promise.race([this.textOf(job.data.job), once(stop.signal, 'abort')]);
      if (typeof text !== 'string') return verdict;
      if (text.length > LARGEST_TASK)
        return errorResult(`The job is longer than ${LARGEST_TASK} characters.`);
      return (await this.sandbox.run(task, text, stop.signal)) as TaskResult;
    } catch (error) {
      if (stop.signal.aborted) return verdict;
      throw error;
    } finally {
      clearTimeout(deadline);
      clearInterval(watch);
    }
  }

  private async textOf({ id }: JobReference): Promise<string | null> {
    const { texts } = this;
    const known = texts.get(id);
    if (known) return known;
    const fetching = fetchText(this.link.client, this.options.queue, id);
    texts.set(id, fetching);
    let text: string | null = null;
    try {
      text = await fetching;
      return text;
    } catch (error) {
      this.onFailure(error as Error);
      throw error;
    } finally {
      if (text === null) texts.delete(id);
      else setTimeout(() => texts.delete(id), TEXT_KEPT_MILLISECONDS).unref();
    }
  }

  private stopIfOrphaned(job: Job, stop: AbortController): void {
    if (!this.link.isReady) return;
    countListeners(this.link.client, this.options.queue, job.name).then((listeners) => {
      if (listeners === 0) stop.abort();
    }, this.onFailure);
  }

  private async reply(job: Job, reply: Omit<Reply, 'id'>): Promise<void> {
    let message = JSON.stringify({ id: job.id, ...reply });
    if (message.length > LARGEST_RESULT) {
      const problem = `A task's result is ${message.length} characters of JSON, and a cluster carries ${LARGEST_RESULT}.`;
      const result = errorResult(`${problem} Ask for fewer outputs or quantiles, or use a pool of threads.`);
      message = JSON.stringify({ id: job.id, result });
    }
    try {
      await this.link.client.publish(channelOf(this.options.queue, job.name), message);
    } catch (error) {
      this.onFailure(error as Error);
      throw error;
    }
  }
}
