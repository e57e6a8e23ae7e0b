import { type Constraint, checkEach, checkOptions, invalid } from '../../validation/arguments.js';
import { readSettings, type SeedOptions } from '../options.js';

/** The options of `simulate` for a model. */
export interface SimulateModelOptions extends SeedOptions {
  /** How many runs; default 10^6. */
  readonly n?: number;
  /** The probabilities of the quantiles to give for each output; default [0.05, 0.5, 0.95]. */
  readonly quantiles?: ArrayLike<number>;
  /** The intervals' confidence level; default 0.95. */
  readonly level?: number;
}

export interface OutputSettings {
  readonly n: number;
  readonly level: number;
  readonly quantiles: readonly number[];
  /** The run never ends early. */
  readonly tolerance?: undefined;
}

export const CALLER = 'simulate';
const USUAL_QUANTILES = [0.05, 0.5, 0.95];
const MOST_QUANTILES = 1000;
/** Outputs, times their quantiles and one more. The result itself takes memory for each. */
const MOST_SUMMARIES = 20_000;
const FOR_MEANS = ['tolerance', 'trace', 'antithetic', 'controls', 'method'];

const INSIDE: Constraint = {
  allowed: 'a probability between 0 and 1, such as 0.95 (each output also has its min and max)',
  holds: (p) => p > 0 && p < 1,
};

function refuseMisplaced(options: Record<string, unknown> | null): void {
  const misplaced = FOR_MEANS.find((key) => options?.[key] !== undefined);
  if (misplaced)
    throw new TypeError(
      `${CALLER}: a model takes no ${misplaced} here. For a mean, use expectation(f, model, options).`,
    );
  const own = ['params', 'outputs'].find((key) => options?.[key] !== undefined);
  if (own) throw new TypeError(`${CALLER}: a model's ${own} are given to model(text, { ${own} }).`);
}

export function readOutputSettings(options: SimulateModelOptions, outputs: number): OutputSettings {
  refuseMisplaced(options as Record<string, unknown>);
  checkOptions(CALLER, options, ['n', 'seed', 'rng', 'quantiles', 'level']);
  const { n, level } = readSettings(CALLER, options, ['quantiles']);
  const { quantiles: given = USUAL_QUANTILES } = options;
  const quantiles = Array.from(checkEach(CALLER, 'quantiles', given, INSIDE));
  if (quantiles.length > MOST_QUANTILES)
    throw invalid(
      RangeError,
      CALLER,
      'the number of quantiles',
      `at most ${MOST_QUANTILES}`,
      quantiles.length,
    );
  const most = Math.floor(MOST_SUMMARIES / (quantiles.length + 1));
  if (outputs > most) {
    throw new RangeError(
      `${CALLER}: with ${quantiles.length} quantiles, a model may have ${most} outputs; this one has ${outputs}. Name those you want with model(text, { outputs: ['total', 'x[1]'] }), or take the runs themselves with rng.sample(model, n).`,
    );
  }
  return { n, level, quantiles };
}
