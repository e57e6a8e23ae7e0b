import type { JobData, Task } from './task.js';

/** Somewhere that tasks run: threads, or a cluster. */
export interface Executor {
  /** Whether jobs may name code by { module, export }. */
  readonly allowsModules: boolean;
  /** How long a task should take. The coordinator sizes tasks from the times that workers report. */
  readonly taskMilliseconds: number;
  /** Where it is limited, the characters of JSON that a job's results in flight should come to. */
  readonly resultBudget?: number;
  /** Throws if the executor is closed, or cannot carry this job. */
  admit?(job: JobData): void;
  /** How many tasks one job should keep in flight. It is asked often, and may change. */
  capacity(): number;
  /**
   * Has a worker call `runTask`, and resolves with what that gave. It retries a lost task itself, and rejects only
   * when it gives up, which fails the job. `signal` fires when the job ends, for any reason.
   */
  run(task: Task, signal: AbortSignal): Promise<unknown>;
  /** Makes a URL of a module's name that is not one. */
  resolveModule?(name: string): string;
}
