// Adapts the metric and the step size of one chain.
import { diagonalMetric, learnMetric, type Metric, type Sample } from './metric.js';
import type { Density, Nuts } from './nuts.js';
import { StepSize } from './step-size.js';

export interface Tuning {
  readonly warmup: number;
  readonly targetAcceptance: number;
  readonly maxTreeDepth: number;
}

/** The share of warm-up after which only the step size changes. */
const LAST_METRIC = 0.85;
/** Until the metric is roughly right, long trajectories teach little more than short ones. */
const [EARLY_ITERATIONS, EARLY_DEPTH] = [60, 6];
/** The most numbers that the samples may hold. */
const MOST_HELD = 1e7;
/** Operations that learning a metric may always take, and that a leapfrog step takes besides the density. */
const [LEAST_BUDGET, STEP_WORK] = [5e5, 500];

/** The iterations after which the metric is learned anew: often at first, when each is a large gain. */
function updatesFor(warmup: number): number[] {
  const last = Math.floor(Math.min(LAST_METRIC * warmup, warmup - 10));
  const updates: number[] = [];
  for (let next = 8; 1.5 * next < last; next = Math.ceil(Math.max(next + 8, 1.5 * next))) updates.push(next);
  return last >= 8 ? [...updates, last] : [];
}

export class Warmup {
  stepSize: StepSize;
  private metric: Metric;
  private readonly updates: number[];
  private readonly stride: number;
  private samples: (Sample & { readonly iteration: number })[] = [];
  private iteration = 0;
  private stepsAtUpdate = 0;

  constructor(
    private readonly nuts: Nuts,
    private readonly density: Density,
    private readonly tuning: Tuning,
  ) {
    this.updates = updatesFor(tuning.warmup);
    this.stride = Math.min(
      Math.ceil((tuning.warmup * density.dimension) / MOST_HELD),
      Math.ceil(tuning.warmup / 50),
    );
    // For a normal posterior, the gradient at a point about 1 from its centre is about 1 over its variance.
    this.metric = diagonalMetric(
      nuts.sample.gradient.map((slope) => 1 / Math.sqrt(Math.max(1, Math.abs(slope)))),
    );
    this.stepSize = this.restart(1);
  }

  iterate(): void {
    const { nuts, updates, density } = this;
    const { maxTreeDepth, warmup } = this.tuning;
    const isEarly = this.iteration < Math.min(EARLY_ITERATIONS, warmup / 4);
    nuts.transition(this.stepSize.current, isEarly ? Math.min(maxTreeDepth, EARLY_DEPTH) : maxTreeDepth);
    this.stepSize.update(nuts.acceptance);
    const iteration = ++this.iteration;
    if (updates.length === 0) return;
    if (iteration % this.stride === 0 || isEarly) {
      const { position, gradient } = nuts.sample;
      this.samples.push({ position, gradient, iteration });
    }
    if (iteration < updates[0]) return;
    updates.shift();
    // The earlier samples are from before the chain found the posterior, or mixed well in it.
    this.samples = this.samples.filter((sample) => sample.iteration > (iteration <= 8 ? 0 : 0.4 * iteration));
    const spent = (nuts.steps - this.stepsAtUpdate) * (STEP_WORK + density.work + 20 * density.dimension);
    this.metric = learnMetric(this.metric, this.samples, Math.max(LEAST_BUDGET, spent / 4));
    this.stepSize = this.restart(this.stepSize.average);
  }

  private restart(guess: number): StepSize {
    const { nuts } = this;
    nuts.useMetric(this.metric);
    this.stepsAtUpdate = nuts.steps;
    return new StepSize(nuts.searchStep(guess), this.tuning.targetAcceptance);
  }
}
