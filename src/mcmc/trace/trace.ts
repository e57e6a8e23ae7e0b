// Every operation of one run that depends on an unknown, on single numbers. It is held in typed arrays, as a model of
// much data has millions.
import { codeOf, type Op, opOf } from '../../compiler/program.js';

/** A node's place, or for a constant the complement of its place among the constants. */
export type Reference = number;

/** Codes of the nodes that are not operations. */
export const UNKNOWN = 254;
export const CALL = 255;

/** A function that is differentiated numerically. */
export interface Call {
  readonly f: (...args: number[]) => number;
  readonly args: readonly Reference[];
}

export const MOST_NODES = 1 << 26;

export const arityOf = (code: number): number => ARITIES[code];

const ARITIES = /* @__PURE__ */ (() => {
  const arities = new Uint8Array(256).fill(1, 0, UNKNOWN);
  const binary = 'add subtract multiply divide min max less lessOrEqual equal notEqual and or pow atan2 mod';
  for (const op of binary.split(' ')) arities[codeOf(op as Op)] = 2;
  arities[codeOf('ifelse')] = 3;
  return arities;
})();

function doubled<Values extends Uint8Array | Int32Array | Float64Array>(values: Values): Values {
  const longer = new (values.constructor as new (length: number) => Values)(2 * values.length);
  longer.set(values);
  return longer;
}

export class Trace {
  length = 0;
  codes = new Uint8Array(256);
  /** Three for each node. */
  operands = new Int32Array(3 * 256);
  /** What the tracer knows of each node's range. */
  marks = new Uint8Array(256);
  constants = new Float64Array(256);
  readonly calls = new Map<number, Call>();
  private constantCount = 0;

  constant(value: number): Reference {
    if (this.constantCount === this.constants.length) this.constants = doubled(this.constants);
    this.constants[this.constantCount] = value;
    return ~this.constantCount++;
  }

  add(code: number, a: Reference = 0, b: Reference = 0, c: Reference = 0): number {
    const id = this.length++;
    if (id === this.codes.length)
      [this.codes, this.operands, this.marks] = [
        doubled(this.codes),
        doubled(this.operands),
        doubled(this.marks),
      ];
    this.codes[id] = code;
    this.operands[3 * id] = a;
    this.operands[3 * id + 1] = b;
    this.operands[3 * id + 2] = c;
    return id;
  }

  opAt(id: number): Op | undefined {
    return opOf(this.codes[id]);
  }

  forEachOperand(id: number, visit: (operand: Reference) => void): void {
    const code = this.codes[id];
    if (code === CALL) for (const arg of (this.calls.get(id) as Call).args) visit(arg);
    else for (let k = 0; k < ARITIES[code]; k++) visit(this.operands[3 * id + k]);
  }

  /** Whether two values come from the same nodes and constants by the same few operations. */
  areAlike(a: Reference, b: Reference, depth: number = 5): boolean {
    if (a < 0 || b < 0) return a < 0 && b < 0 && Object.is(this.constants[~a], this.constants[~b]);
    if (a === b) return true;
    const code = this.codes[a];
    if (depth === 0 || code !== this.codes[b] || code >= UNKNOWN) return false;
    for (let k = 0; k < ARITIES[code]; k++)
      if (!this.areAlike(this.operands[3 * a + k], this.operands[3 * b + k], depth - 1)) return false;
    return true;
  }

  /** Marks with 1 in `seen` the nodes that some roots depend on, and returns the unknowns that are new among them. */
  reach(roots: Iterable<number>, seen: Uint8Array): number[] {
    const found: number[] = [];
    const stack: number[] = [];
    const push = (id: Reference): void => {
      if (id < 0 || seen[id]) return;
      seen[id] = 1;
      stack.push(id);
    };
    for (const root of roots) {
      for (push(root); stack.length > 0; ) {
        const id = stack.pop() as number;
        if (this.codes[id] === UNKNOWN) found.push(id);
        else this.forEachOperand(id, push);
      }
    }
    return found;
  }
}
