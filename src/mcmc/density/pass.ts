// One pass over a group's rows that gives sums and adjoints. A factor that is the same in every row is taken out of
// products and sums, and applied once on the tape: the rows of a normal regression add up only r, r x and r r.
import { isArithmetic, type Op } from '../../compiler/program.js';
import { Executable } from '../../engine/program.js';
import { programOf } from '../../formula/compile.js';
import { Graph } from '../../formula/simplify.js';
import type { Node } from '../../formula/tree.js';
import type { Cell, Tape } from './tape.js';

/** What a program reads. */
export type Leaf =
  /** The same cell in every row. */
  | { readonly kind: 'scalar'; readonly cell: Cell }
  | { readonly kind: 'data'; readonly values: Float64Array }
  /** Cells in a row, or anywhere. */
  | { readonly kind: 'slice'; readonly cell: Cell }
  | { readonly kind: 'listed'; readonly cells: Int32Array }
  /** The adjoints of the group's own values. */
  | { readonly kind: 'seed' }
  /** A cell that an output is added up in. */
  | { readonly kind: 'sum'; readonly cell: Cell };

/** A node to add to the adjoint of a leaf, or without one to the total. */
export interface Flow {
  readonly id: number;
  readonly leaf: Leaf | undefined;
}

/** A register to add to the adjoints of a leaf of many cells. */
export interface Outflow {
  readonly leaf: Leaf;
  readonly register: number;
}

/** After the pass, `factor` times `sum` is due to the adjoint of a cell, or without one to the total. */
export interface Share {
  readonly cell: Cell | undefined;
  readonly factor: Cell;
  readonly sum: Cell;
}

/** A factor on the tape times a node that varies by row, or the factor alone. */
interface Product {
  readonly factor: Cell;
  readonly id?: number;
}

export class Pass {
  readonly leaves: Leaf[] = [];
  readonly shares: Share[] = [];
  readonly outflows: Outflow[];
  readonly executable: Executable;
  private readonly graph = new Graph();
  private readonly one: Cell;
  private readonly scalars = new Map<Cell, number>();
  private readonly products: Product[] = [];
  private readonly isUniform: boolean[] = [];

  constructor(
    private readonly tape: Tape,
    private readonly source: Graph,
    private readonly sourceLeaves: readonly Leaf[],
    count: number,
    flows: readonly Flow[],
  ) {
    const { graph, leaves, isUniform } = this;
    this.one = tape.constant(1);
    for (const { op, args, value } of source.nodes)
      isUniform.push(
        op === 'variable' ? sourceLeaves[value].kind === 'scalar' : args.every((arg) => isUniform[arg]),
      );
    const sums = new Map<number, Cell>();
    const columns: { id: number; leaf: Leaf }[] = [];
    for (const { id, leaf } of flows) {
      if (leaf && leaf.kind !== 'scalar') {
        columns.push({ id: this.nodeOf(this.productOf(id)), leaf });
        continue;
      }
      for (const { factor, id: own } of this.addendsOf(id)) {
        if (own !== undefined && !sums.has(own)) sums.set(own, tape.reserve(1));
        const sum = own === undefined ? tape.constant(count) : (sums.get(own) as Cell);
        this.shares.push({ cell: leaf?.cell, factor, sum });
      }
    }
    // Only a loop of arithmetic can add up what it computes.
    const outputs = [...sums.keys()].map((id) => {
      const { op } = graph.nodes[id];
      return op === 'variable' || isArithmetic(op as Op)
        ? id
        : graph.append({ op: 'copy', args: [id], value: 0 });
    });
    const firstSum = leaves.length;
    for (const cell of sums.values()) leaves.push({ kind: 'sum', cell });
    const targets = new Map(outputs.map((_, k) => [leaves.length + k, firstSum + k]));
    this.outflows = columns.map(({ id, leaf }) => {
      const { op, value } = graph.nodes[id];
      if (op === 'variable' && leaves[value].kind !== 'scalar') return { leaf, register: value };
      if (!outputs.includes(id, sums.size)) outputs.push(id);
      return { leaf, register: leaves.length + outputs.lastIndexOf(id) };
    });
    const isScalar = leaves.map(({ kind }) => kind === 'scalar' || kind === 'sum');
    this.executable = new Executable({ ...programOf(graph, outputs, isScalar), sums: targets });
  }

  /** A node as a sum of products, all but one of which are the same in every row. */
  private addendsOf(root: number): Product[] {
    const { tape, isUniform } = this;
    const addends: Product[] = [];
    let scale = this.one;
    for (let id = root; ; ) {
      const { op, args } = this.source.nodes[id];
      const side =
        (op === 'add' || op === 'multiply') && !isUniform[id] ? args.findIndex((arg) => isUniform[arg]) : -1;
      const product = this.productOf(side < 0 ? id : args[side]);
      const factor = tape.apply('multiply', scale, product.factor);
      if (side < 0) return [...addends, { factor, id: product.id }];
      if (op === 'add') addends.push({ factor });
      else scale = factor;
      id = args[1 - side];
    }
  }

  private productOf(root: number): Product {
    const { products } = this;
    for (const stack = [root]; stack.length > 0; ) {
      const id = stack[stack.length - 1];
      const node = this.source.nodes[id];
      const missing = node.args.find((arg) => !products[arg]);
      if (missing !== undefined) stack.push(missing);
      else products[stack.pop() as number] ??= this.factored(node);
    }
    return products[root];
  }

  private factored({ op, args, value }: Node): Product {
    const { tape, graph, one } = this;
    if (op === 'constant') return { factor: tape.constant(value) };
    if (op === 'variable') {
      const leaf = this.sourceLeaves[value];
      return leaf.kind === 'scalar' ? { factor: leaf.cell } : { factor: one, id: this.addLeaf(leaf) };
    }
    const operands = args.map((arg) => this.products[arg]);
    const [a, b] = operands;
    const onTape = (): Cell => tape.apply(op, ...(operands.map(({ factor }) => factor) as [Cell]));
    if (operands.every(({ id }) => id === undefined)) return { factor: onTape() };
    if (op === 'multiply' || op === 'divide') {
      const id = b.id === undefined ? a.id : graph.apply(op, a.id ?? graph.constant(1), b.id);
      return { factor: onTape(), id: op === 'multiply' && a.id === undefined ? b.id : id };
    }
    if (op === 'add' && a.id === b.id) return { factor: onTape(), id: a.id };
    if (op === 'add' && a.factor === b.factor && a.id !== undefined && b.id !== undefined)
      return { factor: a.factor, id: graph.apply(op, a.id, b.id) };
    return { factor: one, id: graph.apply(op, ...operands.map((operand) => this.nodeOf(operand))) };
  }

  private nodeOf({ factor, id }: Product): number {
    const { graph, scalars } = this;
    const known = this.tape.known(factor);
    if (known === undefined && !scalars.has(factor))
      scalars.set(factor, this.addLeaf({ kind: 'scalar', cell: factor }));
    const own = known === undefined ? (scalars.get(factor) as number) : graph.constant(known);
    return id === undefined ? own : graph.apply('multiply', id, own);
  }

  private addLeaf(leaf: Leaf): number {
    return this.graph.append({ op: 'variable', args: [], value: this.leaves.push(leaf) - 1 });
  }
}
