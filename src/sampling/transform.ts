import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import { type CompiledFormula, compileFormula, type Formula, type Params } from '../formula/index.js';
import { type Recipe, Sampler, type Step } from '../rng/sampler.js';
import { checkOptions, type Ignored } from '../validation/arguments.js';
import { inSequence, showRow, VariableSet, type Variables } from './variables.js';

/** The options of {@link transform}. */
export interface TransformOptions {
  /** Named constants for the formula. */
  readonly params?: Params;
}

/** A formula of random variables. */
export class Transform extends Sampler<number> {
  private readonly compiled: CompiledFormula;

  /** @param role what the caller names the formula */
  constructor(
    private readonly caller: string,
    private readonly role: string,
    protected readonly formula: Formula,
    private readonly variables: VariableSet,
    protected readonly params: Params | undefined,
  ) {
    super();
    this.compiled = compileFormula(formula, { caller, name: role, variables: variables.names, params });
    this.params = params && { ...params };
  }

  get family(): string {
    return this.caller;
  }

  get parameters(): object {
    return { formula: this.formula, variables: this.variables.toRecord(), params: this.params };
  }

  override get recipe(): Recipe {
    return {
      parts: this.variables.groups.map(({ sampler }) => sampler),
      bind: (workspace, inputs, [out]) => {
        const evaluate = this.compiled.bind(workspace, inputs, out);
        return (count) => {
          evaluate(count);
          const index = kernel.findNaN(out, count);
          if (index < 0) return;
          const where = showRow(this.variables.names, inputs, index);
          throw new RangeError(`${this.caller}: the ${this.role} is NaN at ${where}.`);
        };
      },
    };
  }

  open(workspace: Workspace, source: Source, columns: readonly Block[]): Step {
    const inputs = workspace.columns(this.variables.names.length);
    return inSequence([
      this.variables.open(workspace, source, inputs),
      this.recipe.bind(workspace, inputs, columns),
    ]);
  }
}

/**
 * The law of a formula of independent random variables. A NaN from the formula is an error.
 *
 * @example
 * rng.sample(transform('a / b', { a: normal(), b: normal() }), 1000); // Cauchy
 */
export function transform(
  formula: Formula,
  variables: Variables,
  options: TransformOptions = {},
  extra?: Ignored,
): Sampler<number> {
  checkOptions('transform', options, ['params'], extra);
  const set = new VariableSet('transform', 'variables', variables);
  return new Transform('transform', 'formula', formula, set, options.params);
}
