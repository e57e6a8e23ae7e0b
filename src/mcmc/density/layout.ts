// A trace as a sequence of stages over one array of cells: the position first, then the values, then their adjoints.
import { type Op, opOf } from '../../compiler/program.js';
import type { Executable } from '../../engine/program.js';
import { arityOf, CALL, type Call, type Trace } from '../trace/trace.js';
import { type Forest, forestOf, type Group, SMALLEST_GROUP } from './groups.js';
import type { Pass } from './pass.js';
import { type Cell, Tape } from './tape.js';
import { Vector } from './vector.js';

export type Stage =
  | { readonly kind: 'tape'; readonly from: number; readonly to: number }
  | { readonly kind: 'values'; readonly vector: Vector; readonly cell: Cell; readonly executable: Executable }
  /** `cell` starts the group's values, unless it is one of terms. */
  | { readonly kind: 'adjoints'; readonly vector: Vector; readonly cell: Cell; readonly pass: Pass }
  | {
      readonly kind: 'call' | 'slopes';
      readonly f: Call['f'];
      readonly args: readonly Cell[];
      readonly cell: Cell;
    };

/** Vectors are padded to a multiple of this, and a program may write that many cells past its rows. */
export const PADDING = 8;

export const padded = (length: number): number => PADDING * Math.ceil(length / PADDING);

export class Layout {
  readonly tape = new Tape();
  readonly stages: Stage[] = [];
  /** A cell's adjoint is this many cells after it. */
  readonly offset: number;
  /** The cell that the terms are added to. It is cleared with the adjoints. */
  readonly total: Cell;
  /** The cells of the nodes that were to be kept. */
  readonly kept: readonly Cell[];
  /** About how many operations one evaluation takes. */
  readonly work: number;
  private readonly cells: Int32Array;
  private readonly forest: Forest;
  private taped = 0;

  /** @param terms the nodes to add up and differentiate; with none, only the values of `kept` are computed */
  constructor(
    private readonly trace: Trace,
    leaves: readonly number[],
    terms: readonly number[],
    kept: readonly number[],
  ) {
    const { tape, stages } = this;
    this.forest = forestOf(trace, terms, kept);
    this.cells = new Int32Array(trace.length);
    for (const [cell, leaf] of leaves.entries()) this.cells[leaf] = cell;
    tape.reserve(padded(leaves.length));
    const sums: Vector[] = [];
    const singles: Cell[] = [];
    for (const group of this.forest.groups) {
      if (group.pattern[0] === CALL) for (const root of group.roots) this.addCall(root);
      else if (group.roots.length < SMALLEST_GROUP)
        for (const root of group.roots) this.addRoot(group, root, singles);
      else if (group.isTerm) sums.push(new Vector(tape, trace, this.forest, group, this.cells));
      else this.addValues(group);
    }
    const one = tape.constant(1);
    this.endTape();
    this.kept = kept.map((id) => this.cells[id]);
    this.total = tape.reserve(1) + tape.cells;
    this.offset = tape.cells;
    tape.reserve(this.offset + PADDING);
    const forward = terms.length > 0 ? [...stages] : [];
    for (const vector of sums) this.addPass(vector, 0, true);
    for (const cell of singles) {
      tape.accumulate(this.total, cell);
      tape.accumulate(cell + this.offset, one);
    }
    for (const stage of forward.reverse()) this.reverse(stage);
    this.endTape();
    this.work = stages.reduce(
      (sum, stage) => sum + ('vector' in stage ? stage.vector.count * stage.vector.work : 50),
      4 * tape.length,
    );
  }

  private cellOf(reference: number): Cell {
    return reference < 0 ? this.tape.constant(this.trace.constants[~reference]) : this.cells[reference];
  }

  private endTape(): void {
    const { length } = this.tape;
    if (length > this.taped) this.stages.push({ kind: 'tape', from: this.taped, to: length });
    this.taped = length;
  }

  private addStage(stage: Stage): void {
    this.endTape();
    this.stages.push(stage);
  }

  private addRoot({ isTerm }: Group, root: number, singles: Cell[]): void {
    const { trace, tape, cells } = this;
    for (const id of this.forest.nodesOf(root)) {
      const code = trace.codes[id];
      const [a, b, c] = Array.from({ length: arityOf(code) }, (_, k) =>
        this.cellOf(trace.operands[3 * id + k]),
      );
      cells[id] = tape.apply(opOf(code) as Op, a, b, c);
    }
    if (isTerm) singles.push(cells[root]);
  }

  private addCall(root: number): void {
    const { f, args } = this.trace.calls.get(root) as Call;
    this.cells[root] = this.tape.reserve(1);
    this.addStage({ kind: 'call', f, args: args.map((arg) => this.cellOf(arg)), cell: this.cells[root] });
  }

  private addValues(group: Group): void {
    const vector = new Vector(this.tape, this.trace, this.forest, group, this.cells);
    const cell = this.tape.reserve(vector.count + PADDING);
    for (const [row, root] of group.roots.entries()) this.cells[root] = cell + row;
    this.addStage({ kind: 'values', vector, cell, executable: vector.forward() });
  }

  private addPass(vector: Vector, cell: Cell, isTerm: boolean): void {
    const pass = vector.backward(isTerm);
    this.addStage({ kind: 'adjoints', vector, cell, pass });
    for (const { cell: own, factor, sum } of pass.shares)
      this.tape.accumulate(own === undefined ? this.total : own + this.offset, factor, sum);
  }

  private reverse(stage: Stage): void {
    if (stage.kind === 'tape') this.tape.reverse(stage.from, stage.to, this.offset);
    else if (stage.kind === 'values') this.addPass(stage.vector, stage.cell, false);
    else if (stage.kind === 'call') this.addStage({ ...stage, kind: 'slopes' });
  }
}
