// From a flow to a plan.
import { Analysis } from '../flow/analysis.js';
import {
  type Branch,
  type Effect,
  type Flow,
  type FlowLoop,
  type Id,
  type Memory,
  type Port,
  regionsOf,
  type SimpleEffect,
} from '../flow/effects.js';
import { mistake } from '../syntax/tree.js';
import { alternativesOf, comparisonOf, type Literal } from './conditions.js';
import {
  type BranchPart,
  type EffectTask,
  type Operand,
  type Plan,
  Register,
  type Test,
  type Transfer,
} from './plan.js';
import { allocateRegisters } from './registers.js';
import { Scope } from './scope.js';

const transfer = (from: Operand, to: Operand): Transfer => ({ kind: 'transfer', from, to });

function storesIn(effects: readonly Effect[], found = new Set<Memory>()): Set<Memory> {
  for (const effect of effects) {
    if (effect.kind === 'store') found.add(effect.memory);
    for (const region of regionsOf(effect)) storesIn(region, found);
  }
  return found;
}

class Planner {
  readonly root: Scope;
  readonly memories = new Set<Memory>();
  hasRaggedLoop = false;
  private readonly analysis: Analysis;

  constructor(private readonly flow: Flow) {
    this.analysis = new Analysis(flow);
    this.root = new Scope(flow.graph, this.analysis);
  }

  /** @param outputs where the enclosing loop's exits put their values; undefined where one is not needed */
  region(scope: Scope, effects: readonly Effect[], outputs: readonly (Operand | undefined)[] = []): void {
    const stores = storesIn(effects);
    for (const effect of effects) {
      if (effect.kind === 'hint') {
        if (this.analysis.isNeeded(effect.value)) scope.compute(effect.value);
      } else if (!this.analysis.isNeeded(effect)) continue;
      else if (effect.kind === 'branch') this.branch(scope, effect);
      else if (effect.kind === 'loop') this.loop(scope, effect);
      else if (effect.kind === 'exit') {
        for (const literal of alternativesOf(this.flow.graph, this.analysis, effect.inputs[0])) {
          const test = this.test(scope, literal);
          scope.close({
            kind: 'exit',
            test,
            results: this.results(scope, effect.values, outputs),
            moving: [],
          });
        }
      } else this.simple(scope, effect, stores);
    }
  }

  private test(scope: Scope, literal: Literal): Test {
    const { value, relation, level } = comparisonOf(this.flow.graph, this.analysis, literal);
    if (level !== undefined) scope.compute(level);
    return { value: scope.operand(value), relation, level };
  }

  private outputsOf(scope: Scope, { outputs }: Effect): (Operand | undefined)[] {
    return outputs.map((leaf) => (this.analysis.isNeeded(leaf) ? scope.define(leaf) : undefined));
  }

  private results(
    scope: Scope,
    values: readonly Id[],
    outputs: readonly (Operand | undefined)[],
  ): Transfer[] {
    return outputs.flatMap((output, k) =>
      output === undefined ? [] : [transfer(scope.operand(values[k]), output)],
    );
  }

  /** @param stores the arrays that the effect's region changes */
  private simple(scope: Scope, effect: SimpleEffect, stores: ReadonlySet<Memory>): void {
    const { analysis } = this;
    const isOutermost = scope.lanes === this.root;
    const memory = 'memory' in effect ? effect.memory : undefined;
    if (memory) this.memories.add(memory);
    if (effect.kind === 'coordinate' && !isOutermost) {
      const problem =
        'Sobol points need the same number of draws in every run, as do Latin and stratified ones, and whether this one is made is random.';
      throw mistake(
        effect.place,
        `${problem} Draw before the branch or for every turn, or use the default method.`,
      );
    }
    const varies = effect.inputs.some((input) => analysis.varies(input));
    if (!varies && /^(check|call|lookUp)$/.test(effect.kind)) {
      for (const input of effect.inputs) scope.compute(input);
      scope.addScalar({ kind: 'effect', effect });
      return;
    }
    if (effect.kind === 'load' && !varies && isOutermost && !stores.has(effect.memory)) {
      const index = scope.operand(effect.inputs[0]) as Id;
      scope.addScalar({
        kind: 'view',
        memory: effect.memory,
        index,
        register: scope.define(effect.outputs[0], true) as Register,
      });
      return;
    }
    const needsBlocks =
      effect.kind === 'kernel' ||
      (effect.kind === 'noise' &&
        !(effect.noise.fillAlike && effect.inputs.slice(1).every((arg) => !analysis.varies(arg))));
    const needsBlock = (k: number): boolean =>
      needsBlocks || (effect.kind === 'store' && k === 1) || (effect.kind === 'check' && k === 0);
    const inputs = effect.inputs.map((input, k) =>
      needsBlock(k) ? scope.block(input) : scope.operand(input),
    );
    const origins = memory && !isOutermost ? scope.block(this.flow.lane) : undefined;
    const task: EffectTask = {
      kind: 'effect',
      effect,
      inputs,
      origins,
      outputs: effect.outputs.map((leaf) => scope.define(leaf) as Register),
    };
    if (effect.kind === 'check' || effect.kind === 'store') {
      scope.waiting.push(task);
      return;
    }
    // A sampler's arguments must have passed their checks, and an array must have had its stores.
    const isTrusting = effect.kind === 'kernel' || (effect.kind === 'noise' && inputs.length > 1);
    const mustWait = scope.waiting.some(
      (other) =>
        other.kind === 'effect' &&
        (other.effect.kind === 'store' ? other.effect.memory === memory : isTrusting),
    );
    if (mustWait) scope.flush();
    scope.addTask(task, inputs);
  }

  private branch(scope: Scope, branch: Branch): void {
    const test = this.test(scope, { id: branch.inputs[0], isNegated: false });
    const outputs = this.outputsOf(scope, branch);
    const defaults: Transfer[] = [];
    const sides: BranchPart['sides'][number][] = [];
    let hasDefault = false;
    for (const k of [1, 0]) {
      const { effects, values } = branch.sides[k];
      if (!hasDefault && !effects.some((effect) => this.analysis.isNeeded(effect))) {
        hasDefault = true;
        defaults.push(...this.results(scope, values, outputs));
        continue;
      }
      const body = scope.child(test.value instanceof Register, false);
      this.region(body, effects);
      sides.unshift({ isYes: k === 0, body, results: this.results(body, values, outputs) });
      body.close();
    }
    scope.close({ kind: 'branch', test, defaults, sides });
  }

  private loop(scope: Scope, loop: FlowLoop): void {
    const { analysis } = this;
    const body = scope.child(analysis.isRagged(loop), true);
    this.hasRaggedLoop ||= body.isPacked;
    const carried = loop.carried.filter(({ leaf }) => analysis.isNeeded(leaf));
    const entries = carried.map(({ leaf, initial }) => transfer(scope.operand(initial), body.define(leaf)));
    this.region(body, loop.effects, this.outputsOf(scope, loop));
    const carries = carried.map(({ leaf, next }, k) =>
      transfer(analysis.varies(leaf) ? body.assign(next) : body.operand(next), entries[k].to),
    );
    body.close();
    scope.close({ kind: 'loop', body, turn: loop.turn, origins: new Register(body), entries, carries });
  }

  port(port: Port, register: (id: Id) => Register): Register | Memory {
    if (typeof port === 'number') return register(port);
    this.memories.add(port);
    return port;
  }
}

export function planOf(flow: Flow): Plan {
  const planner = new Planner(flow);
  const { root } = planner;
  const define = (leaf: Id): Register => root.define(leaf) as Register;
  const [key, lane, sign] = [flow.key, flow.lane, flow.sign].map(define);
  const inputs = new Map([...flow.inputs].map(([name, port]) => [name, planner.port(port, define)]));
  planner.region(root, flow.effects);
  const outputs = flow.outputs.map((port) => planner.port(port, (id) => root.block(id)));
  root.close();
  const held = (ports: Iterable<Register | Memory>): Register[] =>
    [...ports].filter((port) => port instanceof Register);
  const slots = allocateRegisters(root.parts, [key, lane, sign, ...held(inputs.values())], held(outputs));
  const { hasRaggedLoop, memories } = planner;
  return {
    graph: flow.graph,
    parts: root.parts,
    key,
    lane,
    sign,
    inputs,
    outputs,
    memories: [...memories],
    hasRaggedLoop,
    ...slots,
  };
}
