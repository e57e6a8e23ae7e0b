// Formulas in a model's names, compiled with it. An estimator reaches this through the model, so that an app which
// has no model carries none of it.
import type { Block } from '../engine/memory.js';
import type { Source as Bits } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import type { Source } from '../formula/errors.js';
import { normalName } from '../formula/tokens.js';
import type { Step } from '../rng/sampler.js';
import { isRecord } from '../validation/arguments.js';
import { show } from '../validation/messages.js';
import { Compiled, type Parsed, withFormulas } from './compiled.js';
import { type Outline, outlineOf } from './outline.js';
import { bindUniforms, countUniforms, openAhead } from './points.js';
import { mistake, type Statement, type Variable } from './syntax/tree.js';
import { allStatements, effectsOf } from './syntax/walk.js';
import { workloadOf } from './workload.js';

/** The most draws that an error or a warning shows. */
const MOST_SHOWN = 6;

function checkParams(caller: string, model: Parsed, params: unknown): void {
  const clash =
    isRecord(params) &&
    Object.keys(params).find((key) => params[key] !== undefined && model.names.has(normalName(key)));
  if (!clash) return;
  throw new RangeError(
    `${caller}: ${show(clash)} is both a name of the model and a key of params. Rename one; to change a model's own params, call model again.`,
  );
}

/** Formulas share one run, so none may change it for the others. */
function checkTargets(model: Parsed, added: readonly Statement[]): void {
  for (const statement of allStatements(added)) {
    if (!('target' in statement)) continue;
    const { variable, place } = statement.target;
    if (model.names.get(variable.name) === variable)
      throw mistake(
        place,
        `a formula cannot change the model's ${variable.name}. Copy it to another name first.`,
      );
  }
}

/** The single draws outside all loops and branches that some variables depend on. */
function drawsBehind(model: Compiled, parsed: Parsed, results: readonly Variable[]): string[] {
  const needed = new Set(results);
  const found: string[] = [];
  for (const statement of [...parsed.statements].reverse()) {
    const { reads, writes } = effectsOf(statement);
    if (![...writes].some((variable) => needed.has(variable))) continue;
    for (const variable of reads) needed.add(variable);
    if (statement.kind !== 'draw') continue;
    const { variable } = statement.target;
    const isOwn = model.parsed.names.get(variable.name) === variable;
    if (isOwn && parsed.names.get(variable.name) === variable && !model.survey.sizeOf(variable))
      found.unshift(variable.name);
  }
  return found.slice(0, MOST_SHOWN);
}

export class Quantities {
  /** The numbers that a run gives: the model's outputs or else some draws to show, and then each formula. */
  readonly names: readonly string[];
  /** About how many numbers a run of the model computes. */
  readonly workload: number;
  private readonly compiled: Compiled;

  /** @param hasOutputs whether the model's outputs are wanted too, as a function's arguments */
  constructor(
    model: Compiled,
    caller: string,
    formulas: readonly Source[],
    params: unknown,
    hasOutputs: boolean,
  ) {
    checkParams(caller, model.parsed, params);
    this.workload = workloadOf(model);
    this.compiled = model;
    if (formulas.length > 0) {
      const parsed = withFormulas(model.parsed, formulas, params);
      checkTargets(model.parsed, parsed.statements.slice(model.parsed.statements.length));
      const results = formulas.map(({ name }) => parsed.names.get(name) as Variable);
      const first = hasOutputs
        ? model.outputs.list.map(({ name }) => name)
        : drawsBehind(model, parsed, results);
      const wanted = [...first, ...results.map(({ name }) => name)];
      this.compiled = new Compiled(caller, parsed, wanted, model.maxIterations);
      const array = formulas.find((_, i) => this.compiled.survey.sizeOf(results[i]));
      if (array) {
        const fix = 'Take an element, as in x[1], or reduce it, as in sum(x) or max(x).';
        throw mistake({ source: array, start: 0 }, `this is an array, and a single number is needed. ${fix}`);
      }
    }
    this.names = this.compiled.outputs.list.map(({ name }) => name);
  }

  /** @param name that of a formula's source */
  outlineOf(name: string): Outline {
    return outlineOf(this.compiled, this.compiled.parsed.names.get(name) as Variable);
  }

  /** It throws if their number is random. */
  countUniforms(): number {
    return countUniforms(this.compiled);
  }

  bindUniforms(workspace: Workspace, uniforms: readonly Block[], columns: readonly Block[]): Step {
    return bindUniforms(this.compiled, workspace, uniforms, columns);
  }

  openAhead(
    workspace: Workspace,
    source: Bits,
    columns: readonly Block[],
    total: number,
    isMirrored: boolean,
  ): Step {
    return openAhead(this.compiled, workspace, source, columns, total, isMirrored);
  }
}
