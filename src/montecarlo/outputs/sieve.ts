import * as kernel from '../../engine/kernels.js';
import { BLOCK, type Block, blockFrom, setValueAt, valueAt, view } from '../../engine/memory.js';
import { writeBlock } from '../../engine/transfer.js';
import { type Draft, draftLists, type Target } from './window.js';

/** The fields that assembly/summaries.ts reads. Values from LOW to HIGH, less those two, are kept. */
const LOW = 0;
const HIGH = 1;
const AT_LOW = 2;
const SIZE = 3;
/** The side over the unit; 0 while the window is open on the tail's side. */
const SCALE = 4;
const PIVOT = 5;
const EXCESS = 6;
const SQUARES = 7;
const FIELDS = 8;

const OPEN = Number.MAX_VALUE;
/** A window is narrowed when it holds this many times what it needs to. */
const SLACK = 1.75;
/** With at most this share of the runs beyond a quantile, picking them out first is quicker. */
const SMALL_TAIL = 0.15;

/** Makes the window of a chunk's runs in the engine's memory, and narrows it as they come. */
export class Sieve {
  private readonly kept: Block;
  private readonly isTail: boolean;
  private count = 0;
  private limit = 0;
  /** The largest size of a value in the tail that the present unit serves. */
  private reach = 0;
  private unit = kernel.binade(0);

  /** The doubles that a sieve of `count` runs needs. */
  static room(target: Target, count: number): number {
    return FIELDS + 8 * Math.ceil(Math.min(count, SLACK * target.width(count) + BLOCK) / 8);
  }

  constructor(
    readonly target: Target,
    private readonly record: Block,
  ) {
    this.kept = blockFrom(record, FIELDS);
    this.isTail = Math.min(target.p, 1 - target.p) <= SMALL_TAIL;
    writeBlock(record, [-OPEN, OPEN, 0, 0, 0, 0, 0, 0]);
  }

  /** Takes in up to BLOCK finite values. `min` and `max` bound these and all before. */
  add(x: Block, count: number, min: number, max: number): void {
    const { record, target } = this;
    const extreme = target.side > 0 ? max : -min;
    if (extreme > this.reach) this.rescale(extreme);
    if (this.isTail && this.count > 0) kernel.siftTail(record, this.kept, x, count, target.side > 0);
    else kernel.siftValues(record, this.kept, x, count);
    this.count += count;
    const size = valueAt(record, SIZE);
    if (size <= this.limit) return;
    this.limit = SLACK * target.width(this.count);
    if (size > this.limit) this.narrow(false);
  }

  finish(): Draft {
    this.narrow(true);
    const { record, unit } = this;
    const kept = view(this.kept, valueAt(record, SIZE));
    const [values, weights] = draftLists(kept.length + 2);
    const atLow = valueAt(record, AT_LOW);
    let size = 0;
    const push = (value: number, weight: number): void => {
      if (size > 0 && values[size - 1] === value) weights[size - 1] += weight;
      else if (weight > 0) {
        values[size] = value + 0;
        weights[size++] = weight;
      }
    };
    push(valueAt(record, LOW), atLow);
    for (let i = 0; i < kept.length; i++) push(kept[i], 1);
    push(valueAt(record, HIGH), this.count - atLow - kept.length);
    const [excess, squares] = [valueAt(record, EXCESS), valueAt(record, SQUARES)];
    return { values: values.subarray(0, size), weights: weights.subarray(0, size), unit, excess, squares };
  }

  private rescale(size: number): void {
    const { record } = this;
    const unit = Math.max(this.unit, kernel.binade(size));
    const ratio = this.unit / unit;
    setValueAt(record, EXCESS, valueAt(record, EXCESS) * ratio);
    setValueAt(record, SQUARES, valueAt(record, SQUARES) * ratio * ratio);
    if (valueAt(record, SCALE) !== 0) setValueAt(record, SCALE, this.target.side / unit);
    [this.unit, this.reach] = [unit, 2 * unit];
  }

  private narrow(sorts: boolean): void {
    const { record, kept, target } = this;
    const [atLow, size] = [valueAt(record, AT_LOW), valueAt(record, SIZE)];
    const [first, last] = target.ends(this.count).map((rank) => rank - atLow - 1);
    if (sorts) kernel.sortPlaces(kept, size, Math.max(0, first), Math.max(0, last + 1));
    const select = (place: number): number => {
      if (place < 0 || place >= size) return valueAt(record, place < 0 ? LOW : HIGH);
      if (!sorts) kernel.sortPlaces(kept, size, place, place + 1);
      return valueAt(kept, place);
    };
    this.moveEnds(select(first), select(last));
  }

  /** Sifts what was kept again, between closer ends. */
  private moveEnds(low: number, high: number): void {
    const { record, kept, target } = this;
    const [atLow, size] = [valueAt(record, AT_LOW), valueAt(record, SIZE)];
    const [old, pivot] = target.side > 0 ? [valueAt(record, HIGH), high] : [valueAt(record, LOW), low];
    if (pivot !== old) {
      this.rescale(pivot);
      const scale = target.side / this.unit;
      const beyond = target.side > 0 ? this.count - atLow - size : atLow;
      const shift = beyond > 0 ? old * scale - pivot * scale : 0;
      const excess = valueAt(record, EXCESS);
      setValueAt(record, SQUARES, valueAt(record, SQUARES) + shift * (2 * excess + beyond * shift));
      setValueAt(record, EXCESS, excess + beyond * shift);
      setValueAt(record, SCALE, scale);
      setValueAt(record, PIVOT, pivot);
    }
    writeBlock(record, [low, high, atLow, 0]);
    kernel.siftValues(record, kept, kept, size);
  }
}
