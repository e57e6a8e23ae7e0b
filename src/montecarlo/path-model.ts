// A state that a formula moves step by step, for a block of paths at once.

import { BLOCK, type Block, valueAt } from '../engine/memory.js';
import { fillBlock, writeBlock } from '../engine/transfer.js';
import type { Workspace } from '../engine/workspace.js';
import { guardArity } from '../formula/arity.js';
import { compile } from '../formula/compile.js';
import { compileFormula, type Formula, type FormulaContext, type Params } from '../formula/index.js';
import { readText } from '../formula/read.js';
import { normalName, spellingAmong } from '../formula/tokens.js';
import type { Node } from '../formula/tree.js';
import { Sampler, type Step } from '../rng/sampler.js';
import { showRow, VariableSet, type Variables } from '../sampling/variables.js';
import {
  type Constraint,
  checkNumber,
  checkOptions,
  invalid,
  isRecord,
  NOT_NAN,
} from '../validation/arguments.js';
import { show, suggestion } from '../validation/messages.js';
import type { Domain } from './domain.js';
import type { Supply } from './supply.js';

/** A process for `simulate`: a state that takes a fixed number of random steps. */
export interface PathModel<Value extends Formula | readonly Formula[] = Formula | readonly Formula[]> {
  /** The state's names, each with its first value or the distribution of that. */
  readonly init: Readonly<Record<string, number | Sampler<number>>>;
  /** What is drawn anew at each step. */
  readonly noise: Variables;
  /** How many steps a path takes. */
  readonly steps: number;
  /**
   * Bindings that give the state new values, in order: `'s = s * exp(z); top = max(top, s)'`. `t` counts the steps
   * from 1. A function takes the state, the noise and t, and returns the new state as a number, array or object.
   */
  readonly step:
    | string
    | ((...values: number[]) => number | boolean | readonly number[] | Readonly<Record<string, number>>);
  /** The quantity whose mean is wanted, in the last state. */
  readonly value: Value;
}

const CALLER = 'simulate';
const MOST_PASSES = 32;
const STEPS: Constraint = {
  allowed: 'a whole number from 1 to 1e7',
  holds: (steps) => Number.isInteger(steps) && steps >= 1 && steps <= 1e7,
};

/** Links a step to the blocks of the state, noise and time, and to those of the next state. */
type Update = (workspace: Workspace, inputs: readonly Block[], next: readonly Block[]) => Step;

/** A name that is bound in vain is most often a mistyped name of the state, which then never moves. */
function unreadWarning(name: string, state: readonly string[]): string {
  return `The step gives ${show(name)} a value that is never read, and is not kept in the state (${state.join(', ')}).${suggestion(name, state)}`;
}

/**
 * The inputs of a step that are the same on all paths at every step: the time, and the states that no noise reaches.
 * @param next the node of each state's next value
 */
function sharedByAllPaths(
  nodes: readonly Node[],
  next: readonly number[],
  atFirst: readonly number[],
): Set<number> {
  const shared = new Set(atFirst);
  const varies = new Uint8Array(nodes.length);
  // Noise spreads to one more state in each pass. A chain too long to follow is taken to reach them all.
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    for (let id = 0; id < nodes.length; id++) {
      const { op, args, value } = nodes[id];
      if (op === 'variable' && !shared.has(value)) varies[id] = 1;
      for (const arg of args) varies[id] |= varies[arg];
    }
    const { size } = shared;
    for (let state = 0; state < next.length; state++) if (varies[next[state]]) shared.delete(state);
    if (shared.size === size) return shared;
  }
  return new Set(atFirst.filter((input) => input >= next.length));
}

function updateFromText(
  text: string,
  names: readonly string[],
  context: FormulaContext,
  sharedAtFirst: readonly number[],
): { update: Update; warnings: string[] } {
  const tree = readText(text, context, false);
  const bound = names.map((name) => tree.bindings.get(normalName(name)));
  const isBare = tree.result !== undefined && names.length === 1;
  if (!isBare && (tree.result !== undefined || bound.every((id) => id === undefined))) {
    throw invalid(
      RangeError,
      CALLER,
      'step',
      `bindings of the state, such as '${names[0]} = ${names[0]} + 1'`,
      text,
    );
  }
  const nodes = [...tree.nodes];
  const wanted = isBare
    ? [tree.result as number]
    : bound.map((id, i) => id ?? nodes.push({ op: 'variable', args: [], value: i }) - 1);
  const sharedInputs = sharedByAllPaths(nodes, wanted, sharedAtFirst);
  const executable = compile({ ...tree, nodes }, context.variables.length, wanted, sharedInputs);
  const kept = isBare ? [] : names.map(normalName);
  return {
    update: (workspace, inputs, next) => executable.bind(workspace, inputs, next),
    warnings: [...tree.unread]
      .filter((name) => !kept.includes(name))
      .map((name) => unreadWarning(name, names)),
  };
}

/** For a function that returns an array or an object. */
function updateFromFunction(
  f: (...values: number[]) => unknown,
  names: readonly string[],
  { variables }: FormulaContext,
): Update {
  return (_, inputs, next) => {
    const results = names.map(() => new Float64Array(BLOCK));
    const values = inputs.map(() => 0);
    return (count) => {
      for (let i = 0; i < count; i++) {
        for (let j = 0; j < inputs.length; j++) values[j] = valueAt(inputs[j], i);
        const state = f(...values) as Record<string | number, unknown>;
        for (let j = 0; j < names.length; j++) {
          const value =
            typeof state === 'object'
              ? state &&
                (Array.isArray(state)
                  ? state[j]
                  : (state[names[j]] ?? state[spellingAmong(Object.keys(state), names[j])]))
              : names.length === 1
                ? state
                : undefined;
          if (typeof value !== 'number' && typeof value !== 'boolean') {
            throw invalid(
              TypeError,
              CALLER,
              `the ${names[j]} that step returns at ${showRow(variables, inputs, i)}`,
              'a number',
              value,
            );
          }
          results[j][i] = +value;
        }
      }
      for (let j = 0; j < names.length; j++) writeBlock(next[j], results[j]);
    };
  };
}

export class Paths implements Domain {
  readonly names: string[];
  readonly draws: Domain['draws'];
  readonly factor = 1;
  readonly mass = 1;
  readonly weighting = 'none';
  readonly steps: number;
  readonly warnings: readonly string[] = [];
  private readonly starts: unknown[];
  private readonly randomStarts: VariableSet | undefined;
  private readonly noise: VariableSet;
  private readonly hasTime: boolean;
  private readonly isText: boolean;
  private readonly update: Update;

  constructor(model: PathModel, params: Params | undefined) {
    checkOptions(`${CALLER}: model`, model, ['init', 'noise', 'steps', 'step', 'value']);
    const { init, step } = model;
    if (!isRecord(init) || Object.keys(init).length === 0) {
      throw invalid(TypeError, CALLER, 'init', 'an object of first values by name, such as { s: 100 }', init);
    }
    this.names = Object.keys(init);
    this.starts = Object.values(init);
    const random = Object.entries(init).filter(([, start]) => start instanceof Sampler);
    for (const [name, start] of Object.entries(init))
      if (!(start instanceof Sampler)) checkNumber(CALLER, `init.${name}`, start, NOT_NAN);
    this.randomStarts =
      random.length > 0 ? new VariableSet(CALLER, 'init', Object.fromEntries(random)) : undefined;
    this.noise = new VariableSet(CALLER, 'noise', model.noise);
    this.steps = checkNumber(CALLER, 'steps', model.steps, STEPS);
    this.draws = [
      ...(this.randomStarts ? [{ variables: this.randomStarts, times: 1 }] : []),
      { variables: this.noise, times: this.steps },
    ];
    const own = [...this.names, ...this.noise.names];
    this.isText = typeof step === 'string';
    this.hasTime = !this.isText || ![...own, ...Object.keys(params ?? {})].map(normalName).includes('t');
    const context = { caller: CALLER, name: 'step', variables: this.hasTime ? [...own, 't'] : own, params };
    if (typeof step !== 'string' && typeof step !== 'function') compileFormula(step, context);
    if (typeof step === 'string') {
      const fixed = this.starts.flatMap((start, j) => (typeof start === 'number' ? [j] : []));
      const { update, warnings } = updateFromText(step, this.names, context, [...fixed, own.length]);
      this.update = update;
      this.warnings = warnings;
    } else this.update = updateFromFunction(guardArity(step, context), this.names, context);
  }

  open(workspace: Workspace, supply: Supply, point: readonly Block[]): Step {
    return this.openWatched(workspace, supply, point);
  }

  /** @param watch sees the state before the first step and after each */
  openWatched(
    workspace: Workspace,
    supply: Supply,
    point: readonly Block[],
    watch?: (state: readonly Block[], t: number) => void,
  ): Step {
    const { steps, starts, hasTime, randomStarts } = this;
    // Two copies of the state take turns, starting so that the last step writes `point`.
    const states = [point, workspace.columns(point.length)];
    const noise = workspace.columns(this.noise.names.length);
    const time = workspace.columns(hasTime ? 1 : 0);
    const { valuesAhead } = workspace;
    workspace.valuesAhead *= steps;
    const updates = [0, 1].map((to) =>
      this.update(workspace, [...states[1 - to], ...noise, ...time], states[to]),
    );
    workspace.valuesAhead = valuesAhead;
    const first = states[steps % 2];
    const drawStarts =
      randomStarts &&
      supply.open(
        randomStarts,
        first.filter((_, j) => starts[j] instanceof Sampler),
      );
    const drawNoise = supply.open(this.noise, noise);
    const { isText } = this;
    return (count) => {
      starts.forEach((start, j) => {
        if (typeof start === 'number') fillBlock(first[j], start, count);
      });
      drawStarts?.(count);
      watch?.(first, 0);
      for (let t = 1; t <= steps; t++) {
        drawNoise(count);
        if (hasTime) fillBlock(time[0], t, isText ? 1 : count);
        updates[(steps - t) % 2](count);
        watch?.(states[(steps - t) % 2], t);
      }
    };
  }
}
