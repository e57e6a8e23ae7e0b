// The memory that a plan runs in.
import * as kernel from '../../engine/kernels.js';
import { BLOCK, type Block, blockFrom, setValueAt } from '../../engine/memory.js';
import { writeBlock } from '../../engine/transfer.js';
import type { Workspace } from '../../engine/workspace.js';
import type { Memory } from '../flow/effects.js';
import type { Table } from '../syntax/tree.js';
import { type Operand, type Plan, Register } from './plan.js';

/** A register's block, which may be traded or pointed elsewhere. */
export class Holder {
  constructor(
    public block: Block,
    private readonly isWide: boolean,
  ) {}

  /** Where the strip that starts at a lane is. */
  at(lane: number): Block {
    return this.isWide ? blockFrom(this.block, lane) : this.block;
  }
}

/** Rows a power of 2 apart would compete for one set of the cache. */
export const strideFor = (width: number): number => (width < 64 ? width : width + 8);

export class Frame {
  /** By node. */
  readonly scalars: Float64Array;
  readonly stride: number;
  /** The coordinates of a design's points, and how many of them this run has taken. */
  coordinates: readonly Block[] | undefined = undefined;
  coordinatesTaken = 0;
  private readonly wide: Block[];
  private readonly narrow: Block[];
  private readonly temporaries: Block[] = [];
  private readonly holders = new Map<Register, Holder>();
  private readonly arrays = new Map<Memory | Table, Block>();
  private readonly spare: Block;

  /** @param width the most lanes, a multiple of 8 */
  constructor(
    readonly plan: Plan,
    readonly workspace: Workspace,
    readonly width: number,
  ) {
    this.scalars = Float64Array.from(plan.graph.nodes, ({ value }) => value);
    this.stride = strideFor(width);
    this.wide = Array.from({ length: plan.wideSlots }, () => workspace.block(width));
    this.narrow = Array.from({ length: plan.narrowSlots }, () => workspace.block(Math.min(width, BLOCK)));
    this.spare = workspace.block(8);
    kernel.numberLanes(this.holder(plan.lane).block, width);
  }

  /** The block that a register starts with. */
  home({ isWide, isView, slot }: Register): Block {
    return isView ? this.spare : isWide ? this.wide[slot] : this.narrow[slot];
  }

  holder(register: Register): Holder {
    let holder = this.holders.get(register);
    if (!holder) {
      holder = new Holder(this.home(register), register.isWide);
      this.holders.set(register, holder);
    }
    return holder;
  }

  /** An operand from a lane on, for a kernel that also takes one value for all lanes. It is valid until the next call. */
  reader(operand: Operand): (lane: number) => Block {
    if (operand instanceof Register) {
      const holder = this.holder(operand);
      return (lane) => holder.at(lane);
    }
    return () => {
      setValueAt(this.spare, 0, this.scalars[operand]);
      return this.spare;
    };
  }

  /** Programs run one at a time, so they all use the same blocks for their own registers. */
  temporary(index: number): Block {
    this.temporaries[index] ??= this.workspace.block(Math.min(this.width, BLOCK));
    return this.temporaries[index];
  }

  cells(memory: Memory): Block {
    if (!this.arrays.has(memory))
      this.arrays.set(memory, this.workspace.block(Math.max(1, memory.length) * this.stride));
    return this.arrays.get(memory) as Block;
  }

  /** The lanes of one element. An index that is out of range, in lanes that are not used, reads as 1. */
  rowFinder(memory: Memory): (index: number) => Block {
    const cells = this.cells(memory);
    const { stride } = this;
    const { length } = memory;
    return (index) => (index > 1 && index <= length ? blockFrom(cells, ((index - 1) | 0) * stride) : cells);
  }

  table(table: Table): Block {
    if (!this.arrays.has(table)) {
      const block = this.workspace.block(table.values.length);
      writeBlock(block, table.values);
      this.arrays.set(table, block);
    }
    return this.arrays.get(table) as Block;
  }
}
