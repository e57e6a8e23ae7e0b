// Which parts of a flow are needed, and which values differ from run to run.
import { Bounds } from './bounds.js';
import {
  type Effect,
  exitsOf,
  type Flow,
  type FlowLoop,
  type Id,
  type Memory,
  regionsOf,
} from './effects.js';

type Part = Id | Effect | Memory;

/** Arrows between parts, to follow from some starting parts. */
class Arrows {
  private readonly from = new Map<Part, Part[]>();

  add(start: Part, end: Part): void {
    const ends = this.from.get(start);
    if (ends) ends.push(end);
    else this.from.set(start, [end]);
  }

  reach(starts: readonly Part[]): Set<Part> {
    const reached = new Set(starts);
    for (const part of reached) for (const next of this.from.get(part) ?? []) reached.add(next);
    return reached;
  }
}

/** Calls `link` for each value that flows into a leaf of a branch or a loop. */
function forEachInflow(effect: Effect, link: (value: Id, leaf: Id) => void): void {
  if (effect.kind === 'branch')
    for (const { values } of effect.sides)
      for (const [k, value] of values.entries()) link(value, effect.outputs[k]);
  if (effect.kind !== 'loop') return;
  for (const { values } of exitsOf(effect))
    for (const [k, value] of values.entries()) link(value, effect.outputs[k]);
  for (const { leaf, initial, next } of effect.carried) {
    link(initial, leaf);
    link(next, leaf);
  }
}

export class Analysis {
  /** How many loops and branches are around the innermost leaf that each node depends on. */
  readonly depths: number[];
  private readonly needed: Set<Part>;
  private readonly varying: Set<Part>;

  constructor(flow: Flow) {
    const { graph, effects, key, lane, sign, inputs, outputs } = flow;
    const bounds = new Bounds(flow);
    const [needs, feeds] = [new Arrows(), new Arrows()];
    const essential: Part[] = [...outputs];
    const random: Part[] = [key, lane, sign, ...inputs.values()];
    this.depths = graph.nodes.map(() => 0);
    const visit = (effect: Effect, parent: Effect | undefined, depth: number): void => {
      if (parent) needs.add(effect, parent);
      // A check may stop the run, and every coordinate counts, whether or not anything uses it.
      const mayStop = effect.kind === 'check' && !bounds.proves(effect.inputs[0], effect.check);
      if (mayStop || effect.kind === 'coordinate') essential.push(effect);
      if (effect.kind === 'store') needs.add(effect.memory, effect);
      else if ('memory' in effect) needs.add(effect, effect.memory);
      if (effect.kind === 'exit') needs.add(parent as Effect, effect);
      for (const input of effect.inputs) needs.add(effect, input);
      const causes =
        effect.kind === 'loop' ? exitsOf(effect).map(({ inputs: [test] }) => test) : effect.inputs;
      for (const output of effect.outputs) {
        this.depths[output] = depth;
        needs.add(output, effect);
        if (!/^(branch|loop|call|lookUp)$/.test(effect.kind)) random.push(output);
        for (const cause of causes) feeds.add(cause, output);
      }
      if (effect.kind === 'loop')
        for (const leaf of [effect.turn, ...effect.carried.map((own) => own.leaf)])
          this.depths[leaf] = depth + 1;
      forEachInflow(effect, (value, leaf) => {
        needs.add(leaf, value);
        feeds.add(value, leaf);
      });
      for (const region of regionsOf(effect)) for (const inner of region) visit(inner, effect, depth + 1);
    };
    for (const effect of effects) visit(effect, undefined, 0);
    for (const [id, { args }] of graph.nodes.entries()) {
      for (const arg of args) {
        needs.add(id, arg);
        feeds.add(arg, id);
        this.depths[id] = Math.max(this.depths[id], this.depths[arg]);
      }
    }
    this.needed = needs.reach(essential);
    this.varying = feeds.reach(random);
  }

  isNeeded(part: Part): boolean {
    return this.needed.has(part);
  }

  varies(id: Id): boolean {
    return this.varying.has(id);
  }

  /** Whether runs may leave a loop at different times. */
  isRagged(loop: FlowLoop): boolean {
    return exitsOf(loop).some(({ inputs: [test] }) => this.varies(test));
  }
}
