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

/** A way to compute with values of type S: numbers, say, or the places of nodes. */
export interface Algebra<S> {
  constant(value: number): S;
  apply(op: Operation, ...args: S[]): S;
  /** The number that a value is, if that is known. */
  known(value: S): number | undefined;
}

/** A tree's result in some algebra, from the values of its variables. What a known test rules out is not computed. */
export function inline<S>(algebra: Algebra<S>, { nodes, result }: Tree, inputs: readonly S[]): S {
  const values = new Array<S | undefined>(nodes.length);
  const compute = ({ op, args, value }: Node): S => {
    if (op === 'constant') return algebra.constant(value);
    if (op === 'variable') return inputs[value];
    const first = visit(args[0]);
    const test = op === 'ifelse' ? algebra.known(first) : undefined;
    if (test !== undefined) return Number.isNaN(test) ? first : visit(args[test ? 1 : 2]);
    if (args.length === 1) return algebra.apply(op, first);
    if (args.length === 3) return algebra.apply(op, first, visit(args[1]), visit(args[2]));
    const second = nodes[args[1]];
    const power =
      op === 'pow' && second.op === 'constant' ? smallPower(algebra, first, second.value) : undefined;
    return power ?? algebra.apply(op, first, visit(args[1]));
  };
  const visit = (id: number): S => {
    values[id] ??= compute(nodes[id]);
    return values[id];
  };
  return visit(result as number);
}

/** x^n by products has n - 1 roundings, and (1/x)^n has 2n - 1: these stay within 4 ULP. */
const LOWEST_POWER = -2;
const HIGHEST_POWER = 5;

/** x^n without `pow`, for the exponents that allow it. */
export function smallPower<S>(algebra: Algebra<S>, x: S, n: number | undefined): S | undefined {
  if (n === 0.5) return algebra.apply('sqrt', x);
  if (n === undefined || !Number.isInteger(n) || n < LOWEST_POWER || n > HIGHEST_POWER) return undefined;
  if (n < 0) return smallPower(algebra, algebra.apply('divide', algebra.constant(1), x), -n);
  if (n < 2) return n === 0 ? algebra.constant(1) : x;
  return algebra.apply(
    'multiply',
    smallPower(algebra, x, n >> 1) as S,
    smallPower(algebra, x, n - (n >> 1)) as S,
  );
}

/** A growing list of nodes. Each method returns the place of the node that stands for its value. */
export class NodeList implements Algebra<number> {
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
