// The domain of `expectation` over a model. The model computes the formulas itself, as further coordinates of a point.
import { uniform } from '../distributions/uniform.js';
import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';
import type { Workspace } from '../engine/workspace.js';
import { compileFormula } from '../formula/index.js';
import { Graph } from '../formula/simplify.js';
import type { Model } from '../model/model.js';
import type { Quantities } from '../model/quantities.js';
import { checkPart, Sampler, type Step } from '../rng/sampler.js';
import { inSequence, VariableSet } from '../sampling/variables.js';
import type { Domain, Integrand } from './domain.js';
import type { Settings } from './options.js';
import type { Supply } from './supply.js';

/** Each uniform of a run takes a block: 128 MB for a design at this many. A probe, which nobody asks for, takes less. */
const MOST_UNIFORMS = 32_768;
const MOST_PROBED = 4096;
/** The numbers that a run computes for each step that it counts as. Seeded results depend on it. */
const WORK_A_STEP = 16;

/** Told without the class, which would bring the compiler with it. */
export function isModel(value: unknown): value is Model {
  return value instanceof Sampler && 'compiled' in value && 'outputs' in value;
}

export class ModelDomain implements Domain {
  readonly names: readonly string[];
  readonly factor = 1;
  readonly mass = 1;
  readonly weighting = 'none';
  readonly steps: number;
  readonly draws: Domain['draws'];
  private readonly quantities: Quantities;

  /** @param formulas the integrands and the controls, by their names in errors */
  constructor(
    private readonly caller: string,
    private readonly model: Model,
    { method }: Settings,
    formulas: readonly (readonly [name: string, source: unknown])[],
    params: unknown,
  ) {
    const texts = formulas.flatMap(([name, text]) =>
      typeof text === 'string' ? [{ caller, name, text }] : [],
    );
    const hasFunction = formulas.some(([, source]) => typeof source === 'function');
    if (hasFunction) checkPart(caller, 'a model whose outputs go to a function', model);
    this.quantities = model.quantities(caller, texts, params, hasFunction);
    this.names = this.quantities.names;
    this.steps = Math.ceil(this.quantities.workload / WORK_A_STEP);
    const times = method === 'plain' ? this.uniformsToProbe() : this.quantities.countUniforms();
    if (times !== undefined && times > MOST_UNIFORMS) {
      throw new RangeError(
        `${caller}: method '${method}' takes up to ${MOST_UNIFORMS} draws a run, and this model makes ${times}. Use the default method.`,
      );
    }
    const variables = new VariableSet(caller, 'variables', { 'a draw': uniform() });
    this.draws = times === undefined ? [] : [{ variables, times: Math.max(1, times) }];
  }

  integrand(name: string, source: unknown): Integrand {
    if (typeof source !== 'string') {
      const { outputs } = this.model;
      const own = compileFormula(source, { caller: this.caller, name, variables: outputs });
      const bind: typeof own.bind = (workspace, point, out) =>
        own.bind(workspace, point.slice(0, outputs.length), out);
      return { formula: { ...own, bind } };
    }
    const { tree, supports } = this.quantities.outlineOf(name);
    const graph = new Graph();
    const parsed = { tree, graph, result: graph.include(tree.nodes)[tree.result as number] };
    const column = this.names.indexOf(name);
    return {
      supports,
      formula: {
        isConstant: false,
        parsed,
        bind: (_, point, out) => (count) => kernel.copyBlock(out, point[column], count),
      },
    };
  }

  open(workspace: Workspace, supply: Supply, point: readonly Block[]): Step {
    const { quantities } = this;
    if (!supply.coordinates)
      return quantities.openAhead(workspace, supply.source, point, supply.total, supply.isAntithetic);
    const [{ variables, times }] = this.draws;
    const uniforms = workspace.columns(times);
    const takes = uniforms.map((block) => supply.open(variables, [block]));
    return inSequence([...takes, quantities.bindUniforms(workspace, uniforms, point)]);
  }

  /** Plain runs need no uniforms. Any error that matters to them, they meet themselves. */
  private uniformsToProbe(): number | undefined {
    if (this.quantities.workload > WORK_A_STEP * MOST_PROBED) return undefined;
    try {
      const count = this.quantities.countUniforms();
      return count <= MOST_PROBED ? count : undefined;
    } catch (error) {
      if (error instanceof SyntaxError || error instanceof RangeError) return undefined;
      throw error;
    }
  }
}
