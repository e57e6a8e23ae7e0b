import type { Op } from '../compiler/program.js';

export type Operation = Op | 'negate';

/** A node names its arguments by their places in the list of nodes, which all come before its own. */
export interface Node {
  readonly op: Operation | 'constant' | 'variable';
  readonly args: readonly number[];
  /** The number that a constant stands for, or the position of a variable. */
  readonly value: number;
}

/** A parsed formula. It is a flat list, so that no later stage needs recursion. */
export interface Tree {
  readonly nodes: readonly Node[];
  /** The node that each name was last bound to. */
  readonly bindings: ReadonlyMap<string, number>;
  /** The node of the closing expression; undefined for a text of bindings alone. */
  readonly result: number | undefined;
}

/** A growing list of nodes. Each method returns the place of the node that stands for its value. */
export class NodeList {
  readonly nodes: Node[] = [];

  append(node: Node): number {
    return this.nodes.push(node) - 1;
  }

  constant(value: number): number {
    return this.append({ op: 'constant', args: [], value });
  }

  apply(op: Operation, ...args: number[]): number {
    return this.append({ op, args, value: 0 });
  }

  /** The value of a node if it is a constant. */
  known(id: number): number | undefined {
    const { op, value } = this.nodes[id];
    return op === 'constant' ? value : undefined;
  }
}
