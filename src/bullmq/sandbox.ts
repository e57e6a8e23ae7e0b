// Tasks run off the thread that renews their locks. BullMQ's own sandbox can only ask a task to stop, which a
// computation never hears, so these threads are ended by force.
import { once } from 'node:events';
import { Worker as Thread } from 'node:worker_threads';
import type { LACKS_JOB } from '../parallel/shipping.js';
import type { TaskResult } from '../parallel/task.js';

const HEAP_MEGABYTES = 1024;

export class Sandbox {
  private readonly idle = new Set<Thread>();

  /** Rejects if the thread dies, or when `signal` fires, which ends the thread. */
  async run(
    task: string,
    text: string | undefined,
    signal: AbortSignal,
  ): Promise<TaskResult | typeof LACKS_JOB> {
    signal.throwIfAborted();
    const [thread = this.spawn()] = this.idle;
    this.idle.delete(thread);
    try {
      thread.postMessage({ task, text });
      const [result] = await once(thread, 'message', { signal });
      this.idle.add(thread);
      return result;
    } catch (error) {
      void thread.terminate();
      throw error;
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.idle].map((thread) => thread.terminate()));
  }

  private spawn(): Thread {
    const thread = new Thread(new URL('./bullmq-thread.js', import.meta.url), {
      // Some of the process's flags, such as --input-type, stop a thread from starting.
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
    });
    return thread.on('error', () => this.idle.delete(thread));
  }
}
