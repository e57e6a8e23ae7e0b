// The kinds of job, and what a coordinator and its workers need of each.
import { planExpectation } from '../montecarlo/expectation.js';
import { planIntegral } from '../montecarlo/integrate.js';
import type { Job } from '../montecarlo/job.js';
import { isModel } from '../montecarlo/model-domain.js';
import { OutputJob } from '../montecarlo/outputs/job.js';
import { OutputRun, type OutputRunState, planOutputs } from '../montecarlo/outputs/run.js';
import type { PathModel } from '../montecarlo/path-model.js';
import { Run, type RunState } from '../montecarlo/run.js';
import { planSimulation } from '../montecarlo/simulate.js';
import type { Rng } from '../rng/rng.js';
import { show } from '../validation/messages.js';
import type { Call } from './shipping.js';
import { decode, type Imports } from './wire.js';

export type Kind = 'expectation' | 'integrate' | 'simulate';

/** Means, or the summaries of a model's outputs. */
export type Planned = Job | OutputJob;
export type State = RunState | OutputRunState;

/** Takes in a job's batches in order. */
export interface Running {
  readonly job: Planned;
  readonly state: State;
  readonly isDone: boolean;
  /** Of a summary that `job.isSummaryOf` has passed. */
  absorb(summary: unknown): void;
  current(): unknown;
  result(): unknown;
}

export function plan({ kind, args }: Call, imports?: Imports): Planned {
  const values = decode(args, imports);
  if (Array.isArray(values)) {
    if (kind === 'expectation') return planExpectation(values[0], values[1], values[2]);
    if (kind === 'integrate') return planIntegral(values[0], values[1], values[2]);
    if (kind === 'simulate' && isModel(values[0])) return planOutputs(values[0], values[1]);
    if (kind === 'simulate') return planSimulation(values[0] as PathModel, values[1]);
  }
  throw new TypeError(
    `The task is not valid: its job is of kind ${show(kind)}, with arguments ${show(args)}.`,
  );
}

/** @param state from a checkpoint that fits the job */
export function startRun(job: Planned, key: Rng, state: State | undefined): Running {
  return job instanceof OutputJob
    ? new OutputRun(job, key, state as OutputRunState | undefined)
    : new Run(job, key, state as RunState | undefined);
}
