// Shares a pool's threads among its jobs, first come first served, and sends a lost task out again.
import type { Executor } from './executor.js';
import { type Call, isLong, lacksJob, textOf } from './shipping.js';
import type { Task } from './task.js';
import { type Platform, StartError, type Threads } from './threads.js';
import { packError } from './wire.js';
import type { Order } from './work.js';

const MOST_ATTEMPTS = 4;
/** A new thread costs more than a usual task, so one that is no longer wanted gets this long to finish. */
const GRACE_MILLISECONDS = 150;

interface Ticket {
  readonly order: Order;
  readonly job: AbortSignal;
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: unknown) => void;
}

const closed = (): Error => new Error('The pool is closed. Make another with createPool.');

export class Dispatcher implements Executor {
  readonly allowsModules = true;
  /** A message costs about 0.1 ms, under 1% of this. */
  readonly taskMilliseconds = 25;
  readonly resolveModule: (name: string) => string;
  private readonly threads: Threads;
  private readonly waiting = new Set<Ticket>();
  /** Each with the means to kill its thread. */
  private readonly running = new Map<Ticket, AbortController>();
  private readonly watched = new WeakSet<AbortSignal>();
  private readonly ids = new WeakMap<Call, string>();
  private longJobs = 0;
  private closing: Promise<void> | undefined;

  constructor(
    platform: Platform,
    private readonly count: number,
  ) {
    this.threads = platform.openThreads(count);
    this.resolveModule = platform.resolveModule;
  }

  capacity(): number {
    return this.count;
  }

  admit(): void {
    if (this.closing) throw closed();
  }

  run(task: Task, job: AbortSignal): Promise<unknown> {
    return this.submit({ estimate: task }, job);
  }

  /** @param job fires when the job ends, which rejects its orders at once */
  submit(order: Order, job: AbortSignal): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.admit();
      job.throwIfAborted();
      // One listener a job, as Node warns of more than ten.
      if (!this.watched.has(job)) job.addEventListener('abort', () => this.drop(job));
      this.watched.add(job);
      this.waiting.add({ order, job, resolve, reject });
      this.startWaiting();
    });
  }

  close(): Promise<void> {
    for (const ticket of [...this.waiting, ...this.running.keys()]) ticket.reject(closed());
    this.waiting.clear();
    this.closing ??= this.threads.close();
    return this.closing;
  }

  private drop(job: AbortSignal): void {
    for (const ticket of [...this.waiting, ...this.running.keys()]) {
      if (ticket.job !== job) continue;
      ticket.reject(job.reason);
      if (!this.waiting.delete(ticket)) setTimeout(() => this.kill(ticket), GRACE_MILLISECONDS);
    }
  }

  private kill(ticket: Ticket): void {
    if (!this.closing) this.running.get(ticket)?.abort();
  }

  private startWaiting(): void {
    for (const ticket of this.waiting) {
      if (this.running.size >= this.count) return;
      const kill = new AbortController();
      this.waiting.delete(ticket);
      this.running.set(ticket, kill);
      this.carryOut(ticket, kill.signal)
        .finally(() => {
          this.running.delete(ticket);
          this.startWaiting();
        })
        .then(ticket.resolve, ticket.reject);
    }
  }

  private async send(order: Order, kill: AbortSignal): Promise<unknown> {
    const [[kind, task]] = Object.entries(order) as [string, { job: Call }][];
    const call = task.job;
    if (!isLong(call)) return this.threads.run(order, kill);
    if (!this.ids.has(call)) this.ids.set(call, String(this.longJobs++));
    const job = { kind: call.kind, id: this.ids.get(call) as string };
    const light = { ...order, [kind]: { ...task, job } };
    const result = await this.threads.run(light, kill);
    // Threads that have just been ended would start anew for a further order.
    if (!lacksJob(result) || this.closing || kill.aborted) return result;
    return this.threads.run({ ...light, text: textOf(call) }, kill);
  }

  private async carryOut({ order, job }: Ticket, kill: AbortSignal): Promise<unknown> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.send(order, kill);
      } catch (cause) {
        if (this.closing || job.aborted || cause instanceof StartError) throw cause;
        if (attempt < MOST_ATTEMPTS) continue;
        const reason = packError(cause).message;
        throw new Error(`A thread died on the same task ${attempt} times, the last with: ${reason}`, {
          cause,
        });
      }
    }
  }
}
