// A layout in the engine's memory, ready to run.
import * as kernel from '../../engine/kernels.js';
import { BLOCK, type Block, blockFrom, setValueAt, valueAt } from '../../engine/memory.js';
import type { Executable } from '../../engine/program.js';
import { writeBlock, writeIndices } from '../../engine/transfer.js';
import type { Workspace } from '../../engine/workspace.js';
import type { Layout, Stage } from './layout.js';
import type { Leaf, Outflow } from './pass.js';
import { type Cell, STEP_WORDS } from './tape.js';

type Action = () => void;
type Strip = (start: number, count: number) => void;

/** A block that a program reads or writes: in one place, or moving with the strip of rows. */
interface Port {
  readonly block: Block;
  readonly moves: boolean;
}

const at = ({ block, moves }: Port, start: number): Block => (moves ? blockFrom(block, start) : block);

/** The relative step of a numerical derivative. */
const STEP = 1e-6;

export class Evaluation {
  /** The position is its first values. */
  readonly cells: Block;
  /** The gradient is its first values. */
  readonly adjoints: Block;
  private readonly actions: readonly Action[];
  private readonly temporaries: Block[] = [];
  private readonly tables = new Map<Leaf, Block>();

  /** @param compiles whether it will run often enough to repay compiling at once */
  constructor(
    private readonly layout: Layout,
    private readonly workspace: Workspace,
    private readonly compiles: boolean,
  ) {
    const { tape, offset, stages } = layout;
    this.cells = workspace.block(tape.cells);
    this.adjoints = blockFrom(this.cells, offset);
    kernel.fillLanes(this.cells, tape.cells, 0);
    for (const [cell, value] of tape.constants) setValueAt(this.cells, cell, value);
    this.actions = stages.map((stage) => this.actionOf(stage));
  }

  /** Returns the sum of the terms at the position, and leaves their gradient. */
  run(): number {
    const { actions, layout } = this;
    kernel.fillLanes(this.adjoints, layout.offset, 0);
    for (let k = 0; k < actions.length; k++) actions[k]();
    return valueAt(this.cells, layout.total);
  }

  private actionOf(stage: Stage): Action {
    const { cells } = this;
    if (stage.kind === 'tape') {
      const { from, to } = stage;
      const words = this.layout.tape.words
        .slice(STEP_WORDS * from, STEP_WORDS * to)
        .map((word, k) => (k % STEP_WORDS === 0 ? word : 8 * word));
      const steps = this.workspace.block(Math.ceil(words.length / 2));
      writeIndices(steps, words);
      return () => kernel.runTape(cells, steps, to - from);
    }
    if (stage.kind === 'values')
      return this.vectorAction(stage.vector.count, stage.cell, stage.vector.leaves, stage.executable);
    if (stage.kind === 'adjoints') {
      const { leaves, executable, outflows } = stage.pass;
      return this.vectorAction(stage.vector.count, stage.cell, leaves, executable, outflows);
    }
    const { f, args, cell } = stage;
    if (stage.kind === 'slopes') return this.slopesAction(f, args, cell);
    return () => setValueAt(cells, cell, f(...args.map((arg) => valueAt(cells, arg))));
  }

  /** Central differences, or one-sided ones at the end of a range. */
  private slopesAction(f: (...args: number[]) => number, args: readonly Cell[], cell: Cell): Action {
    const { cells, adjoints } = this;
    const varying = [...args.keys()].filter((k) => this.layout.tape.known(args[k]) === undefined);
    return () => {
      const [adjoint, middle] = [valueAt(adjoints, cell), valueAt(cells, cell)];
      if (adjoint === 0) return;
      const values = args.map((arg) => valueAt(cells, arg));
      for (const k of varying) {
        const step = STEP * Math.max(Math.abs(values[k]), 0.01);
        const [above, below] = [step, -step].map((shift) =>
          f(...values.map((value, own) => (own === k ? value + shift : value))),
        );
        const rise = Number.isFinite(above - below)
          ? (above - below) / 2
          : Number.isFinite(above)
            ? above - middle
            : middle - below;
        setValueAt(adjoints, args[k], valueAt(adjoints, args[k]) + (adjoint * rise) / step);
      }
    };
  }

  private tableOf(leaf: Leaf & { kind: 'data' | 'listed' }): Block {
    if (!this.tables.has(leaf)) {
      const block = this.workspace.block(
        leaf.kind === 'data' ? leaf.values.length : Math.ceil(leaf.cells.length / 2),
      );
      if (leaf.kind === 'data') writeBlock(block, leaf.values);
      else writeIndices(block, leaf.cells);
      this.tables.set(leaf, block);
    }
    return this.tables.get(leaf) as Block;
  }

  private temporary(index: number): Block {
    this.temporaries[index] ??= this.workspace.block();
    return this.temporaries[index];
  }

  /**
   * @param cell where the group's values are
   * @param outflows for a backward pass; a forward one writes the values
   */
  private vectorAction(
    count: number,
    cell: Cell,
    leaves: readonly Leaf[],
    executable: Executable,
    outflows?: readonly Outflow[],
  ): Action {
    const { cells } = this;
    const { inputs, outputs, sums = [] } = executable.program;
    const strips: Strip[] = [];
    let used = 0;
    const spare = (): Port => ({ block: this.temporary(used++), moves: false });
    const ports = leaves.slice(0, inputs).map((leaf): Port => {
      if (leaf.kind === 'seed') return { block: blockFrom(this.adjoints, cell), moves: true };
      if (leaf.kind === 'data') return { block: this.tableOf(leaf), moves: true };
      if (leaf.kind !== 'listed') return { block: blockFrom(cells, leaf.cell), moves: leaf.kind === 'slice' };
      const [port, list] = [spare(), this.tableOf(leaf)];
      strips.push((start, size) => kernel.gatherLanes(port.block, cells, blockFrom(list, start / 2), size));
      return port;
    });
    for (let k = 0; k < outputs; k++)
      ports.push(outflows ? spare() : { block: blockFrom(cells, cell), moves: true });
    if (this.compiles || outflows) executable.compile();
    const { step, point } = executable.bindMovable(
      this.workspace,
      ports.map(({ block }) => block),
      (index) => this.temporary(used + index),
    );
    const moving = count > BLOCK ? [...ports.keys()].filter((k) => ports[k].moves) : [];
    strips.push((start, size) => {
      for (let k = 0; k < moving.length; k++) point(moving[k], at(ports[moving[k]], start));
      step(size);
    });
    if (!executable.isCompiled)
      for (const [output, sum] of sums)
        strips.push((_, size) => kernel.addSum(ports[sum].block, ports[output].block, size));
    for (const { leaf, register } of outflows ?? []) strips.push(this.outflowStrip(leaf, ports[register]));
    const totals = [...sums].map(([, sum]) => ports[sum].block);
    return () => {
      for (let k = 0; k < totals.length; k++) setValueAt(totals[k], 0, 0);
      for (let start = 0; start < count; start += BLOCK) {
        const size = Math.min(BLOCK, count - start);
        for (let k = 0; k < strips.length; k++) strips[k](start, size);
      }
    };
  }

  private outflowStrip(leaf: Leaf, column: Port): Strip {
    const { adjoints } = this;
    if (leaf.kind === 'listed') {
      const list = this.tableOf(leaf);
      return (start, size) => kernel.addListed(adjoints, at(column, start), blockFrom(list, start / 2), size);
    }
    const target = blockFrom(adjoints, (leaf as Leaf & { kind: 'slice' }).cell);
    return (start, size) => kernel.addScaled(blockFrom(target, start), at(column, start), size, 1);
  }
}
