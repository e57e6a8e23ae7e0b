// Records operations and effects. It is a machine but for variables, which lower.ts adds.
import type { Noise } from '../../distributions/noise.js';
import { NUMBERS } from '../../formula/numbers.js';
import { Graph } from '../../formula/simplify.js';
import type { Operation } from '../../formula/tree.js';
import { MOST_ELEMENTS_A_RUN } from '../limits.js';
import { forEachIndex, roomFor, shapeOf } from '../meaning/arrays.js';
import { type Check, Elements, passes, type Temporary } from '../meaning/machine.js';
import { elementsIn, fault, type Place, type Size, type Table } from '../syntax/tree.js';
import {
  type Effect,
  type Id,
  type Memory,
  type OpenKernel,
  regionsOf,
  type Side,
  type SimpleEffect,
} from './effects.js';

/** A fold of this many turns or fewer is written out. */
const MOST_UNROLLED = 8;
/** A longer one is too, if that takes no more operations than this; and otherwise as many turns as fit go round together. */
const MOST_WRITTEN_OUT = 256;
const MOST_IN_A_TURN = 96;

type Details = SimpleEffect extends infer Each
  ? Each extends unknown
    ? Omit<Each, 'inputs' | 'outputs'>
    : never
  : never;

export type TakeExit = (test: Id, values: readonly Id[]) => void;

type Turn = (i: Id, values: readonly Id[]) => readonly Id[];

export class Builder {
  readonly graph = new Graph();
  effects: Effect[] = [];
  private leaves = 0;
  private elements = 0;
  private guard: Id | undefined = undefined;
  /** What this stretch of straight code has already read from each array, or written to it, by index. */
  private cells = new Map<Memory | Table, Map<Id, Id>>();
  readonly key = this.leaf();
  readonly lane = this.leaf();
  readonly sign = this.leaf();

  leaf(): Id {
    return this.graph.append({ op: 'variable', args: [], value: this.leaves++ });
  }

  constant(value: number): Id {
    return this.graph.constant(value);
  }

  known(id: Id): number | undefined {
    return this.graph.known(id);
  }

  apply(op: Operation, ...args: Id[]): Id {
    if (op !== 'pow') return this.graph.apply(op, ...args);
    // The graph would turn any power with a known exponent into a product, and the evaluator has decided that.
    const [x, y] = args.map((arg) => this.known(arg));
    return x === undefined || y === undefined
      ? this.graph.append({ op, args, value: 0 })
      : this.constant(NUMBERS.apply(op, x, y));
  }

  private emit(details: Details, inputs: readonly Id[], count = 1): Id[] {
    const outputs = Array.from({ length: count }, () => this.leaf());
    this.effects.push({ ...details, inputs, outputs });
    return outputs;
  }

  hint(value: Id): void {
    this.emit({ kind: 'hint', value }, [], 0);
  }

  /** The word at a place from a key. The place must be the same in every run. */
  keyed(key: Id, place: Id): Id {
    return this.emit({ kind: 'key' }, [key, place])[0];
  }

  noise(noise: Noise, word: Id, args: readonly Id[] = []): Id {
    return this.emit({ kind: 'noise', noise }, [word, ...args])[0];
  }

  /** The next coordinate of a design's point. */
  coordinate(place: Place): Id {
    return this.emit({ kind: 'coordinate', place }, [])[0];
  }

  call(f: (...args: number[]) => number, args: readonly Id[]): Id {
    const known = args.map((arg) => this.known(arg));
    return known.includes(undefined)
      ? this.emit({ kind: 'call', f }, args)[0]
      : this.constant(f(...(known as number[])));
  }

  kernel(open: OpenKernel, inputs: readonly Id[], outputs: number): Id[] {
    return this.emit({ kind: 'kernel', open }, inputs, outputs);
  }

  guarded<Result>(test: Id, body: () => Result): Result {
    if (this.known(test)) return body();
    return this.under(this.guard === undefined ? test : this.apply('and', this.guard, test), body);
  }

  /** Runs `body` under this guard alone, or none. */
  under<Result>(guard: Id | undefined, body: () => Result): Result {
    const outer = this.guard;
    this.guard = guard;
    const result = body();
    this.guard = outer;
    return result;
  }

  require(check: Check<Id>): void {
    const known = this.known(check.value);
    if (known !== undefined && passes(check, known)) return;
    const harmless = this.constant(Math.min(Math.max(1, check.min), check.max));
    const value =
      this.guard === undefined ? check.value : this.apply('ifelse', this.guard, check.value, harmless);
    this.emit({ kind: 'check', check }, [value, ...(check.shown ?? [])], 0);
  }

  flatIndex({ columns }: { readonly columns?: number }, i: Id, j: Id): Id {
    if (columns === undefined) return i;
    return this.apply(
      'add',
      this.apply('multiply', this.apply('subtract', i, this.constant(1)), this.constant(columns)),
      j,
    );
  }

  private remembered(source: Memory | Table, index: Id, read: () => Id): Id {
    if (!this.cells.has(source)) this.cells.set(source, new Map());
    const cells = this.cells.get(source) as Map<Id, Id>;
    if (!cells.has(index)) cells.set(index, read());
    return cells.get(index) as Id;
  }

  table(table: Table): Elements<Id> {
    const at = (i: Id, j: Id): Id => {
      const index = this.flatIndex(table, i, j);
      const known = this.known(index);
      if (known !== undefined) return this.constant(table.values[known - 1] ?? NaN);
      return this.remembered(table, index, () => this.emit({ kind: 'lookUp', table }, [index])[0]);
    };
    return new Elements(shapeOf(this, table), at, true);
  }

  temporary(size: Size, place: Place): Temporary<Id> & { readonly memory: Memory } {
    const memory = { length: elementsIn(size) };
    this.elements += memory.length;
    if (this.elements > MOST_ELEMENTS_A_RUN)
      throw fault(
        place,
        `the arrays that differ from run to run may hold ${MOST_ELEMENTS_A_RUN} elements in all; with this one they hold ${this.elements}.`,
      );
    return {
      memory,
      at: (i, j) => {
        const index = this.flatIndex(size, i, j);
        return this.remembered(memory, index, () => this.emit({ kind: 'load', memory }, [index])[0]);
      },
      set: (i, j, value) => {
        const index = this.flatIndex(size, i, j);
        this.emit({ kind: 'store', memory }, [index, value], 0);
        const cells = this.cells.get(memory) ?? new Map<Id, Id>();
        const isKnown = this.known(index) !== undefined;
        const others =
          cells.size > 64 ? [] : [...cells].filter(([other]) => isKnown && this.known(other) !== undefined);
        this.cells.set(memory, new Map([...others, [index, value]]));
      },
    };
  }

  median(values: Elements<Id>, place: Place): Id {
    const copy = this.temporary(roomFor(values, place), place);
    forEachIndex(this, values, (i, j) => copy.set(i, j, values.at(i, j)));
    return this.emit({ kind: 'median', memory: copy.memory }, [values.length])[0];
  }

  private region<Result>(body: () => Result): [Effect[], Result] {
    const outer = this.effects;
    const effects: Effect[] = [];
    this.effects = effects;
    this.cells = new Map();
    const result = body();
    this.effects = outer;
    this.cells = new Map();
    return [effects, result];
  }

  /** Runs take only their own side. The test must not be NaN. */
  branch(test: Id, yes: () => readonly Id[], no: () => readonly Id[]): readonly Id[] {
    const known = this.known(test);
    if (known !== undefined) return known ? yes() : no();
    const [first, second] = [yes, no].map((side): Side => {
      const [effects, values] = this.region(side);
      return { effects, values };
    });
    const outputs = first.values.map(() => this.leaf());
    this.effects.push({ kind: 'branch', inputs: [test], sides: [first, second], outputs });
    return outputs.map((output, k) => (first.values[k] === second.values[k] ? first.values[k] : output));
  }

  /** `body` returns the values for the next turn. It may take exits, each with `results` values, which the loop returns. */
  loop(
    initial: readonly Id[],
    results: number,
    body: (turn: Id, values: readonly Id[], exit: TakeExit) => readonly Id[],
  ): readonly Id[] {
    const turn = this.leaf();
    const leaves = initial.map(() => this.leaf());
    const exit: TakeExit = (test, values) => {
      if (this.known(test) !== 0) this.effects.push({ kind: 'exit', inputs: [test], values, outputs: [] });
    };
    const [effects, next] = this.region(() => body(turn, leaves, exit));
    const outputs = Array.from({ length: results }, () => this.leaf());
    const carried = leaves.map((leaf, k) => ({ leaf, initial: initial[k], next: next[k] }));
    this.effects.push({ kind: 'loop', inputs: [], turn, carried, effects, outputs });
    return outputs;
  }

  fold(count: Id, initial: readonly Id[], body: Turn): readonly Id[] {
    const known = this.known(count);
    // A count is only checked where the guard holds.
    const isSafe = this.guard === undefined || (known !== undefined && known <= MOST_ELEMENTS_A_RUN);
    if (known !== undefined && isSafe) {
      const size = known > MOST_UNROLLED ? this.sizeOfTurn(initial, body) : 0;
      const together =
        known * size <= MOST_WRITTEN_OUT
          ? Infinity
          : Math.min(MOST_UNROLLED, Math.floor(MOST_IN_A_TURN / size));
      if (together > 1) return this.foldInGroups(known, together, initial, body);
    }
    const last = isSafe ? count : this.apply('ifelse', this.guard as Id, count, this.constant(0));
    return this.countedLoop(last, initial, body);
  }

  private countedLoop(last: Id, initial: readonly Id[], body: Turn): readonly Id[] {
    return this.loop(initial, initial.length, (turn, values, exit) => {
      exit(this.apply('less', last, turn), values);
      return body(turn, values);
    });
  }

  /** How many operations a turn takes, by a recording that is thrown away. One with a loop or a branch counts as endless. */
  private sizeOfTurn(initial: readonly Id[], body: Turn): number {
    const { cells, elements, graph } = this;
    const [turn, ...values] = [0, ...initial].map(() => this.leaf());
    const start = graph.nodes.length;
    const [effects] = this.region(() => body(turn, values));
    const isStraight =
      this.elements === elements && effects.every((effect) => regionsOf(effect).length === 0);
    [this.cells, this.elements] = [cells, elements];
    return isStraight ? 1 + graph.nodes.length - start + effects.length : Infinity;
  }

  /** A loop whose turns each take `together` of the fold's, and then the rest written out. */
  private foldInGroups(count: number, together: number, initial: readonly Id[], body: Turn): readonly Id[] {
    const groups = Math.floor(count / together);
    const group: Turn = (turn, first) => {
      const end = this.apply('multiply', turn, this.constant(together));
      let values = first;
      for (let k = 1 - together; k <= 0; k++) values = body(this.apply('add', end, this.constant(k)), values);
      return values;
    };
    let values = groups > 0 ? this.countedLoop(this.constant(groups), initial, group) : initial;
    for (let i = count - (count % together) + 1; i <= count; i++) values = body(this.constant(i), values);
    return values;
  }
}
