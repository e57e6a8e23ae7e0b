// What each value of a flow is sure to lie between, so that a check which cannot fail is never run.
//
// Rounding keeps order, so an operation on the ends of its operands' ranges bounds its result exactly.
import { BINOMIAL, POISSON } from '../../distributions/count-noise.js';
import { EXPONENTIAL, NORMAL, type Noise, UNIFORM } from '../../distributions/noise.js';
import type { Node } from '../../formula/tree.js';
import type { Check } from '../meaning/machine.js';
import type { Table } from '../syntax/tree.js';
import {
  type Carried,
  type Effect,
  exitsOf,
  type Flow,
  type FlowLoop,
  type Id,
  regionsOf,
} from './effects.js';

interface Span {
  readonly min: number;
  readonly max: number;
  readonly isWhole: boolean;
}

/** Undefined for a value that may be anything, NaN included. */
type Bound = Span | undefined;

/** A carried value that is still growing after this many passes is taken to grow without end. */
const PASSES_TO_WIDEN = 2;
const MOST_PASSES = 12;

const span = (min: number, max: number, isWhole = false): Bound =>
  min <= max ? { min, max, isWhole } : undefined;
const around = (ends: number[], isWhole = false): Bound =>
  span(Math.min(...ends), Math.max(...ends), isWhole);
const hasZero = ({ min, max }: Span): boolean => min <= 0 && max >= 0;
const isEndless = ({ min, max }: Span): boolean => min === -Infinity || max === Infinity;

function hull(a: Bound, b: Bound): Bound {
  return a && b && span(Math.min(a.min, b.min), Math.max(a.max, b.max), a.isWhole && b.isWhole);
}

function covers(outer: Bound, inner: Bound): boolean {
  if (!outer || !inner) return !outer;
  return outer.min <= inner.min && inner.max <= outer.max && (inner.isWhole || !outer.isWhole);
}

function ofOperation(op: Node['op'], [a, b = a, c]: readonly Span[]): Bound {
  const isWhole = a.isWhole && b.isWhole;
  const corners = (f: (x: number, y: number) => number): number[] =>
    [a.min, a.max].flatMap((x) => [f(x, b.min), f(x, b.max)]);
  // biome-ignore format: a table
  switch (op) {
    case 'add': return around(corners((x, y) => x + y), isWhole);
    case 'multiply':
      return (hasZero(a) && isEndless(b)) || (hasZero(b) && isEndless(a)) ? undefined : around(corners((x, y) => x * y), isWhole);
    case 'divide': return hasZero(b) ? undefined : around(corners((x, y) => x / y));
    case 'min': return around(corners(Math.min), isWhole);
    case 'max': return around(corners(Math.max), isWhole);
    case 'abs': return span(0, Math.max(-a.min, a.max), isWhole);
    case 'sqrt': return span(Math.sqrt(a.min), Math.sqrt(a.max));
    case 'floor': case 'ceil': case 'round': return span(Math.floor(a.min), Math.ceil(a.max), true);
    case 'less': case 'lessOrEqual': case 'equal': case 'notEqual': case 'and': case 'or': return span(0, 1, true);
    case 'ifelse': return hull(b, c);
    case 'exp': return span(0, a.max <= 0 ? 1 : a.max <= 230 ? 1e100 : Infinity);
    case 'pnorm': return span(0, 1);
    default: return undefined;
  }
}

/** A uniform is 2^-53 from its ends or more, which keeps the other noises far inside these bounds. */
function ofNoise(noise: Noise, first: Bound): Bound {
  if (noise === UNIFORM) return span(0, 1);
  if (noise === NORMAL) return span(-100, 100);
  if (noise === EXPONENTIAL) return span(0, 100);
  if (noise === POISSON) return span(0, 2 * (first?.max ?? Infinity) + 1000, true);
  return noise === BINOMIAL ? span(0, first?.max ?? Infinity, true) : undefined;
}

function ofTable({ values }: Table): Bound {
  let [min, max, isWhole] = [Infinity, -Infinity, true];
  for (let k = 0; k < values.length; k++) {
    min = Math.min(min, values[k]);
    max = Math.max(max, values[k]);
    isWhole &&= Number.isInteger(values[k]);
  }
  return span(min, max, isWhole);
}

export class Bounds {
  private readonly bounds: Bound[] = [];
  /** How to bound each leaf from earlier nodes. */
  private readonly rules = new Map<Id, () => Bound>();
  private readonly carried: Carried[] = [];
  /** What each carried value has been seen to come to in later turns. */
  private readonly later = new Map<Id, Bound>();
  private readonly tables = new Map<Table, Bound>();

  constructor(private readonly flow: Flow) {
    for (const effect of flow.effects) this.visit(effect);
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      this.propagate();
      if (!this.widen(pass >= PASSES_TO_WIDEN)) return;
    }
    for (const { leaf } of this.carried) this.later.set(leaf, undefined);
    this.propagate();
  }

  /** Whether a check passes in every run. */
  proves(value: Id, { min, max, isWhole = false }: Check<Id>): boolean {
    return covers({ min, max, isWhole }, this.bounds[value]);
  }

  private hullOf(ids: readonly Id[]): Bound {
    return ids.length > 0 ? ids.map((id) => this.bounds[id]).reduce(hull) : undefined;
  }

  private visit(effect: Effect): void {
    const { rules, tables } = this;
    const [output] = effect.outputs as readonly Id[];
    if (effect.kind === 'noise')
      rules.set(output, () => ofNoise(effect.noise, this.bounds[effect.inputs[1]]));
    if (effect.kind === 'lookUp') {
      if (!tables.has(effect.table)) tables.set(effect.table, ofTable(effect.table));
      rules.set(output, () => tables.get(effect.table));
    }
    if (effect.kind === 'branch' || effect.kind === 'loop') {
      const ways = effect.kind === 'loop' ? exitsOf(effect) : effect.sides;
      for (const [k, leaf] of effect.outputs.entries())
        rules.set(leaf, () => this.hullOf(ways.map(({ values }) => values[k])));
    }
    if (effect.kind === 'loop') this.visitLoop(effect);
    for (const region of regionsOf(effect)) for (const inner of region) this.visit(inner);
  }

  private visitLoop(loop: FlowLoop): void {
    const { bounds, later, rules } = this;
    const last = this.lastTurnOf(loop);
    rules.set(loop.turn, () => span(1, (last === undefined ? undefined : bounds[last]?.max) ?? 1e16, true));
    for (const carried of loop.carried) {
      const { leaf, initial } = carried;
      this.carried.push(carried);
      rules.set(leaf, () => (later.has(leaf) ? hull(bounds[initial], later.get(leaf)) : bounds[initial]));
    }
  }

  /** The count of a loop that begins by leaving once its turn is past that, with values that do not read the turn. */
  private lastTurnOf({ effects: [first], turn }: FlowLoop): Id | undefined {
    const { nodes } = this.flow.graph;
    if (first?.kind !== 'exit' || first.values.some((id) => id === turn || nodes[id].args.length > 0))
      return undefined;
    const { op, args } = nodes[first.inputs[0]];
    return op === 'less' && args[1] === turn && args[0] < turn ? args[0] : undefined;
  }

  /** Every node comes after those that it is made from, but for what a loop carries. */
  private propagate(): void {
    const { bounds } = this;
    for (const [id, { op, args, value }] of this.flow.graph.nodes.entries()) {
      const operands = args.map((arg) => bounds[arg]);
      if (op === 'constant') bounds[id] = span(value, value, Number.isInteger(value));
      else if (op === 'variable') bounds[id] = this.rules.get(id)?.();
      else bounds[id] = operands.includes(undefined) ? undefined : ofOperation(op, operands as Span[]);
    }
  }

  /** Makes each carried value's bound hold its next value's, and returns whether any had to grow. */
  private widen(isFinal: boolean): boolean {
    const growing = this.carried.filter(({ leaf, next }) => !covers(this.bounds[leaf], this.bounds[next]));
    for (const { leaf, next } of growing) {
      const old = this.bounds[leaf] as Span;
      let grown = hull(old, this.bounds[next]);
      if (grown && isFinal) {
        const min = grown.min === old.min ? old.min : grown.min >= 0 ? 0 : -Infinity;
        grown = span(min, grown.max === old.max ? old.max : Infinity, grown.isWhole);
      }
      this.later.set(leaf, grown);
    }
    return growing.length > 0;
  }
}
