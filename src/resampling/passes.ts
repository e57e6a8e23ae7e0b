// Runs a traced formula on a few resamples side by side. A block holds several rows of every lane, so that a call does a
// block's work while each sum still runs in the order of its rows, as in a model.
import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block, blockFrom } from '../engine/memory.js';
import { Executable, type Movable } from '../engine/program.js';
import { fillBlock } from '../engine/transfer.js';
import type { Workspace } from '../engine/workspace.js';
import { programOf } from '../formula/compile.js';
import { Graph } from '../formula/simplify.js';
import { FOLDS, type Leaf, type Pass, type Trace } from './trace.js';

/** The first `rows` rows of a column, each `stride` lanes after the last. */
export interface Cells {
  readonly block: Block;
  readonly stride: number;
  readonly rows: number;
}

/** A formula that is open for `width` resamples at a time. */
export interface Batch {
  readonly width: number;
  /** Where a column of the data goes; undefined if nothing reads it. */
  cells(name: string, column: number): Cells | undefined;
  /** The statistic of the first `count` lanes. */
  run(count: number): Block;
}

/** The cells of a column stay within this many values, which the L1 cache holds, unless 8 lanes are more. */
const CACHED = 2048;

export class Passes implements Batch {
  readonly width: number;
  /** For each node, whether it differs from row to row. */
  private readonly isByRow: boolean[] = [];
  private readonly blocks = new Map<number, Block>();
  private readonly temporaries: Block[] = [];
  private readonly steps: ((count: number) => void)[] = [];
  private readonly result: Block;
  /** The terms of a median, and the room to select in. */
  private terms: Block | undefined = undefined;
  private room: Block | undefined = undefined;
  /** The most rows that a pass can reach. */
  private readonly longest: number;
  /** The cells of each column of the data, by its name and number. */
  private readonly columns = new Map<string, Block>();

  constructor(
    private readonly trace: Trace,
    private readonly workspace: Workspace,
  ) {
    const { graph, leaves, passes } = trace;
    const shifts = [...leaves.values()].map((leaf) => (leaf.kind === 'data' ? leaf.shift : 0));
    this.longest = Math.max(1, ...passes.map(({ rows }) => rows)) + Math.max(...shifts);
    this.width = [128, 64, 32, 16].find((width) => width * this.longest <= CACHED) ?? 8;
    for (const [id, { args }] of graph.nodes.entries())
      this.isByRow.push(
        (leaves.get(id)?.kind ?? 'total') !== 'total' || args.some((arg) => this.isByRow[arg]),
      );
    for (const pass of passes) this.addPass(pass);
    this.result = this.forEachLane(trace.result);
  }

  cells(name: string, column: number): Cells | undefined {
    const block = this.columns.get(`${name} ${column}`);
    return block && { block, stride: this.width, rows: this.longest };
  }

  run(count: number): Block {
    for (const step of this.steps) step(count);
    return this.result;
  }

  /** The program that gives `results` from the nodes that are `isGiven`, and the blocks of both. */
  private program(
    results: readonly number[],
    outputs: readonly Block[],
    isGiven: (id: number) => boolean,
    blockOf: (id: number) => Block,
  ): Movable & { inputs: number[] } {
    const { nodes } = this.trace.graph;
    const reached = new Set(results);
    for (const id of reached) if (!isGiven(id)) for (const arg of nodes[id].args) reached.add(arg);
    const [graph, ids, inputs] = [new Graph(), new Map<number, number>(), [] as number[]];
    for (const id of [...reached].sort((a, b) => a - b)) {
      const node = isGiven(id)
        ? { op: 'variable' as const, args: [], value: inputs.push(id) - 1 }
        : { ...nodes[id], args: nodes[id].args.map((arg) => ids.get(arg) as number) };
      ids.set(id, graph.append(node));
    }
    const wanted = results.map((id) => ids.get(id) as number);
    const executable = new Executable(
      programOf(
        graph,
        wanted,
        inputs.map(() => false),
      ),
    );
    const bound = executable.bindMovable(this.workspace, [...inputs.map(blockOf), ...outputs], (k) => {
      this.temporaries[k] ??= this.workspace.block();
      return this.temporaries[k];
    });
    return { ...bound, inputs };
  }

  /** A block that by now holds the value, in each lane, of a node that is the same in all rows. */
  private forEachLane(id: number): Block {
    const { blocks } = this;
    if (!blocks.has(id)) {
      const out = this.workspace.block();
      const { step } = this.program(
        [id],
        [out],
        (own) => blocks.has(own),
        (own) => blocks.get(own) as Block,
      );
      this.steps.push(() => step(this.width));
      blocks.set(id, out);
    }
    return blocks.get(id) as Block;
  }

  /** The cells of a leaf that has a value for each row. */
  private cellsOf(id: number): Block {
    const { blocks, columns, width, longest } = this;
    if (blocks.has(id)) return blocks.get(id) as Block;
    const leaf = this.trace.leaves.get(id) as Leaf;
    const key = leaf.kind === 'data' ? `${leaf.name} ${leaf.column}` : undefined;
    const cells = (key ? columns.get(key) : undefined) ?? this.workspace.block(longest * width);
    if (key) columns.set(key, cells);
    for (let i = 0; (leaf.kind === 'table' || leaf.kind === 'row') && i < longest; i++) {
      const value =
        leaf.kind === 'table' ? leaf.table.values[i * (leaf.table.columns ?? 1) + leaf.column] : i + 1;
      fillBlock(blockFrom(cells, i * width), value, width);
    }
    blocks.set(id, leaf.kind === 'data' ? blockFrom(cells, leaf.shift * width) : cells);
    return blocks.get(id) as Block;
  }

  private addPass({ rows, reductions }: Pass): void {
    const { width, workspace, steps, longest } = this;
    const isStored = (id: number): boolean => this.isByRow[id] && this.trace.leaves.has(id);
    const totals = reductions.map(() => workspace.block());
    if (reductions[0].op === 'median') {
      const [{ term }] = reductions;
      if (!isStored(term)) this.terms ??= workspace.block(longest * width);
      const cells = isStored(term) ? this.cellsOf(term) : (this.terms as Block);
      if (!isStored(term))
        this.addStrips(rows, [term], ([out], start, length) =>
          kernel.copyTo(cells, start * width, out, length * width),
        );
      this.room ??= workspace.block(8 * (longest + 8));
      const { room } = this;
      steps.push((count) => kernel.mediansOfLanes(totals[0], cells, rows, width, count, room));
    } else {
      const ops = reductions.map(({ op }) => FOLDS.indexOf(op));
      const terms = reductions.map(({ term }) => term);
      for (const [k, { initial }] of reductions.entries())
        steps.push(() => kernel.fillLanes(totals[k], width, initial));
      const kept = reductions.map(({ running }) =>
        running === undefined ? undefined : this.cellsOf(running),
      );
      const take = (outs: readonly Block[], start: number, length: number): void => {
        for (let k = 0; k < outs.length; k++) {
          const running = kept[k];
          if (running)
            kernel.scanRows(blockFrom(running, start * width), totals[k], outs[k], length, width, ops[k]);
          else kernel.foldRows(totals[k], outs[k], length, width, ops[k]);
        }
      };
      if (terms.every(isStored)) {
        const cells = terms.map((term) => this.cellsOf(term));
        steps.push(() => take(cells, 0, rows));
      } else this.addStrips(rows, terms, take);
    }
    for (const [k, { total }] of reductions.entries()) this.blocks.set(total, totals[k]);
  }

  /** Computes some terms a block at a time, and hands them to `take` with their first row and the number of rows. */
  private addStrips(
    rows: number,
    terms: readonly number[],
    take: (outs: readonly Block[], start: number, length: number) => void,
  ): void {
    const { width, isByRow } = this;
    const { graph, leaves } = this.trace;
    const outs = this.workspace.columns(terms.length);
    const { step, point, inputs } = this.program(
      terms,
      outs,
      (id) => (isByRow[id] ? leaves.has(id) : graph.known(id) === undefined),
      (id) => (isByRow[id] ? this.cellsOf(id) : this.forEachLane(id)),
    );
    const blocks = inputs.map((id) => this.blocks.get(id) as Block);
    const repeated = blocks.filter((_, k) => !isByRow[inputs[k]]);
    const moving = [...inputs.keys()].filter((k) => isByRow[inputs[k]]);
    const most = BLOCK / width;
    this.steps.push(() => {
      for (const block of repeated) kernel.repeatBlock(block, width, BLOCK);
      for (let start = 0; start < rows; start += most) {
        const length = Math.min(most, rows - start);
        for (const k of moving) point(k, blockFrom(blocks[k], start * width));
        step(length * width);
        take(outs, start, length);
      }
    });
  }
}
