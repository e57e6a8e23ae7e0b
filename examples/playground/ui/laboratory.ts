import { FieldError } from '../experiments/blame.js';
import type { Experiments, Reply } from '../experiments/worker.js';

/** An unwanted job gets this long to end by itself, which is cheaper than a new worker. */
const GRACE_MILLISECONDS = 250;
export const LIMIT_SECONDS = 20;

export class OutOfTime extends Error {}

interface Watch<Name extends keyof Experiments> {
  /** Takes what the experiment reports on its way. */
  readonly onProgress?: Parameters<Experiments[Name]>[1];
  /** Lifts the limit on time, for work that the user has asked for and can stop. */
  readonly isUnlimited?: boolean;
}

/** Runs experiments in turn on a worker, so that no setting can freeze the page. */
export class Laboratory {
  private worker: Worker | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  run<Name extends keyof Experiments>(
    name: Name,
    settings: Parameters<Experiments[Name]>[0],
    signal: AbortSignal,
    watch: Watch<Name> = {},
  ): Promise<Awaited<ReturnType<Experiments[Name]>>> {
    const result = this.queue.then(() => this.send({ name, settings }, signal, watch));
    this.queue = result.catch(() => undefined);
    return result as Promise<Awaited<ReturnType<Experiments[Name]>>>;
  }

  private send(request: object, signal: AbortSignal, watch: Watch<keyof Experiments>): Promise<unknown> {
    signal.throwIfAborted();
    this.worker ??= new Worker(new URL('../experiments/worker.ts', import.meta.url), { type: 'module' });
    const { worker } = this;
    const listening = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    return new Promise((resolve, reject) => {
      const endAfter = (milliseconds: number, error: Error): void => {
        clearTimeout(timer);
        timer = setTimeout(() => {
          // This also ends the threads of any pool that the worker has started.
          worker.terminate();
          this.worker = undefined;
          reject(error);
        }, milliseconds);
      };
      const late = new OutOfTime(`This was stopped after ${LIMIT_SECONDS} seconds. Try something smaller.`);
      if (!watch.isUnlimited) endAfter(1000 * LIMIT_SECONDS, late);
      const abandon = (): void => endAfter(GRACE_MILLISECONDS, signal.reason);
      signal.addEventListener('abort', abandon, { signal: listening.signal });
      worker.onerror = () => endAfter(0, new Error('The worker could not run. Reload the page.'));
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ('result' in data) resolve(data.result);
        else if ('message' in data) reject(new FieldError(data.key ?? '', data.message));
        else if (!signal.aborted) watch.onProgress?.(data.progress as never);
      };
      worker.postMessage(request);
    }).finally(() => {
      clearTimeout(timer);
      listening.abort();
    });
  }
}

export const laboratory = new Laboratory();
