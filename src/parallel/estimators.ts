import type { Formula } from '../formula/index.js';
import { Model } from '../model/model.js';
import type { Estimate, Estimates } from '../montecarlo/estimate.js';
import type { ExpectationOptions, ModelExpectationOptions } from '../montecarlo/expectation.js';
import { formulasOf } from '../montecarlo/integrands.js';
import type { IntegrateOptions } from '../montecarlo/integrate.js';
import { type Control, readRng, type SeedOptions, takeKey } from '../montecarlo/options.js';
import type { SimulateModelOptions } from '../montecarlo/outputs/options.js';
import type { Simulation } from '../montecarlo/outputs/run.js';
import type { PathModel } from '../montecarlo/path-model.js';
import type { Bounds } from '../montecarlo/region.js';
import type { SamplePaths, SimulateOptions } from '../montecarlo/simulate.js';
import { type Rng, restoreRng } from '../rng/rng.js';
import type { Variables } from '../sampling/variables.js';
import { checkNoMoreOptions, invalid, isRecord } from '../validation/arguments.js';
import { type Checkpoint, fingerprint, hashOf, readCheckpoint, writeCheckpoint } from './checkpoint.js';
import { coordinate } from './coordinator.js';
import type { Executor } from './executor.js';
import { KeyReservation } from './key-reservation.js';
import { type Kind, plan, startRun } from './plans.js';
import { RELEASE } from './release.js';
import { type KeyData, openKey } from './task.js';
import { encode, importFunctions, type ModuleFunction, modulesIn } from './wire.js';

/** A formula's text, or on threads a function in a module. */
export type Portable = string | ModuleFunction;

/** What `onProgress` is told of a run. */
export interface Progress<Result = Estimate> {
  /** Evaluations so far, and in all. A tolerance can end the run before `total`. */
  readonly done: number;
  /** The most evaluations that the run will make. */
  readonly total: number;
  /** The result so far. Undefined only while too little is known for an error bar. */
  readonly estimate: Result | undefined;
  /** The run so far as plain JSON, for the option `resume`. */
  readonly checkpoint: Checkpoint;
}

/** The options that watch, abort and resume a run on a pool or a cluster. */
export interface RunOptions<Result = Estimate> {
  /** Called five times a second, from the first result on, and at the end. */
  readonly onProgress?: (progress: Progress<Result>) => void;
  /** Aborting rejects at once with the signal's reason. */
  readonly signal?: AbortSignal;
  /** A checkpoint of the same job, or its JSON text, to go on from. */
  readonly resume?: Checkpoint | string;
}

/** A control variate for a pool or a cluster. */
export type PortableControl = Omit<Control, 'f'> & {
  /** The quantity, in the integrand's variables. */
  readonly f: Portable;
};
/** An estimator's options on a pool or a cluster, where a function must be in a module. */
export type JobOptions<Own, Result> = RunOptions<Result> & {
  readonly [Key in keyof Own]: Key extends 'controls'
    ? PortableControl | readonly PortableControl[]
    : Formula extends Own[Key]
      ? Portable
      : Own[Key];
};
/** A process in steps for a pool or a cluster, where a function must be in a module. */
export type PortablePaths<Value> = Omit<PathModel, 'step' | 'value'> & {
  /** The next state, from the state and the noise. */
  readonly step: Portable;
  /** The quantity whose mean is wanted, in the last state. */
  readonly value: Value;
};

export const keyData = ({ algorithm, seed }: Rng): KeyData => ({ algorithm, seed: String(seed) });
const originOf = ({ algorithm, seed, path }: Rng): string =>
  hashOf(JSON.stringify([algorithm, typeof seed === 'string', String(seed), path]));

/**
 * A checkpoint brings its own key, but a seed or a generator given with it must be the one that it came from.
 * A generator that is still where it was moves on as it did then, so that what follows is the same too.
 */
function reconcile(caller: string, options: SeedOptions, saved: Checkpoint): KeyReservation | undefined {
  if (options.seed === undefined && options.rng === undefined) return undefined;
  const rng = readRng(caller, options);
  const isNext = keyData(takeKey(restoreRng(rng.save()))).seed === saved.key.seed;
  if (originOf(rng) !== saved.origin || (!isNext && options.rng === undefined)) {
    throw new RangeError(`${caller}: the checkpoint is of another job: the seed differs.`);
  }
  return isNext ? new KeyReservation(rng) : undefined;
}

/** A model sends only the params that its text uses, and formulas may use others. */
function withParams(model: Model, f: unknown, options: { readonly controls?: unknown } | null): Model {
  const sources = formulasOf('integrand', f, options?.controls).map(([, source]) => source);
  return model.withParamsOf(sources.filter((source) => typeof source === 'string'));
}

export function checkWatchers(
  caller: string,
  { onProgress, signal }: { onProgress?: unknown; signal?: unknown },
): void {
  if (onProgress !== undefined && typeof onProgress !== 'function')
    throw invalid(TypeError, caller, 'onProgress', 'a function', onProgress);
  if (signal !== undefined && typeof (signal as AbortSignal | null)?.throwIfAborted !== 'function') {
    throw invalid(TypeError, caller, 'signal', "an AbortController's signal", signal);
  }
}

/** The estimators on an executor. Each gives the very bits of its synchronous form. */
export class Estimators {
  /** @internal */
  constructor(private readonly executor: Executor) {}

  /** The mean of a formula of random variables, or of a model's names. */
  expectation(
    f: Portable,
    variables: Variables,
    options?: JobOptions<ExpectationOptions, Estimate>,
  ): Promise<Estimate>;
  expectation(
    f: readonly Portable[],
    variables: Variables,
    options?: JobOptions<ExpectationOptions, Estimates>,
  ): Promise<Estimates>;
  expectation(
    f: Portable,
    model: Model,
    options?: JobOptions<ModelExpectationOptions, Estimate>,
  ): Promise<Estimate>;
  expectation(
    f: readonly Portable[],
    model: Model,
    options?: JobOptions<ModelExpectationOptions, Estimates>,
  ): Promise<Estimates>;
  expectation(
    f: unknown,
    variables: Variables | Model,
    options: object = {},
    extra?: unknown,
  ): Promise<Estimate | Estimates> {
    return this.estimate(
      'expectation',
      [f, variables instanceof Model ? withParams(variables, f, options) : variables],
      options,
      extra,
    );
  }

  /** The integral of a formula over a box, whose limits may be infinite. */
  integrate(f: Portable, bounds: Bounds, options?: JobOptions<IntegrateOptions, Estimate>): Promise<Estimate>;
  integrate(
    f: readonly Portable[],
    bounds: Bounds,
    options?: JobOptions<IntegrateOptions, Estimates>,
  ): Promise<Estimates>;
  integrate(
    f: unknown,
    bounds: Bounds,
    options: object = {},
    extra?: unknown,
  ): Promise<Estimate | Estimates> {
    return this.estimate('integrate', [f, bounds], options, extra);
  }

  /** Summarises a model's outputs. */
  simulate(model: Model, options?: SimulateModelOptions & RunOptions<Simulation>): Promise<Simulation>;
  simulate(
    model: PortablePaths<Portable>,
    options?: JobOptions<SimulateOptions, Estimate>,
  ): Promise<Estimate & SamplePaths>;
  simulate(
    model: PortablePaths<readonly Portable[]>,
    options?: JobOptions<SimulateOptions, Estimates>,
  ): Promise<Estimates & SamplePaths>;
  simulate(
    model: unknown,
    options: object = {},
    extra?: unknown,
  ): Promise<Estimate | Estimates | Simulation> {
    return this.estimate('simulate', [model], options, extra);
  }

  private async estimate<Result>(
    kind: Kind,
    args: unknown[],
    options: unknown,
    extra: unknown,
  ): Promise<Result> {
    checkNoMoreOptions(kind, extra);
    const { executor } = this;
    if (!isRecord(options))
      throw invalid(TypeError, kind, 'the options', 'an object like { n, seed }', options);
    const { seed, rng, onProgress, signal, resume, ...rest } = options as SeedOptions & RunOptions<Result>;
    checkWatchers(kind, options);
    signal?.throwIfAborted();
    const data = {
      kind,
      args: encode(kind, [...args, rest], executor.allowsModules, executor.resolveModule?.bind(executor)),
    };
    executor.admit?.(data);
    // The key is taken before the first await, so that calls get their keys in the order in which they were made.
    const planned = modulesIn(data.args).length === 0 ? plan(data) : undefined;
    let reservation: KeyReservation | undefined;
    let fresh: { origin: string; key: KeyData; state?: undefined } | undefined;
    if (resume === undefined) {
      const parent = readRng(kind, { seed, rng });
      reservation = new KeyReservation(parent);
      fresh = { origin: originOf(parent), key: keyData(reservation.key) };
    }
    try {
      const job = planned ?? plan(data, await importFunctions(data.args));
      const print = onProgress || !fresh ? fingerprint(data, job) : '';
      const start = fresh ?? readCheckpoint(resume, job, print);
      if (!fresh) reservation = reconcile(kind, { seed, rng }, start as Checkpoint);
      const run = startRun(job, openKey(start.key), start.state);
      const report =
        onProgress &&
        ((): void => {
          const { state } = run;
          let checkpoint: Checkpoint | undefined;
          onProgress({
            done: job.evaluationsIn(state.chunks),
            total: job.evaluationsIn(job.chunks),
            estimate: run.current() as Result | undefined,
            // That of a model's outputs can take long to write, so it waits until it is read.
            get checkpoint(): Checkpoint {
              checkpoint ??= writeCheckpoint(print, start.origin, start.key, state);
              return checkpoint;
            },
          });
        });
      const onAccepted = (): void => reservation?.confirm();
      await coordinate(
        executor,
        run,
        { version: RELEASE, job: data, key: start.key },
        { signal, report, onAccepted },
      );
      reservation?.confirm();
      return run.result() as Result;
    } catch (error) {
      if (signal?.aborted) reservation?.confirm();
      else reservation?.cancel();
      throw error;
    }
  }
}
