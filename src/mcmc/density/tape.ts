// Operations on single cells, for what no group holds: priors, recursions, and what is the same in all of a group's rows.
import { codeOf, type Op, opOf } from '../../compiler/program.js';
import { NUMBERS } from '../../formula/numbers.js';
import type { Algebra, Operation } from '../../formula/tree.js';
import { arityOf } from '../trace/trace.js';
import { partial } from './derivatives.js';

export type Cell = number;

/** As in assembly/mcmc/gradient.ts. */
const [ACCUMULATE, ACCUMULATE_PRODUCT] = [64, 65];
export const STEP_WORDS = 5;
/** The latest operations are remembered, so that a repeated one is done once. */
const MOST_REMEMBERED = 20_000;

export class Tape implements Algebra<Cell> {
  /** The steps, with cells where the kernel has offsets. */
  readonly words: number[] = [];
  readonly constants = new Map<Cell, number>();
  cells = 0;
  private readonly byValue = new Map<number, Cell>();
  private readonly remembered = new Map<string, Cell>();

  get length(): number {
    return this.words.length / STEP_WORDS;
  }

  /** Some new cells in a row. */
  reserve(count: number): Cell {
    this.cells += count;
    return this.cells - count;
  }

  constant(value: number): Cell {
    let cell = this.byValue.get(value);
    if (cell === undefined) {
      cell = this.reserve(1);
      this.byValue.set(value, cell);
      this.constants.set(cell, value + 0);
    }
    return cell;
  }

  known(cell: Cell): number | undefined {
    return this.constants.get(cell);
  }

  apply(op: Operation, a: Cell, b: Cell = a, c: Cell = a): Cell {
    if (op === 'copy') return a;
    if (op === 'negate') return this.apply('multiply', a, this.constant(-1));
    const [x, y, z] = [this.known(a), this.known(b), this.known(c)];
    if (x !== undefined && y !== undefined && z !== undefined)
      return this.constant(NUMBERS.apply(op, x, y, z));
    if (y === (op === 'multiply' || op === 'divide' ? 1 : op === 'add' || op === 'subtract' ? 0 : NaN))
      return a;
    if (x === (op === 'multiply' ? 1 : op === 'add' ? 0 : NaN)) return b;
    const key = `${op} ${a} ${b} ${c}`;
    let cell = this.remembered.get(key);
    if (cell === undefined) {
      cell = this.reserve(1);
      this.words.push(codeOf(op), cell, a, b, c);
      if (this.remembered.size >= MOST_REMEMBERED) this.remembered.clear();
      this.remembered.set(key, cell);
    }
    return cell;
  }

  /** out += a, or out += a factor. */
  accumulate(out: Cell, a: Cell, factor?: Cell): void {
    const isPlain = factor === undefined || this.known(factor) === 1;
    this.words.push(isPlain ? ACCUMULATE : ACCUMULATE_PRODUCT, out, a, factor ?? a, a);
  }

  /** Adds the steps that carry adjoints back through some earlier steps. A cell's adjoint is `offset` cells after it. */
  reverse(from: number, to: number, offset: number): void {
    const { words } = this;
    for (let step = to - 1; step >= from; step--) {
      const [code, out, ...operands] = words.slice(STEP_WORDS * step, STEP_WORDS * (step + 1));
      if (code >= ACCUMULATE) continue;
      const args = operands.slice(0, arityOf(code));
      for (const [k, arg] of args.entries()) {
        const slope =
          this.known(arg) === undefined ? partial(this, opOf(code) as Op, args, out, k) : undefined;
        if (slope !== undefined) this.accumulate(arg + offset, out + offset, slope);
      }
    }
  }
}
