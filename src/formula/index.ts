import { linkFunction } from '../engine/function-step.js';
import { type Block, valueAt } from '../engine/memory.js';
import { Executable, type Step } from '../engine/program.js';
import type { Workspace } from '../engine/workspace.js';
import { invalid } from '../validation/arguments.js';
import { show, showPoint } from '../validation/messages.js';
import { guardArity } from './arity.js';
import { isConstant, programOf } from './compile.js';
import { type FormulaContext, readParams, readText } from './read.js';
import { Graph } from './simplify.js';
import type { Tree } from './tree.js';

export type { Formula, FormulaContext, Params } from './read.js';

export interface CompiledFormula {
  /** True for text that depends on no variable; false for functions. */
  readonly isConstant: boolean;
  /** For text: as it was parsed, and simplified to the node `result` of `graph`. */
  readonly parsed?: { readonly tree: Tree; readonly graph: Graph; readonly result: number };
  /**
   * Links it to blocks; the step computes the first `count` values, at most BLOCK, of `output`.
   * The inputs are never overwritten, and `output` must be distinct from them.
   */
  bind(workspace: Workspace, inputs: readonly Block[], output: Block): Step;
}

function fromText(text: string, context: FormulaContext): CompiledFormula {
  const tree = readText(text, context);
  const graph = new Graph();
  const result = graph.include(tree.nodes)[tree.result as number];
  const executable = new Executable(
    programOf(
      graph,
      [result],
      context.variables.map(() => false),
    ),
  );
  return {
    parsed: { tree, graph, result },
    isConstant: isConstant(executable.program),
    bind: (workspace, inputs, output) => executable.bind(workspace, inputs, [output]),
  };
}

function fromFunction(f: (...values: number[]) => unknown, context: FormulaContext): CompiledFormula {
  const { caller, name, variables } = context;
  readParams(context);
  const checked = guardArity(f, context);
  return {
    isConstant: false,
    bind: (_, inputs, output) =>
      linkFunction(checked, inputs, output, (result, index) => {
        const values = inputs.map((block) => valueAt(block, index));
        const place = values.length > 0 ? ` at ${showPoint(variables, values)}` : '';
        const got = result instanceof Promise ? 'a promise' : show(result);
        throw new TypeError(`${caller}: ${name} must return a number or a boolean; got ${got}${place}.`);
      }),
  };
}

export function compileFormula(formula: unknown, context: FormulaContext): CompiledFormula {
  if (typeof formula === 'string') return fromText(formula, context);
  if (typeof formula === 'function') return fromFunction(formula as () => unknown, context);
  throw invalid(TypeError, context.caller, context.name, "a formula like 'x^2' or a function", formula);
}
