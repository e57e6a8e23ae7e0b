// One chain of a fit. It depends only on the problem, its settings and its own generator.
import type { Workspace } from '../engine/workspace.js';
import type { Rng } from '../rng/rng.js';
import type { Problem } from './problem.js';
import type { ChainResult } from './result.js';
import { Nuts } from './sampler/nuts.js';
import { findStart } from './sampler/start.js';
import { type Tuning, Warmup } from './sampler/warmup.js';

export interface ChainSettings extends Tuning {
  readonly draws: number;
}

export class Chain {
  readonly result: { -readonly [Key in keyof ChainResult]: ChainResult[Key] };
  /** Iterations so far, those of warm-up included. */
  iteration = 0;
  private readonly nuts: Nuts;
  private readonly warmup: Warmup;
  private readonly record: ReturnType<Problem['openValues']>;

  constructor(
    problem: Problem,
    private readonly settings: ChainSettings,
    rng: Rng,
    workspace: Workspace,
  ) {
    const { source } = rng;
    const density = problem.openDensity(workspace);
    const start = findStart(density, source);
    if (!start) throw problem.noStart();
    this.nuts = new Nuts(density, source, workspace);
    this.nuts.moveTo(start);
    this.warmup = new Warmup(this.nuts, density, settings);
    this.record = problem.openValues(workspace);
    this.result = {
      values: new Float64Array(problem.unknowns.length * settings.draws),
      stepSize: 0,
      steps: 0,
      acceptanceRate: 0,
      divergences: 0,
      saturated: 0,
    };
  }

  get isDone(): boolean {
    return this.iteration >= this.settings.warmup + this.settings.draws;
  }

  /** Makes up to `count` more iterations. How they are split changes nothing. */
  advance(count: number): void {
    const { nuts, result } = this;
    const { warmup, draws, maxTreeDepth } = this.settings;
    for (
      const end = Math.min(this.iteration + count, warmup + draws);
      this.iteration < end;
      this.iteration++
    ) {
      if (this.iteration < warmup) {
        this.warmup.iterate();
        continue;
      }
      result.stepSize ||= this.warmup.stepSize.average;
      const before = nuts.steps;
      nuts.transition(result.stepSize, maxTreeDepth);
      result.steps += nuts.steps - before;
      result.acceptanceRate += nuts.acceptance / draws;
      if (nuts.hasDiverged) result.divergences++;
      if (nuts.isSaturated) result.saturated++;
      this.record(nuts.current, result.values, this.iteration - warmup, draws);
    }
  }
}
