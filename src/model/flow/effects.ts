// A model as a program: one graph of pure values, and a tree of the effects that define its leaves.
import type { Noise } from '../../distributions/noise.js';
import type { Block } from '../../engine/memory.js';
import type { Step } from '../../engine/program.js';
import type { Workspace } from '../../engine/workspace.js';
import type { Graph } from '../../formula/simplify.js';
import type { Check } from '../meaning/machine.js';
import type { Place, Table } from '../syntax/tree.js';

/** A node of the graph. */
export type Id = number;

/** An array that each run has its own copy of. Indices are flat, and count from 1. */
export interface Memory {
  readonly length: number;
}

/** A computation on blocks that the graph cannot express. It must treat each lane apart. */
export type OpenKernel = (workspace: Workspace, inputs: readonly Block[], outputs: readonly Block[]) => Step;

export interface Side {
  readonly effects: readonly Effect[];
  readonly values: readonly Id[];
}

export interface Branch {
  readonly kind: 'branch';
  /** The first side runs where the test is not 0. */
  readonly inputs: readonly [test: Id];
  readonly sides: readonly [Side, Side];
  readonly outputs: readonly Id[];
}

export interface Carried {
  readonly leaf: Id;
  readonly initial: Id;
  readonly next: Id;
}

/** It goes round until every run has taken an exit. All the runs in it are in the same turn. */
export interface FlowLoop {
  readonly kind: 'loop';
  readonly inputs: readonly [];
  /** Counts from 1. */
  readonly turn: Id;
  readonly carried: readonly Carried[];
  readonly effects: readonly Effect[];
  readonly outputs: readonly Id[];
}

/** Directly in a loop. Runs whose test is not 0 leave it, with `values` as its outputs. */
export interface Exit {
  readonly kind: 'exit';
  readonly inputs: readonly [test: Id];
  readonly values: readonly Id[];
  readonly outputs: readonly [];
}

export type SimpleEffect = { readonly inputs: readonly Id[]; readonly outputs: readonly Id[] } & (
  | { readonly kind: 'check'; readonly check: Check<Id> } // value, shown...
  | { readonly kind: 'key' } // key, place
  | { readonly kind: 'noise'; readonly noise: Noise } // word, arguments...
  | { readonly kind: 'coordinate'; readonly place: Place }
  | { readonly kind: 'lookUp'; readonly table: Table } // index
  | { readonly kind: 'load'; readonly memory: Memory } // index
  | { readonly kind: 'store'; readonly memory: Memory } // index, value
  | { readonly kind: 'median'; readonly memory: Memory } // length
  | { readonly kind: 'call'; readonly f: (...args: number[]) => number }
  | { readonly kind: 'kernel'; readonly open: OpenKernel }
  /** Says that here is a good place to compute a value, if anything needs it. */
  | { readonly kind: 'hint'; readonly value: Id }
);

export type Effect = SimpleEffect | Branch | FlowLoop | Exit;

export function regionsOf(effect: Effect): (readonly Effect[])[] {
  if (effect.kind === 'branch') return effect.sides.map(({ effects }) => effects);
  return effect.kind === 'loop' ? [effect.effects] : [];
}

export const exitsOf = ({ effects }: FlowLoop): Exit[] => effects.filter((effect) => effect.kind === 'exit');

/** A number or an array that goes into the program, or comes out. */
export type Port = Id | Memory;

export interface Flow {
  readonly graph: Graph;
  readonly effects: readonly Effect[];
  /** Leaves: each run's random word, its lane among the runs, and 1 or -1 for its side of an antithetic pair. */
  readonly key: Id;
  readonly lane: Id;
  readonly sign: Id;
  readonly inputs: ReadonlyMap<string, Port>;
  readonly outputs: readonly Port[];
}
