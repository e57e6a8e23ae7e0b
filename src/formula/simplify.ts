// Rewrites that keep every bit, signed zeros included. Only constant powers differ from `pow`, by rounding.
import { evaluate } from '../engine/program.js';
import { type Node, NodeList, type Operation, smallPower } from './tree.js';

let bits: DataView | undefined;

function hasExactReciprocal(value: number): boolean {
  bits ??= new DataView(new ArrayBuffer(8));
  bits.setFloat64(0, value);
  return (bits.getUint32(0) & 0xfffff) === 0 && bits.getUint32(4) === 0;
}

/**
 * Holds each distinct value once, with constants folded. It has no `subtract` or `negate`, and a constant
 * is the second argument of a sum or product.
 */
export class Graph extends NodeList {
  private readonly places = new Map<string | number, number>();
  private readonly constants = new Map<string | number, number>();

  /** Adds the nodes of a tree, and returns where each has gone. */
  include(nodes: readonly Node[]): number[] {
    const ids: number[] = [];
    for (const node of nodes) {
      const { op, args } = node;
      const isLeaf = op === 'constant' || op === 'variable';
      if (isLeaf) ids.push(this.append(node));
      else if (args.length === 2) ids.push(this.apply(op, ids[args[0]], ids[args[1]]));
      else ids.push(this.apply(op, ...args.map((arg) => ids[arg])));
    }
    return ids;
  }

  override append(node: Node): number {
    const { op, args, value } = node;
    // A Map takes -0 for 0. A sum or product, the commonest, needs no text for its key.
    const isCommon = op === 'add' || op === 'multiply';
    const places = op === 'constant' ? this.constants : this.places;
    let key: string | number;
    if (op === 'constant') key = Object.is(value, -0) ? '-0' : value;
    else if (isCommon && (args[0] | args[1]) < 16_384)
      key = (args[0] << 15) | (args[1] << 1) | (op === 'add' ? 1 : 0);
    else if (op === 'variable') key = -1 - value;
    else key = `${op} ${args[0]} ${args[1]} ${args[2]}`;
    let place = places.get(key);
    if (place === undefined) {
      place = super.append(node);
      places.set(key, place);
    }
    return place;
  }

  override apply(op: Operation, ...args: number[]): number {
    const { 0: a, 1: b } = args;
    if (op === 'negate') return this.scale(a, -1);
    if (op === 'subtract') return this.apply('add', a, this.scale(b, -1));
    if (op === 'add' || op === 'multiply') {
      const isSwapped = this.known(b) === undefined && (a > b || this.known(a) !== undefined);
      if (isSwapped) args.reverse();
    }
    const values = args.map((id) => this.known(id));
    // Powers are rewritten before they are folded, so that 1.1^3 has the bits of x^3 at 1.1.
    const power = op === 'pow' ? smallPower(this, a, values[1]) : undefined;
    if (power !== undefined) return power;
    if (!values.includes(undefined)) return this.constant(evaluate(op, values as number[]));
    return this.rewrite(op, args, values) ?? super.apply(op, ...args);
  }

  /** The x of a node that is -x. */
  negated(id: number): number | undefined {
    const { op, args } = this.nodes[id];
    return op === 'multiply' && this.known(args[1]) === -1 ? args[0] : undefined;
  }

  /** A node as x times a constant k, which may be 1. */
  private factored(id: number): { x: number; k: number } {
    const { op, args } = this.nodes[id];
    const k = op === 'multiply' ? this.known(args[1]) : undefined;
    return k === undefined ? { x: id, k: 1 } : { x: args[0], k };
  }

  private scale(id: number, factor: number): number {
    return this.apply('multiply', id, this.constant(factor));
  }

  private rewrite(op: Operation, args: number[], values: (number | undefined)[]): number | undefined {
    const { 0: a, 1: b, 2: c } = args;
    const { 0: test, 1: k } = values;
    if (op === 'ifelse' && test !== undefined) return Number.isNaN(test) ? a : test ? b : c;
    if (op === 'add') return Object.is(k, -0) ? a : undefined;
    if (op !== 'multiply' && op !== 'divide') return undefined;
    const { x, k: factor } = this.factored(a);
    if (k === undefined) {
      const { x: y, k: other } = this.factored(b);
      const isSignedSquare = op === 'multiply' && x === y && Math.min(factor, other) === -1;
      if (!isSignedSquare || Math.abs(factor) !== Math.abs(other)) return undefined;
      return this.scale(this.apply(op, x, x), factor * other);
    }
    if (op === 'divide') {
      if (hasExactReciprocal(k)) return this.scale(a, 1 / k);
      return factor === -1 ? this.apply(op, x, this.constant(-k)) : undefined;
    }
    if (k === 1) return a;
    return x !== a && (factor === -1 || k === -1) ? this.scale(x, factor * k) : undefined;
  }
}
