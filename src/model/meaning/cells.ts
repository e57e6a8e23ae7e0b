// The variables of one run, with a journal that lets both sides of a branch be tried.
import type { Size, Target } from '../syntax/tree.js';

/** Set on some paths through the model, and not on others. */
export const MAYBE: unique symbol = /* @__PURE__ */ Symbol('maybe');

/** A value, or undefined for none yet. */
export type Cell<S> = S | undefined | typeof MAYBE;

export const isSet = <S>(cell: Cell<S>): cell is S => cell !== undefined && cell !== MAYBE;

/** One variable. A number and a vector are the first row. */
export class Cells<S> {
  readonly rows: Cell<S>[][] = [[]];
  length = 0;
  columns = 0;
  /** How many cells are set. */
  filled = 0;
  /** The cells that have been given a number since `takeNumbers`, unless they are too many to list. */
  private numbered: [row: Cell<S>[], place: number][] | undefined = undefined;

  /** @param origin the statement's target that first set it, if one did so by index */
  constructor(
    readonly rank: 0 | 1 | 2,
    readonly origin?: Target,
  ) {}

  get size(): Size | undefined {
    if (this.rank === 0) return undefined;
    return this.rank === 1 ? { length: this.length } : { length: this.length, columns: this.columns };
  }

  get count(): number {
    return this.rank === 0 ? 1 : this.rank === 1 ? this.length : this.length * this.columns;
  }

  get isFull(): boolean {
    return this.filled === this.count;
  }

  /** The row that holds an element, counted from 1. */
  rowOf(i: number): Cell<S>[] {
    if (this.rank < 2) return this.rows[0];
    this.rows[i - 1] ??= [];
    return this.rows[i - 1];
  }

  placeInRow(i: number, j: number): number {
    return this.rank === 0 ? 0 : this.rank === 1 ? i - 1 : j - 1;
  }

  at(i: number, j: number): Cell<S> {
    return this.rows[this.rank < 2 ? 0 : i - 1]?.[this.placeInRow(i, j)];
  }

  put(row: Cell<S>[], place: number, value: Cell<S>): void {
    const old = row[place];
    this.filled += Number(isSet(value)) - Number(isSet(old));
    row[place] = value;
    if (typeof value !== 'number' || typeof old === 'number' || !this.numbered) return;
    if (this.numbered.push([row, place]) > this.count) this.numbered = undefined;
  }

  /** Visits the cells that hold numbers, for a caller that replaces them all. A repeat costs only what has changed. */
  takeNumbers(visit: (row: Cell<S>[], place: number) => void): void {
    const { numbered } = this;
    this.numbered = [];
    const offer = (row: Cell<S>[], place: number): void => {
      if (typeof row[place] === 'number') visit(row, place);
    };
    if (numbered) for (const [row, place] of numbered) offer(row, place);
    else
      for (const row of this.rows) for (let place = 0; place < (row?.length ?? 0); place++) offer(row, place);
  }

  /** Visits every element, row after row. */
  forEach(visit: (cell: Cell<S>, i: number, j: number) => void): void {
    const [length, columns] = [this.rank === 0 ? 1 : this.length, this.rank === 2 ? this.columns : 1];
    for (let i = 1; i <= length; i++) for (let j = 1; j <= columns; j++) visit(this.at(i, j), i, j);
  }
}

/** A cell, and a value that it had or was given. */
export interface Entry<S> {
  readonly cells: Cells<S>;
  readonly row: Cell<S>[];
  readonly place: number;
  readonly value: Cell<S>;
}

/** So many are searched in turn. */
const FEW_ENTRIES = 8;

/** At most one entry for each cell. */
export class Entries<S> {
  readonly list: Entry<S>[] = [];
  private byRow: Map<Cell<S>[], Map<number, Entry<S>>> | undefined = undefined;

  find({ row, place }: Entry<S>): Entry<S> | undefined {
    return this.byRow
      ? this.byRow.get(row)?.get(place)
      : this.list.find((own) => own.row === row && own.place === place);
  }

  /** Keeps the first entry of a cell. */
  add(entry: Entry<S>): void {
    if (this.find(entry) || this.list.push(entry) <= FEW_ENTRIES) return;
    const unlisted = this.byRow ? [entry] : this.list;
    this.byRow ??= new Map();
    for (const own of unlisted)
      this.byRow.set(own.row, (this.byRow.get(own.row) ?? new Map()).set(own.place, own));
  }
}

export class Journal<S> {
  /** The earlier value of each cell that was written while a mark was open. */
  private readonly earlier: Entry<S>[] = [];
  private marks = 0;

  write(cells: Cells<S>, row: Cell<S>[], place: number, value: Cell<S>): void {
    if (Object.is(row[place], value)) return;
    if (this.marks > 0) this.earlier.push({ cells, row, place, value: row[place] });
    cells.put(row, place, value);
  }

  open(): number {
    this.marks++;
    return this.earlier.length;
  }

  close(): void {
    if (--this.marks === 0) this.earlier.length = 0;
  }

  /** The cells that had no sure value at the mark, and have one now. */
  newlySet(mark: number): Entries<S> {
    const found = new Entries<S>();
    for (const entry of this.earlier.slice(mark))
      if (!isSet(entry.value) && isSet(entry.row[entry.place])) found.add(entry);
    return found;
  }

  /** Takes back what was written since the mark, and returns the values that the cells had come to. */
  undo(mark: number): Entries<S> {
    const written = new Entries<S>();
    while (this.earlier.length > mark) {
      const entry = this.earlier.pop() as Entry<S>;
      const { cells, row, place, value } = entry;
      written.add({ cells, row, place, value: row[place] });
      cells.put(row, place, value);
    }
    return written;
  }

  apply({ list }: Entries<S>): void {
    for (const { cells, row, place, value } of list) this.write(cells, row, place, value);
  }

  /** Gives each cell that either side of a branch wrote the value that `join` makes of the two. */
  merge(yes: Entries<S>, no: Entries<S>, join: (yes: S, no: S) => S): void {
    for (const entry of [...yes.list, ...no.list.filter((own) => !yes.find(own))]) {
      const { cells, row, place } = entry;
      const [a, b] = [yes, no].map((side) => (side.find(entry) ?? { value: row[place] }).value);
      this.write(cells, row, place, isSet(a) && isSet(b) ? join(a, b) : MAYBE);
    }
  }
}
