// A group as programs over blocks: its values, and the adjoints of what it reads.
import { type Op, opOf } from '../../compiler/program.js';
import { Executable } from '../../engine/program.js';
import { programOf } from '../../formula/compile.js';
import { Graph } from '../../formula/simplify.js';
import { arityOf, type Trace } from '../trace/trace.js';
import { mayMask, partial } from './derivatives.js';
import { CELL, CONSTANT, type Forest, type Group } from './groups.js';
import { type Flow, type Leaf, Pass } from './pass.js';
import type { Cell, Tape } from './tape.js';

function areEqual(a: Float64Array | Int32Array, b: Float64Array | Int32Array): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** A value that is the same in all rows is on the tape, and any other is a node of the graph. */
type Item = { readonly cell: Cell } | { readonly id: number };

export class Vector {
  readonly leaves: Leaf[] = [];
  readonly count: number;
  /** Operations in a row. */
  readonly work: number;
  private readonly graph = new Graph();
  private readonly ids: number[] = [];
  private readonly result: number;

  /** @param cells of the roots that have one so far */
  constructor(
    private readonly tape: Tape,
    trace: Trace,
    forest: Forest,
    { pattern, roots }: Group,
    cells: Int32Array,
  ) {
    this.count = roots.length;
    const items: Item[] = [];
    for (let place = 0; 4 * place < pattern.length; place++) {
      const code = pattern[4 * place];
      const operands = Array.from(
        pattern.subarray(4 * place + 1, 4 * place + 1 + arityOf(code)),
        (own, k) => {
          if (own >= 0) return items[own];
          const values = own === CELL ? new Int32Array(roots.length) : new Float64Array(roots.length);
          for (let row = 0; row < roots.length; row++) {
            const reference = forest.operandOf(roots[row], place, k);
            values[row] = own === CONSTANT ? trace.constants[~reference] : cells[reference];
          }
          return this.itemOf(values);
        },
      );
      const op = opOf(code) as Op;
      if (op === 'copy') items.push(operands[0]);
      else if (operands.every((item) => 'cell' in item))
        items.push({ cell: tape.apply(op, ...(operands.map(({ cell }) => cell) as [Cell])) });
      else items.push({ id: this.graph.apply(op, ...operands.map((item) => this.nodeOf(item))) });
    }
    this.result = this.nodeOf(items[items.length - 1]);
    this.work = this.graph.nodes.length;
  }

  /** The program of the values alone. */
  forward(): Executable {
    const isScalar = this.leaves.map(({ kind }) => kind === 'scalar');
    return new Executable(programOf(this.graph, [this.result], isScalar));
  }

  /**
   * For terms, the sum and its gradient. For other groups, the adjoints that follow from those of their values.
   * It puts the factors that it needs on the tape.
   */
  backward(isTerm: boolean): Pass {
    const { graph } = this;
    const adjoints = this.adjoints(isTerm ? graph.constant(1) : this.addLeaf({ kind: 'seed' }));
    const flows: Flow[] = isTerm ? [{ id: this.result, leaf: undefined }] : [];
    for (const [k, leaf] of this.leaves.entries()) {
      const id = adjoints.get(this.ids[k]);
      if (id !== undefined) flows.push({ id, leaf });
    }
    return new Pass(this.tape, graph, this.leaves, this.count, flows);
  }

  private addLeaf(leaf: Leaf): number {
    this.ids.push(this.graph.append({ op: 'variable', args: [], value: this.leaves.push(leaf) - 1 }));
    return this.ids[this.ids.length - 1];
  }

  private leafOf(leaf: Leaf, isSame: (other: Leaf) => boolean): number {
    return this.ids[this.leaves.findIndex(isSame)] ?? this.addLeaf(leaf);
  }

  private itemOf(values: Float64Array | Int32Array): Item {
    const [first] = values;
    const isAlike = values.every((value) => value === first);
    if (values instanceof Float64Array) {
      if (isAlike) return { cell: this.tape.constant(first) };
      return {
        id: this.leafOf(
          { kind: 'data', values },
          (other) => other.kind === 'data' && areEqual(other.values, values),
        ),
      };
    }
    if (isAlike) return { cell: first };
    if (values.every((cell, row) => cell === first + row))
      return {
        id: this.leafOf(
          { kind: 'slice', cell: first },
          (other) => other.kind === 'slice' && other.cell === first,
        ),
      };
    return {
      id: this.leafOf(
        { kind: 'listed', cells: values },
        (other) => other.kind === 'listed' && areEqual(other.cells, values),
      ),
    };
  }

  private nodeOf(item: Item): number {
    if ('id' in item) return item.id;
    const { cell } = item;
    const known = this.tape.known(cell);
    return known !== undefined
      ? this.graph.constant(known)
      : this.leafOf({ kind: 'scalar', cell }, (other) => other.kind === 'scalar' && other.cell === cell);
  }

  /** Reverse mode, on the graph. */
  private adjoints(seed: number): Map<number, number> {
    const { graph, result } = this;
    const isActive: boolean[] = [];
    for (const { op, args, value } of graph.nodes)
      isActive.push(
        op === 'variable'
          ? !/^(data|seed)$/.test(this.leaves[value].kind)
          : args.some((arg) => isActive[arg]),
      );
    const adjoints = new Map(isActive[result] ? [[result, seed]] : []);
    const mayBeZero = new Set(graph.known(seed) === undefined ? [result] : []);
    for (let id = result; id >= 0; id--) {
      const adjoint = adjoints.get(id);
      const { op, args } = graph.nodes[id];
      for (const [k, arg] of adjoint === undefined ? [] : args.entries()) {
        const slope = isActive[arg] ? partial(graph, op as Op, args, id, k) : undefined;
        if (slope === undefined) continue;
        let part = graph.apply('multiply', adjoint as number, slope);
        // An untaken side may be NaN or infinite, and must add nothing.
        const isTame =
          graph.known(slope) !== undefined ||
          (!isActive[slope] && graph.nodes[slope]?.op === 'variable') ||
          mayMask(op as Op);
        if (mayBeZero.has(id) && !isTame)
          part = graph.apply('ifelse', adjoint as number, part, graph.constant(0));
        if (mayBeZero.has(id) || mayMask(op as Op)) mayBeZero.add(arg);
        const earlier = adjoints.get(arg);
        adjoints.set(arg, earlier === undefined ? part : graph.apply('add', earlier, part));
      }
    }
    return adjoints;
  }
}
