// The form in which a flow runs: many runs at once, each in a lane of the blocks.
//
// A value that is the same in every lane is a scalar, computed in JavaScript. The others are in registers. Where runs
// part ways, at a branch or a ragged loop, those that go in are packed into lanes of their own, so no lane idles.
import type { Executable } from '../../engine/program.js';
import type { Graph } from '../../formula/simplify.js';
import type { Id, Memory, SimpleEffect } from '../flow/effects.js';

/** A block with a value for each lane. */
export class Register {
  /** Whether it outlives one stretch, and so holds all the lanes and not just a strip of them. */
  isWide = false;
  /** Its block among the wide or the narrow ones; -1 if it points into other memory. */
  slot = -1;

  /** @param lanes the packed region, or the model itself, whose lanes it has */
  constructor(
    readonly lanes: object,
    readonly isView: boolean = false,
  ) {}
}

/** A register, or the node of a scalar. */
export type Operand = Register | Id;

export type ScalarTask =
  | { readonly kind: 'node'; readonly id: Id }
  | { readonly kind: 'effect'; readonly effect: SimpleEffect }
  /** Points a register at the row of an element. */
  | { readonly kind: 'view'; readonly memory: Memory; readonly index: Id; readonly register: Register };

/** Pure arithmetic, as one program. */
export interface Segment {
  readonly kind: 'segment';
  readonly nodes: Id[];
  readonly inputs: Map<Id, Operand>;
  readonly outputs: [Id, Register][];
  executable?: Executable;
}

export interface EffectTask {
  readonly kind: 'effect';
  readonly effect: SimpleEffect;
  readonly inputs: readonly Operand[];
  readonly outputs: readonly Register[];
  /** For an effect on memory: each lane's place among the runs, unless that is the lane itself. */
  readonly origins?: Register;
}

export interface Transfer {
  readonly kind: 'transfer';
  readonly from: Operand;
  readonly to: Operand;
}

export type LaneTask = Segment | EffectTask | Transfer;

/** Straight code. The scalars come first; then the other tasks run on one strip of lanes after another. */
export interface Stretch {
  readonly kind: 'stretch';
  readonly scalars: ScalarTask[];
  readonly tasks: LaneTask[];
}

/** The inside of a branch's side or of a loop. If it is packed, `imports` bring in what it reads from outside. */
export interface Body {
  readonly isPacked: boolean;
  readonly imports: Transfer[];
  readonly parts: Part[];
}

/** It is false where the value stands in the relation (conditions.ts) to the level, which is 0 if there is none. */
export interface Test {
  readonly value: Operand;
  readonly relation: number;
  readonly level?: Id;
}

export interface BranchPart {
  readonly kind: 'branch';
  readonly test: Test;
  /** What a side with nothing to do gives, which all lanes get first. */
  readonly defaults: readonly Transfer[];
  readonly sides: readonly {
    readonly isYes: boolean;
    readonly body: Body;
    readonly results: readonly Transfer[];
  }[];
}

export interface LoopPart {
  readonly kind: 'loop';
  readonly body: Body;
  readonly turn: Id;
  /** For a packed loop: the lane outside that each lane came from. */
  readonly origins: Register;
  readonly entries: readonly Transfer[];
  /** At the end of a turn: scalars are copied, and registers trade blocks. */
  readonly carries: readonly Transfer[];
}

export interface ExitPart {
  readonly kind: 'exit';
  readonly test: Test;
  readonly results: readonly Transfer[];
  /** The registers whose lanes move when some leave. */
  readonly moving: Register[];
}

export type Part = Stretch | BranchPart | LoopPart | ExitPart;

export interface Plan {
  readonly graph: Graph;
  readonly parts: readonly Part[];
  readonly key: Register;
  readonly lane: Register;
  readonly sign: Register;
  readonly inputs: ReadonlyMap<string, Register | Memory>;
  readonly outputs: readonly (Register | Memory)[];
  readonly memories: readonly Memory[];
  readonly wideSlots: number;
  readonly narrowSlots: number;
  readonly hasRaggedLoop: boolean;
}
