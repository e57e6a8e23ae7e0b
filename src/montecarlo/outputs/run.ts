import type { Model } from '../../model/model.js';
import type { Rng } from '../../rng/rng.js';
import { readRng, takeKey } from '../options.js';
import { type Digests, OutputJob } from './job.js';
import { readOutputSettings, type SimulateModelOptions } from './options.js';
import { type OutputSummary, Report, scarcityOf } from './report.js';

/** What `simulate` gives for a model, as plain data. Read `warnings` before the rest. */
export interface Simulation {
  /** By the names in the model's `outputs`. */
  readonly outputs: Record<string, OutputSummary>;
  /** How many runs were made. */
  readonly n: number;
  /** The time taken. */
  readonly seconds: number;
  /** Reasons to doubt an error bar, if any. Each names the outputs or the quantile that it is about. */
  readonly warnings: string[];
}

/** How far a run has come, as plain JSON. */
export interface OutputRunState {
  readonly chunks: number;
  readonly summary?: Digests;
}

/** The most further outputs that a warning names. */
const MOST_NAMED = 10;

/** Takes in a job's chunks in order, wherever they were computed, and so gives the same bits everywhere. */
export class OutputRun {
  private readonly start = performance.now();

  constructor(
    readonly job: OutputJob,
    readonly key: Rng,
    public state: OutputRunState = { chunks: 0 },
  ) {}

  get isDone(): boolean {
    return this.state.chunks >= this.job.chunks;
  }

  /** Takes in the chunk `state.chunks`. */
  absorb(added: Digests): void {
    const { chunks, summary } = this.state;
    this.state = { chunks: chunks + 1, summary: summary ? this.job.merge(summary, added, chunks) : added };
  }

  /** The summaries so far; undefined before the first chunk. */
  current(): Simulation | undefined {
    const { job, state } = this;
    if (!state.summary) return undefined;
    const n = job.evaluationsIn(state.chunks);
    const topics = new Map<string, { message: string; others: string[] }>();
    const outputs = state.summary.map((digest, j) => {
      const name = job.model.outputs[j];
      const report = new Report(digest, job.settings.level, (topic, message) => {
        if (topics.has(topic)) topics.get(topic)?.others.push(name);
        else topics.set(topic, { message: `${name}: ${message}`, others: [] });
      });
      return [name, report.summary(job.targets, () => job.model.compiled.isConstant(j))] as const;
    });
    const warnings = [...new Set(job.targets.flatMap((target) => scarcityOf(target, n) ?? []))];
    for (const { message, others } of topics.values()) {
      const more = others.length > MOST_NAMED ? ` and ${others.length - MOST_NAMED} more` : '';
      const also = others.length > 0 ? ` Likewise ${others.slice(0, MOST_NAMED).join(', ')}${more}.` : '';
      warnings.push(message + also);
    }
    return {
      outputs: Object.fromEntries(outputs),
      n,
      seconds: (performance.now() - this.start) / 1000,
      warnings,
    };
  }

  /** Once it is done. */
  result(): Simulation {
    return this.current() as Simulation;
  }
}

export function planOutputs(model: Model, options: SimulateModelOptions): OutputJob {
  return new OutputJob(model, readOutputSettings(options, model.dimension));
}

export function summariseOutputs(model: Model, options: SimulateModelOptions): Simulation {
  const job = planOutputs(model, options);
  const run = new OutputRun(job, takeKey(readRng(job.caller, options)));
  while (!run.isDone) run.absorb(job.runBatch(run.key, run.state.chunks));
  return run.result();
}
