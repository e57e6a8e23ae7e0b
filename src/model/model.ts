import { uniform } from '../distributions/uniform.js';
import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block, blockFrom } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import type { Source as Text } from '../formula/errors.js';
import { fillDoubles } from '../rng/rows.js';
import { type Draw, type Flat, type Recipe, Sampler, type Step } from '../rng/sampler.js';
import {
  type Constraint,
  checkNumber,
  checkOptions,
  type Ignored,
  invalid,
} from '../validation/arguments.js';
import { Compiled, readModel } from './compiled.js';
import { USUAL_MAX_ITERATIONS } from './limits.js';
import type { ModelParams } from './params.js';
import { bindUniforms, countUniforms } from './points.js';
import { Quantities } from './quantities.js';
import type { Runs } from './run/runs.js';

/** The options of {@link model}. */
export interface ModelOptions {
  /** Numbers, arrays, arrays of rows and distributions that the text names. */
  readonly params?: ModelParams;
  /** The names to give, or elements such as 'wealth[30]'. By default, every name that is sure to have a value at the end. */
  readonly outputs?: readonly string[];
  /** The most turns that a loop may take; default 1,000,000. */
  readonly maxIterations?: number;
}

const TURNS: Constraint = {
  allowed: 'a whole number from 1 to 1e12',
  holds: (x) => Number.isInteger(x) && x >= 1 && x <= 1e12,
};

/** A draw with more outputs than this is made without a block for each. */
const WIDEST_IN_COLUMNS = 256;
/** The most values that are held as rows at a time, unless one row has more. */
const MOST_IN_ROWS = 1 << 21;

/** As a variable among others, a model is built from this many uniforms at most, each of which takes a block. */
const MOST_PARTS = 4096;

function recipeOf(compiled: Compiled): Recipe | undefined {
  let count: number;
  try {
    count = countUniforms(compiled);
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof RangeError) return undefined;
    throw error;
  }
  if (count > MOST_PARTS) return undefined;
  return {
    parts: new Array<Sampler>(count).fill(uniform()),
    bind: (workspace, inputs, columns) => bindUniforms(compiled, workspace, inputs, columns),
  };
}

/** A compiled model. One draw is one run: its outputs, in order. */
export class Model extends Sampler {
  /** The text that it was made from. */
  readonly text: string;
  /** The name of each number that a run gives. An array's elements are wealth[1], wealth[2] and so on. */
  readonly outputs: readonly string[];
  private made: { readonly recipe: Recipe | undefined } | undefined;

  /** @internal */
  constructor(
    text: string,
    /** @internal */
    readonly compiled: Compiled,
    /** The option `outputs`, if it was given. @internal */
    readonly wanted: readonly string[] | undefined,
    /** The keys of `params` that `parameters` has. */
    private readonly kept: readonly string[] = [...compiled.parsed.params.used.keys()],
  ) {
    super();
    this.text = text;
    this.outputs = Object.freeze(compiled.outputs.list.map(({ name }) => name));
  }

  get family(): string {
    return 'model';
  }

  get parameters(): ModelOptions & Pick<Model, 'text'> {
    const { parsed, maxIterations } = this.compiled;
    return {
      text: this.text,
      params: parsed.params.toRecord(this.kept),
      outputs: this.wanted,
      maxIterations,
    };
  }

  override get dimension(): number {
    return this.outputs.length;
  }

  /** Where the number of its draws is fixed and not too large, it is built from that many uniforms. @internal */
  override get recipe(): Recipe | undefined {
    this.made ??= { recipe: recipeOf(this.compiled) };
    return this.made.recipe;
  }

  /** Compiles formulas in its names. @internal */
  quantities(caller: string, formulas: readonly Text[], params: unknown, hasOutputs: boolean): Quantities {
    return new Quantities(this.compiled, caller, formulas, params, hasOutputs);
  }

  /** The same model, whose `parameters` also have the params that only some formulas use. @internal */
  withParamsOf(formulas: readonly string[]): Model {
    const more = this.compiled.parsed.params.namedIn(formulas.join('\n'));
    return new Model(this.text, this.compiled, this.wanted, [...new Set([...this.kept, ...more])]);
  }

  /** @internal */
  open(workspace: Workspace, source: Source, columns: readonly Block[]): Step {
    const runs = this.compiled.open(workspace, BLOCK);
    return (count) => {
      for (let done = 0; done < count; done += runs.width) {
        const size = Math.min(runs.width, count - done);
        runs.draw(source, size);
        for (let j = 0; j < columns.length; j++)
          kernel.copyBlock(blockFrom(columns[j], done), runs.column(j), size);
      }
    };
  }

  /** @internal */
  override openFlat(workspace: Workspace, source: Source): Flat {
    const { dimension } = this;
    const block = workspace.block();
    let batch: { runs: Runs; rows: Block } | undefined;
    let [expected, start, end] = [0, 0, 0];
    const refill = (): Block => {
      if (!batch) {
        const runs = this.compiled.open(workspace, Math.min(expected, MOST_IN_ROWS / dimension));
        batch = { runs, rows: workspace.block(runs.width * dimension) };
      }
      const { runs, rows } = batch;
      if (start < end) return rows;
      const count = Math.min(runs.width, expected);
      runs.draw(source, count);
      for (let j = 0; j < dimension; j++) kernel.scatterColumn(rows, runs.column(j), count, j, dimension);
      [expected, start, end] = [expected - count, 0, count * dimension];
      return rows;
    };
    return {
      block,
      expect: (rows) => {
        expected += rows;
      },
      step: (count) => {
        for (let done = 0; done < count; ) {
          const rows = refill();
          const size = Math.min(count - done, end - start);
          kernel.copyTo(block, done, blockFrom(rows, start), size);
          [done, start] = [done + size, start + size];
        }
      },
    };
  }

  /** @internal */
  override drawFrom(source: Source): Draw {
    if (this.dimension <= WIDEST_IN_COLUMNS) return super.drawFrom(source);
    const out = new Float64Array(this.dimension);
    fillDoubles(source, this, out);
    return out;
  }
}

/**
 * Compiles a model: statements that draw, compute, branch and loop. The result is a sampler of its outputs, and can be
 * given to `simulate`, `expectation` and `posterior`.
 *
 * @example
 * const claims = model(`
 *   count ~ poisson(rate)
 *   total = 0
 *   for (i in 1:count) { size ~ logNormal(8, 1.5); total += size }`, { params: { rate: 20 } });
 * simulate(claims, { n: 1e6, quantiles: [0.995] }).outputs.total;
 */
export function model(text: string, options: ModelOptions = {}, extra?: Ignored): Model {
  if (typeof text !== 'string')
    throw invalid(TypeError, 'model', 'text', "a model's text, such as 'x ~ normal(0, 1)'", text);
  checkOptions('model', options, ['params', 'outputs', 'maxIterations'], extra);
  const { params, outputs, maxIterations = USUAL_MAX_ITERATIONS } = options;
  checkNumber('model', 'maxIterations', maxIterations, TURNS);
  const parsed = readModel({ caller: 'model', name: 'text', text }, params);
  return new Model(text, new Compiled('model', parsed, outputs, maxIterations), outputs && [...outputs]);
}
