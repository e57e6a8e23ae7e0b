// Adapts the metric and the step size of one chain.
import { view } from '../../engine/memory.js';
import { writeBlock } from '../../engine/transfer.js';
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
/** The fewest iterations that a metric is learned from. */
const WINDOW = 8;
/** Until the metric is roughly right, long trajectories teach little more than short ones. */
const [EARLY_ITERATIONS, EARLY_DEPTH] = [60, 6];
/** Warm-up starts again if the density is still rising this early in it, and repeats at most so many iterations in all. */
const [LATEST_RESTART, MOST_REPEATED] = [128, 2000];
/** About how many samples a metric is learned from: at least, and for each dimension. */
const [LEAST_SAMPLES, SAMPLES_A_DIMENSION] = [150, 12];
/** The most numbers that the samples may hold. */
const MOST_HELD = 1e7;
/** Operations that learning a metric may always take, and that a leapfrog step takes besides the density. */
const [LEAST_BUDGET, STEP_WORK] = [5e5, 500];
/** The share of the steps' operations that learning may take. Its own are scalar, and each takes several times as long. */
const LEARNING_SHARE = 1 / 24;

export class Warmup {
  stepSize: StepSize;
  private metric: Metric;
  private readonly lastUpdate: number;
  private readonly mostSamples: number;
  private nextUpdate: number;
  private samples: (Sample & { readonly iteration: number })[] = [];
  /** The iterations that count, those that were asked for, and those that a restart has discounted. */
  private iteration = 0;
  private asked = 0;
  private repeated = 0;
  private stepsAtUpdate = 0;
  /** The mean log density in the window under way, so far, and in the one that last showed a rise. */
  private level = 0;
  private levelAtRise = -Infinity;

  constructor(
    private readonly nuts: Nuts,
    private readonly density: Density,
    private readonly tuning: Tuning,
  ) {
    const { dimension } = density;
    this.lastUpdate = Math.floor(Math.min(LAST_METRIC * tuning.warmup, tuning.warmup - 10));
    this.nextUpdate = this.lastUpdate >= WINDOW ? WINDOW : Infinity;
    this.mostSamples = Math.min(
      Math.max(LEAST_SAMPLES, SAMPLES_A_DIMENSION * dimension),
      Math.max(30, MOST_HELD / (2 * dimension)),
    );
    // For a normal posterior, the gradient at a point about 1 from its centre is about 1 over its variance.
    this.metric = diagonalMetric(
      nuts.sample.gradient.map((slope) => 1 / Math.sqrt(Math.max(1, Math.abs(slope)))),
    );
    this.stepSize = this.useMetric(1);
  }

  /** Makes one more iteration that counts. */
  iterate(): void {
    this.asked++;
    while (this.iteration < this.asked) this.transition();
  }

  private transition(): void {
    const { nuts } = this;
    const { maxTreeDepth, warmup } = this.tuning;
    const isEarly = this.iteration < Math.min(EARLY_ITERATIONS, warmup / 4);
    nuts.transition(this.stepSize.current, isEarly ? Math.min(maxTreeDepth, EARLY_DEPTH) : maxTreeDepth);
    this.stepSize.update(nuts.acceptance);
    const iteration = ++this.iteration;
    if (this.nextUpdate === Infinity) return;
    if (iteration % Math.ceil((0.6 * this.nextUpdate) / this.mostSamples) === 0) {
      const { position, gradient } = nuts.sample;
      this.samples.push({ position, gradient, iteration });
    }
    this.level += nuts.logDensity / WINDOW;
    if (iteration % WINDOW === 0 && this.hasRisen()) this.restart();
    if (this.iteration >= this.nextUpdate) this.update();
  }

  /** Whether the log density is up by far more than it varies in a normal posterior, where its variance is half the dimension. */
  private hasRisen(): boolean {
    const { level } = this;
    this.level = 0;
    if (this.iteration > LATEST_RESTART || this.repeated > MOST_REPEATED) return false;
    if (!(level > this.levelAtRise + 2 + 3 * Math.sqrt(this.density.dimension / 2))) return false;
    this.levelAtRise = level;
    return true;
  }

  /** On the way to the posterior the scales change fast, and a metric from a long window would hold the chain back. */
  private restart(): void {
    const dropped = this.iteration - WINDOW;
    this.samples = this.samples
      .filter(({ iteration }) => iteration > dropped)
      .map(({ position, gradient, iteration }) => ({ position, gradient, iteration: iteration - dropped }));
    this.repeated += dropped;
    this.iteration = WINDOW;
    this.nextUpdate = WINDOW;
  }

  /** Learns the metric anew: often at first, when each time is a large gain. */
  private update(): void {
    const { nuts, density, iteration, lastUpdate } = this;
    // The earlier samples are from before the chain found the posterior, or mixed well in it.
    if (iteration > WINDOW)
      this.samples = this.samples.filter((sample) => sample.iteration > 0.4 * iteration);
    const spent = (nuts.steps - this.stepsAtUpdate) * (STEP_WORK + density.work + 20 * density.dimension);
    this.metric = learnMetric(
      this.metric,
      this.samples,
      Math.max(LEAST_BUDGET, LEARNING_SHARE * spent),
      (position) => {
        writeBlock(density.position, position);
        density.run();
        return view(density.gradient, density.dimension);
      },
    );
    this.stepSize = this.useMetric(this.stepSize.average);
    const next = Math.ceil(Math.max(iteration + WINDOW, 1.5 * iteration));
    this.nextUpdate = iteration >= lastUpdate ? Infinity : 1.5 * next < lastUpdate ? next : lastUpdate;
  }

  private useMetric(guess: number): StepSize {
    const { nuts } = this;
    nuts.useMetric(this.metric);
    this.stepsAtUpdate = nuts.steps;
    return new StepSize(nuts.searchStep(guess), this.tuning.targetAcceptance);
  }
}
