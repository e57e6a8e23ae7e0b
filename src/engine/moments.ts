import { addressOf } from './handles.js';
import * as kernel from './kernels.js';
import { type Block, heap, view } from './memory.js';
import { writeBlock, writeBlockList } from './transfer.js';
import type { Workspace } from './workspace.js';

/** The moments of several columns as plain numbers, laid out as assembly/sums.ts says. */
export type PackedMoments = readonly number[];

/** How many columns a set of moments has, and whether it keeps their correlations. */
export interface MomentShape {
  readonly width: number;
  readonly isJoint: boolean;
}

/** What a mean and its error need to know of one column. */
export interface Moments {
  readonly count: number;
  readonly mean: number;
  /** The root mean square deviation. */
  readonly spread: number;
  readonly min: number;
  readonly max: number;
}

const NO_VALUES = [0, 0, 0, Infinity, -Infinity];
const FIELDS = 5;

export function packedLength({ width, isJoint }: MomentShape): number {
  return FIELDS * width + (isJoint ? (width * (width - 1)) / 2 : 0);
}

export function columnMoments(packed: PackedMoments, column: number): Moments {
  const [count, mean, spread, min, max] = packed.slice(FIELDS * column, FIELDS * (column + 1));
  return { count, mean, spread, min, max };
}

export function correlation(packed: PackedMoments, width: number, i: number, j: number): number {
  const later = Math.max(i, j);
  return i === j ? 1 : packed[FIELDS * width + (later * (later - 1)) / 2 + Math.min(i, j)];
}

/** Moments that grow in the engine's memory, so that a long run makes no garbage. */
export class RunningMoments {
  private readonly length: number;
  private readonly total: Block;
  private readonly addition: Block;
  private readonly addresses: Block;

  /** @param columns the blocks that `add` reads */
  constructor(
    workspace: Workspace,
    private readonly shape: MomentShape,
    columns: readonly Block[] = [],
  ) {
    this.length = packedLength(shape);
    this.total = workspace.block(this.length);
    this.addition = workspace.block(this.length);
    this.addresses = workspace.block(shape.width);
    writeBlockList(this.addresses, columns);
    this.clear();
  }

  clear(): void {
    const { f64 } = heap;
    const fields = FIELDS * this.shape.width;
    for (let i = 0; i < this.length; i++)
      f64[(addressOf(this.total) >> 3) + i] = i < fields ? NO_VALUES[i % FIELDS] : 0;
  }

  /** Takes in the first `count` rows. Returns -1, or, having changed nothing, a column that is not all finite. */
  add(count: number): number {
    const { width, isJoint } = this.shape;
    return kernel.accumulateColumns(this.total, this.addition, this.addresses, width, isJoint, count);
  }

  merge(packed: PackedMoments): void {
    writeBlock(this.addition, packed);
    kernel.mergeMoments(this.total, this.addition, this.shape.width, this.shape.isJoint);
  }

  /** Takes in one row: the means of other moments of the same width. */
  addMeans(packed: PackedMoments): void {
    const row = new Array<number>(this.length).fill(0);
    for (let at = 0; at < FIELDS * this.shape.width; at += FIELDS) {
      row[at] = 1;
      row[at + 1] = row[at + 3] = row[at + 4] = packed[at + 1];
    }
    this.merge(row);
  }

  /** Adding 0 drops the sign of a zero, which JSON would lose. */
  read(): PackedMoments {
    const packed: number[] = [];
    for (let i = 0; i < this.length; i++) packed.push(heap.f64[(addressOf(this.total) >> 3) + i] + 0);
    return packed;
  }

  write(packed: PackedMoments): void {
    view(this.total, this.length).set(packed);
  }
}
