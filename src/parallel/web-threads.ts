// Web Workers. They start from a Blob, so no bundler has a file to find and the package may be on any origin.
import { type CompiledParts, compiledParts } from '../engine/module.js';
import { WORKER_SOURCE } from './generated/web-worker.js';
import { type Platform, StartError, type Threads } from './threads.js';
import type { Order } from './work.js';

let sourceUrl: string | undefined;

function blocked(cause: unknown): StartError {
  return new StartError(
    'variates may not start a Web Worker here. Add blob: to worker-src in the Content-Security-Policy.',
    { cause },
  );
}

function startWorker(parts: CompiledParts): Worker {
  if (typeof Worker === 'undefined') {
    throw new StartError('A pool needs Web Workers, which are missing here. Use the synchronous functions.');
  }
  sourceUrl ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
  try {
    const worker = new Worker(sourceUrl, { name: 'variates' });
    worker.postMessage(parts);
    return worker;
  } catch (cause) {
    throw blocked(cause);
  }
}

class WebThread {
  isAlive = true;
  private readonly worker = startWorker(compiledParts());
  private pending: { resolve(result: unknown): void; reject(error: unknown): void } | undefined;

  constructor() {
    this.worker.onmessage = ({ data }) => this.pending?.resolve(data);
    this.worker.onmessageerror = () => this.end(new Error("A worker's result could not be read."));
    this.worker.onerror = (event) => {
      event.preventDefault();
      // A script that was refused gives a plain Event, and one that threw gives a message.
      this.end(event.message ? new Error(event.message) : blocked(event));
    };
  }

  run(order: Order): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.pending = { resolve, reject };
      this.worker.postMessage(order);
    }).finally(() => {
      this.pending = undefined;
    });
  }

  end(error: unknown = new Error('The worker was stopped.')): void {
    this.isAlive = false;
    this.worker.terminate();
    this.pending?.reject(error);
  }
}

class WebThreads implements Threads {
  private readonly busy = new Set<WebThread>();
  private idle: WebThread[] = [];

  async run(order: Order, kill: AbortSignal): Promise<unknown> {
    this.idle = this.idle.filter(({ isAlive }) => isAlive);
    const thread = this.idle.pop() ?? new WebThread();
    const end = (): void => thread.end();
    this.busy.add(thread);
    kill.addEventListener('abort', end);
    try {
      return await thread.run(order);
    } finally {
      kill.removeEventListener('abort', end);
      this.busy.delete(thread);
      this.idle.push(thread);
    }
  }

  async close(): Promise<void> {
    for (const thread of [...this.busy, ...this.idle]) thread.end();
  }
}

export const WEB: Platform = {
  cores: () => globalThis.navigator?.hardwareConcurrency || 1,
  openThreads: () => new WebThreads(),
  resolveModule: (name) => new URL(name, globalThis.document?.baseURI ?? location.href).href,
};
