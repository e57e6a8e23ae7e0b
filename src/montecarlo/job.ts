// An estimate is made in chunks, each of which depends only on the job, its key and the chunk's own index.

import * as kernel from '../engine/kernels.js';
import { valueAt, view } from '../engine/memory.js';
import { type MomentShape, packedLength, RunningMoments } from '../engine/moments.js';
import { withWorkspace } from '../engine/workspace.js';
import type { Rng } from '../rng/rng.js';
import { showRow } from '../sampling/variables.js';
import { invalid } from '../validation/arguments.js';
import { type ChunkContext, chooseDesign, type Design } from './designs.js';
import type { Domain } from './domain.js';
import { type BoundIntegrands, Integrands } from './integrands.js';
import type { EstimatorOptions, Settings } from './options.js';
import { Probe } from './probe.js';
import { mergeSummaries, type Summary } from './summary.js';
import { Quantiles, Supply } from './supply.js';
import { Tally } from './tally.js';
import { type CubeMap, MappedPoints, withMapWeights } from './vegas/mapped.js';
import type { Schedule } from './vegas/schedule.js';
import { isLearnt, type Learnt, mapOf, Training } from './vegas/training.js';

/**
 * Chunks merge in order into batches, and those into the total. A batch is one chunk at first, and at most a 64th of
 * the run so far, up to this many. So a long run has few results to send, and a tolerance is still checked often.
 */
const LARGEST_BATCH = 64;
/** A worker may serve runs of one job with different seeds in turn. */
const MOST_MAPS_KEPT = 16;

function batchSize(chunk: number): number {
  return chunk >= 64 * LARGEST_BATCH ? LARGEST_BATCH : 1 << Math.max(0, 25 - Math.clz32(chunk));
}

/** Checked arguments of an estimator, ready to run. */
export class Job {
  readonly domain: Domain;
  readonly integrands: Integrands;
  readonly design: Design;
  /** Whether the integrands came as a list, and so go back as one. */
  readonly isList: boolean;
  /** Whether a summary has `evaluations`. */
  readonly tracksEvaluations: boolean;
  /** Adds to the result what only one estimator gives. */
  extras: (key: Rng) => object = () => ({});
  /** For an adaptive method, what the run that this job judges has learnt. */
  learnt: Learnt | undefined;
  private readonly trained = new Map<string, { learnt: Learnt; map: CubeMap }>();
  private readonly quantiles: Quantiles | undefined;
  private madeProbe: Probe | undefined;

  /** @param role what the caller names the integrand */
  constructor(
    readonly caller: string,
    readonly settings: Settings,
    given: Domain,
    role: string,
    f: unknown,
    { controls, params }: Pick<EstimatorOptions, 'controls' | 'params'>,
  ) {
    const { method, antithetic, n } = settings;
    const domain = method === 'vegas' ? withMapWeights(given) : given;
    this.domain = domain;
    this.isList = Array.isArray(f);
    this.integrands = new Integrands(caller, domain, role, f, controls, params);
    const need = method === 'plain' ? 'antithetic' : `method '${method}'`;
    const quantiles = method === 'plain' && !antithetic ? undefined : new Quantiles(caller, need);
    const dimensions = domain.draws.reduce(
      (sum, { variables, times }) => sum + times * (quantiles?.admit(variables) ?? 0),
      0,
    );
    this.design = chooseDesign(
      caller,
      settings,
      dimensions,
      domain.steps ?? Math.max(1, ...domain.draws.map(({ times }) => times)),
    );
    this.quantiles = quantiles;
    this.tracksEvaluations =
      antithetic || method === 'latin' || method === 'stratified' || domain.weighting === 'importance';
    if (this.design.units < 2 + this.integrands.controlCount) {
      const short = `${this.design.units} independent units, and an error bar needs ${2 + this.integrands.controlCount}`;
      throw invalid(RangeError, caller, 'n', `larger, or the controls fewer: it gives ${short}`, n);
    }
  }

  /** An empty region needs no draws. */
  get chunks(): number {
    return this.domain.factor === 0 ? 0 : this.design.chunks;
  }

  get probe(): Probe {
    this.madeProbe ??= new Probe(
      this.domain,
      this.integrands,
      this.settings,
      this.learnt && mapOf(this.learnt),
    );
    return this.madeProbe;
  }

  /** The evaluations that come before the first chunk, and add nothing to the sums. */
  get trainingEvaluations(): number {
    return this.design.training?.evaluations ?? 0;
  }

  /** Takes the map from a run's first summary, so that judging the run needs no training. */
  adopt(learnt: Learnt): void {
    this.learnt = learnt;
    this.madeProbe = undefined;
  }

  evaluationsFor(points: number): number {
    return this.settings.antithetic ? 2 * points : points;
  }

  evaluationsIn(chunks: number): number {
    return (chunks > 0 ? this.trainingEvaluations : 0) + this.evaluationsFor(this.design.pointsIn(chunks));
  }

  startsBatch(chunk: number): boolean {
    return Number.isInteger(chunk) && chunk >= 0 && chunk < this.chunks && chunk % batchSize(chunk) === 0;
  }

  /** Where `batches` batches from `chunk` end. */
  chunkAfter(chunk: number, batches: number): number {
    let end = chunk;
    for (let i = 0; i < batches; i++) end += batchSize(end);
    return Math.min(end, this.chunks);
  }

  /** Whether something from outside has the shape and the count of the summary of these chunks. */
  isSummaryOf(summary: unknown, from: number, to: number): boolean {
    const { design, integrands } = this;
    const { tallies, evaluations, stages = [], learnt } = (summary ?? {}) as Summary;
    const isPacked = (packed: unknown, shape: MomentShape): boolean =>
      Array.isArray(packed) && packed.length === packedLength(shape) && packed.every(Number.isFinite);
    const areTallies = (list: unknown): boolean =>
      Array.isArray(list) &&
      list.length === design.tallies &&
      list.every((tally) => isPacked(tally, integrands.joint));
    return (
      areTallies(tallies) &&
      tallies.every(([rows]) => rows * design.pointsPerRow === design.pointsIn(to) - design.pointsIn(from)) &&
      (this.tracksEvaluations ? isPacked(evaluations, integrands.all) : evaluations === undefined) &&
      (design.training && from === 0
        ? isLearnt(learnt, design.training, integrands.count)
        : learnt === undefined) &&
      Array.isArray(stages) &&
      stages.every(areTallies)
    );
  }

  runBatch(key: Rng, from: number): Summary {
    let summary = this.runChunk(key, from);
    for (let chunk = from + 1; chunk < this.chunkAfter(from, 1); chunk++) {
      summary = mergeSummaries(this.integrands, summary, this.runChunk(key, chunk));
    }
    return summary;
  }

  /** The map depends on the job and the key alone, so each worker trains the same one, once. */
  private trainedFor(key: Rng, schedule: Schedule): { learnt: Learnt; map: CubeMap } {
    const name = `${key.algorithm} ${key.seed}`;
    let trained = this.trained.get(name);
    if (!trained) {
      const learnt = this.train(key, schedule);
      trained = { learnt, map: mapOf(learnt) };
      if (this.trained.size === MOST_MAPS_KEPT) this.trained.clear();
      this.trained.set(name, trained);
    }
    return trained;
  }

  /** It draws from a grandchild of the key, which no chunk or replicate reads. A ratio's divisor is a target too. */
  private train(key: Rng, schedule: Schedule): Learnt {
    const { integrands, domain } = this;
    const { source } = key.stream(0).stream(0);
    const targets = Array.from({ length: integrands.count }, (_, i) => i);
    if (domain.isSelfNormalized) targets.push(integrands.weightColumn);
    const { edges, found } = withWorkspace((workspace) => {
      workspace.valuesAhead = this.settings.tolerance ? schedule.evaluations : this.settings.n;
      return new Training(workspace, schedule, source, (points) => {
        const bound = integrands.bind(
          workspace,
          new Supply(workspace, source, this.quantiles, false, points),
        );
        return {
          columns: targets.map((column) => bound.outputs[column]),
          step: bound.step,
          repair: (i, count) => this.repair(bound, targets[i], count),
        };
      }).run();
    });
    return { edges, found: found.slice(0, integrands.count) };
  }

  private runChunk(key: Rng, chunk: number): Summary {
    const { integrands, settings } = this;
    const trained = this.design.training && this.trainedFor(key, this.design.training);
    return withWorkspace((workspace) => {
      // A tolerance may end the run at any chunk.
      if (!settings.tolerance) workspace.valuesAhead = settings.n - this.evaluationsIn(chunk);
      const rng = key.stream(chunk);
      let bound: BoundIntegrands;
      let evaluations: Tally | undefined;
      const repair = (column: number, count: number): void => this.repair(bound, column, count);
      const tally = (shape: MomentShape, nextMark?: (count: number) => number): Tally =>
        new Tally(
          new RunningMoments(workspace, shape, bound.outputs.slice(0, shape.width)),
          repair,
          nextMark,
        );
      const isTraced = settings.trace && chunk === 0;
      const context: ChunkContext = {
        workspace,
        key,
        rng,
        tally: (nextMark) => tally(integrands.joint, isTraced ? nextMark : undefined),
        open: (coordinates) => {
          const total = this.evaluationsIn(chunk + 1) - this.evaluationsIn(chunk);
          const supply = new Supply(
            workspace,
            rng.source,
            this.quantiles,
            settings.antithetic,
            trained && coordinates ? new MappedPoints(workspace, coordinates, trained.map) : coordinates,
            total,
          );
          bound = integrands.bind(workspace, supply);
          const { step, outputs } = bound;
          if (!this.tracksEvaluations) return step;
          const joint = outputs.slice(0, integrands.joint.width);
          const singles = tally(integrands.all);
          evaluations = singles;
          return (points) => {
            step(this.evaluationsFor(points));
            singles.add(this.evaluationsFor(points));
            if (settings.antithetic) for (const column of joint) kernel.averageHalves(column, points);
          };
        },
      };
      const tallies = this.design.run(chunk, context);
      return {
        tallies: tallies.map((each) => each.read()),
        evaluations: evaluations?.read(),
        stages: isTraced
          ? tallies[0].snapshots.map((_, i) => tallies.map(({ snapshots }) => snapshots[i]))
          : undefined,
        ...(trained && chunk === 0 && { learnt: trained.learnt }),
      };
    });
  }

  private repair({ point, outputs, repair }: BoundIntegrands, column: number, count: number): void {
    const firstBad = (): number => view(outputs[column], count).findIndex((value) => !Number.isFinite(value));
    const before = firstBad();
    repair(column, count);
    const index = firstBad();
    if (index < 0 && before >= 0) return;
    const name = this.integrands.columns[column]?.name ?? 'weight';
    const subject =
      this.domain.weighting === 'none' || name === 'weight' ? name : `${name}, times its weight,`;
    const where = showRow(this.domain.names, point, index);
    throw new RangeError(
      `${this.caller}: the ${subject} must be finite; it is ${valueAt(outputs[column], index)} at ${where}.`,
    );
  }
}
