// Puts tasks on a BullMQ queue, and sees that each comes back.
import { randomUUID } from 'node:crypto';
import type { Queue } from 'bullmq';
import type { Executor } from '../parallel/executor.js';
import { isLong, textOf } from '../parallel/shipping.js';
import type { JobData, Task } from '../parallel/task.js';
import { Backoff } from './backoff.js';
import { ignore, Link, succeedsWithin } from './link.js';
import type { ClusterOptions } from './options.js';
import { explainLoss, explainStalls, explainStandstill } from './outage.js';
import { bullmq } from './peers.js';
import {
  channelOf,
  countListeners,
  countStalls,
  dropText,
  LARGEST_RESULT,
  LARGEST_TASK,
  type QueueState,
  type Reply,
  renewText,
  storeText,
  survey,
} from './protocol.js';

const TICK_MILLISECONDS = 250;
/** A task that has been out for this many ticks is looked for in Redis. */
const TICKS_TO_AUDIT = 4;
const MOST_SENDS = 10;
/** A worker that Redis refuses halfway through a fetch locks the task each time, and never sees it to give it up. */
const MOST_REFUSED_STALLS = 2;
/** In ticks. */
const LONGEST_BACKOFF = 4;
/** A sound queue can stand still for some seconds, while a dead worker's task is found or a connection replaced. */
const LEAST_IDLE_MILLISECONDS = 6000;
/** One running and one waiting, so that no thread idles for a round trip. */
const TASKS_A_THREAD = 2;
const MOST_TASKS = 8192;
const KEPT_EVENTS = 1000;
const CLOSE_MILLISECONDS = 1000;
const JOB_OPTIONS = { attempts: 3, removeOnComplete: true, removeOnFail: true };

interface Pending {
  readonly task: Task;
  resolve(result: unknown): void;
  reject(error: Error): void;
  /** How often Redis has taken the task. */
  sends: number;
  isDue: boolean;
  /** Ticks since Redis was last known to hold the task; undefined while it is not yet there. */
  age?: number;
  sending?: Promise<void>;
}

/** One call of an estimator. */
interface Run {
  readonly id: string;
  readonly caller: string;
  /** Of a job that is too long to go with each task. */
  readonly text: string | undefined;
  readonly pending: Map<string, Pending>;
  isSubscribed: boolean;
  hasResult: boolean;
  /** Milliseconds without Redis or a worker. They are counted in ticks, so a blocked event loop is no outage. */
  waited: number;
  /** Milliseconds in which no worker has held a task, whatever their heartbeats say. */
  idle: number;
}

function parseReply(message: string): Partial<Reply> {
  try {
    return JSON.parse(message) ?? {};
  } catch {
    return {};
  }
}

export class QueueExecutor implements Executor {
  readonly allowsModules = false;
  readonly taskMilliseconds = 250;
  readonly resultBudget = LARGEST_RESULT / 2;
  private readonly commands: Link;
  private readonly replies: Link;
  private readonly queue: Queue;
  private readonly runs = new Map<AbortSignal, Run>();
  private readonly runsByChannel = new Map<string, Run>();
  private readonly cleanUps = new Set<Promise<unknown>>();
  private readonly backoff = new Backoff(LONGEST_BACKOFF);
  private state: QueueState = { threads: 0, isPaused: false, isBusy: false, workerRefusal: '' };
  /** Redis's words, from a refused command until an audit goes through. */
  private refusal: string | undefined;
  private serial = 0;
  private isAuditing = false;
  private hasNewRun = false;
  private hasAnswered = false;
  private timer: ReturnType<typeof setInterval> | undefined;
  private closing: Promise<void> | undefined;

  constructor(private readonly options: Required<ClusterOptions>) {
    this.commands = new Link(options.connection);
    this.replies = new Link(options.connection);
    this.replies.client.on('message', (channel, message) => this.receive(channel, message));
    // ioredis subscribes again by itself, but tells no run if that is refused.
    this.replies.client.on('close', () => {
      for (const run of this.runs.values()) run.isSubscribed = false;
    });
    this.queue = new bullmq.Queue(options.queue, {
      connection: this.commands.client,
      defaultJobOptions: JOB_OPTIONS,
      streams: { events: { maxLen: KEPT_EVENTS } },
      // The check writes to the console, and breaks the queue for good if the connection drops during it.
      skipVersionCheck: true,
    });
    this.queue.on('error', ignore);
  }

  admit(job: JobData): void {
    this.checkOpen(job);
    const { length } = textOf(job);
    if (length > LARGEST_TASK) {
      throw new RangeError(
        `${job.kind}: the job is ${length} characters of JSON, and a cluster takes ${LARGEST_TASK}.`,
      );
    }
  }

  capacity(): number {
    return Math.min(TASKS_A_THREAD * this.state.threads, MOST_TASKS);
  }

  run(task: Task, signal: AbortSignal): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.checkOpen(task.job);
      const run = this.runs.get(signal) ?? this.begin(task, signal);
      const id = `${run.id}-${this.serial++}`;
      const pending = { task, resolve, reject, sends: 0, isDue: true };
      run.pending.set(id, pending);
      if (run.hasResult && run.isSubscribed && this.refusal === undefined)
        this.send(run, id, pending).catch(this.onFailure);
    });
  }

  close(): Promise<void> {
    this.closing ??= this.shutDown();
    return this.closing;
  }

  private checkOpen({ kind }: JobData): void {
    if (this.closing) throw new Error(`${kind}: the cluster is closed.`);
  }

  private async shutDown(): Promise<void> {
    for (const signal of this.runs.keys())
      this.end(signal, (caller) => new Error(`${caller}: the cluster was closed.`));
    if (this.commands.isReady) await succeedsWithin(CLOSE_MILLISECONDS, Promise.all(this.cleanUps));
    await succeedsWithin(CLOSE_MILLISECONDS, this.queue.close());
    this.commands.close();
    this.replies.close();
  }

  private channel(run: Run): string {
    return channelOf(this.options.queue, run.id);
  }

  /** A run's first task waits for an audit to find a worker, so that nothing piles up on a queue with none. */
  private begin(task: Task, signal: AbortSignal): Run {
    const caller = task.job.kind;
    const run = {
      id: randomUUID(),
      caller,
      text: isLong(task.job) ? textOf(task.job) : undefined,
      pending: new Map(),
      isSubscribed: false,
      hasResult: false,
      waited: 0,
      idle: 0,
    };
    this.runs.set(signal, run);
    this.runsByChannel.set(this.channel(run), run);
    signal.addEventListener('abort', () => this.end(signal), { once: true });
    this.timer ??= setInterval(() => this.tick(), TICK_MILLISECONDS);
    this.hasNewRun = true;
    void this.audit();
    return run;
  }

  private end(signal: AbortSignal, explain?: (caller: string) => Error): void {
    const run = this.runs.get(signal);
    if (!run) return;
    this.runs.delete(signal);
    this.runsByChannel.delete(this.channel(run));
    this.replies.client.unsubscribe(this.channel(run)).catch(ignore);
    for (const [id, { reject, sending }] of run.pending) {
      if (explain) reject(explain(run.caller));
      // A task that a worker holds cannot be removed. It goes when the worker finishes or drops it.
      if (sending) this.cleanUp(sending.then(() => this.queue.remove(id)));
    }
    run.pending.clear();
    if (run.text) this.cleanUp(dropText(this.commands.client, this.options.queue, run.id));
    if (this.runs.size > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private cleanUp(work: Promise<unknown>): void {
    const removal: Promise<unknown> = work.catch(ignore).finally(() => this.cleanUps.delete(removal));
    this.cleanUps.add(removal);
  }

  /** BullMQ ignores a job whose id it already holds, so sending again never makes two. */
  private async send(run: Run, id: string, pending: Pending): Promise<void> {
    pending.isDue = false;
    if (pending.sends === MOST_SENDS) {
      pending.reject(explainLoss(run.caller, this.commands.address, this.state, MOST_SENDS));
      return;
    }
    const task = run.text ? { ...pending.task, job: { kind: run.caller, id: run.id } } : pending.task;
    const adding = this.queue.add(run.id, task, { jobId: id });
    pending.sending = adding.then(ignore, ignore);
    try {
      await adding;
      pending.sends++;
      pending.age = 0;
    } catch (error) {
      // A script that is refused halfway can leave the task stored but not queued, and it would pass for sent.
      this.commands.client.del(this.queue.toKey(id)).catch(ignore);
      pending.isDue = true;
      throw error;
    }
  }

  private readonly onFailure = (error: Error): void => {
    this.refusal = this.commands.wordsOf(error);
    this.backoff.fail();
  };

  /** The first reply to a task settles it, and any other finds nothing pending. */
  private receive(channel: string, message: string): void {
    const run = this.runsByChannel.get(channel);
    const { id = '', result, failure } = parseReply(message);
    const pending = run?.pending.get(id);
    if (!run || !pending) return;
    run.pending.delete(id);
    run.hasResult = true;
    run.waited = 0;
    run.idle = 0;
    if (failure === undefined) pending.resolve(result);
    else pending.reject(new Error(`${run.caller}: the workers gave up on a task: ${failure}`));
  }

  private tick(): void {
    const { startTimeout, outageTimeout } = this.options;
    const { threads, isPaused, isBusy } = this.state;
    const isServed = this.hasAnswered && this.refusal === undefined && threads > 0 && !isPaused;
    for (const [signal, run] of this.runs) {
      const limit = run.hasResult ? outageTimeout : startTimeout;
      const idleLimit = Math.max(limit, LEAST_IDLE_MILLISECONDS);
      run.waited = isServed && run.isSubscribed ? 0 : run.waited + TICK_MILLISECONDS;
      if (this.hasAnswered) run.idle = isBusy ? 0 : run.idle + TICK_MILLISECONDS;
      if (run.waited > limit) this.end(signal, () => this.outage(run, limit));
      else if (run.waited === 0 && run.idle > idleLimit) this.end(signal, () => this.outage(run, idleLimit));
      for (const pending of run.pending.values()) if (pending.age !== undefined) pending.age++;
    }
    this.hasAnswered = false;
    this.backoff.tick();
    if (!this.backoff.isWaiting) void this.audit();
  }

  private outage({ caller, isSubscribed }: Run, milliseconds: number): Error {
    const { commands, refusal, state } = this;
    if (refusal !== undefined || !commands.isReady) return commands.explain(caller, refusal, milliseconds);
    if (!isSubscribed) return this.replies.explain(caller, undefined, milliseconds);
    if (!this.hasAnswered) return commands.explain(caller, undefined, milliseconds);
    return explainStandstill(caller, this.options.queue, commands.address, state, milliseconds);
  }

  /** Looks at the queue, and sends each task that Redis does not hold: it is new, or it or its result was lost. */
  private async audit(): Promise<void> {
    if (this.isAuditing || this.runs.size === 0) return;
    this.isAuditing = true;
    this.hasNewRun = false;
    try {
      this.state = await survey(this.commands.client, this.options.queue);
      this.hasAnswered = true;
      await Promise.all([...this.runs.values()].map((run) => this.deliver(run)));
      this.refusal = undefined;
      this.backoff.reset();
    } catch (error) {
      this.onFailure(error as Error);
    } finally {
      this.isAuditing = false;
    }
    if (this.hasNewRun) void this.audit();
  }

  private async deliver(run: Run): Promise<void> {
    if (!run.isSubscribed) {
      await this.replies.client.subscribe(this.channel(run));
      run.isSubscribed = true;
    }
    if (this.state.threads === 0 || this.state.isPaused) return;
    if (run.text) await this.keepText(run, run.text);
    const tasks = [...run.pending];
    // One task is enough to learn whether Redis still refuses.
    const due = tasks.filter(([, { isDue }]) => isDue).slice(0, this.refusal === undefined ? undefined : 1);
    const overdue = tasks.filter(([, { age = 0 }]) => age >= TICKS_TO_AUDIT);
    await Promise.all([
      ...due.map(([id, pending]) => this.send(run, id, pending)),
      ...overdue.map(([id, pending]) => this.lookFor(run, id, pending)),
    ]);
  }

  /** Stores a long job before its first task, and again if Redis has lost it. */
  private async keepText(run: Run, text: string): Promise<void> {
    const { client } = this.commands;
    const isStored = await renewText(client, this.options.queue, run.id);
    if (!isStored && this.runsByChannel.has(this.channel(run)))
      await storeText(client, this.options.queue, run.id, text);
  }

  private async lookFor(run: Run, id: string, pending: Pending): Promise<void> {
    const { client } = this.commands;
    const stalls = await countStalls(client, this.options.queue, id);
    if (stalls !== undefined) {
      pending.age = 0;
      if (stalls >= MOST_REFUSED_STALLS && this.state.workerRefusal)
        pending.reject(explainStalls(run.caller, this.state, stalls));
      return;
    }
    // A failover can leave the subscriber on a server that no worker publishes to.
    const listeners = await countListeners(client, this.options.queue, run.id);
    if (!run.pending.has(id)) return;
    if (listeners === 0) this.replies.replace();
    pending.age = undefined;
    pending.isDue = true;
  }
}
