// A histogram that needs no range in advance. Its bins have a power of two as their width and their edges at its
// multiples, so a wider one is made of whole narrower ones, and any two merge exactly.
import * as kernel from '../../engine/kernels.js';
import type { Block } from '../../engine/memory.js';
import { fillBlock, readIndices } from '../../engine/transfer.js';

/** Bin k holds the values above (k - 1) * width and up to k * width. `counts` starts at bin `first`. */
export interface Bins {
  readonly width: number;
  readonly first: number;
  readonly counts: readonly number[];
}

export interface Histogram {
  /** One more than the bins. As in R, a bin holds its upper edge, and the first its lower one too. */
  readonly breaks: number[];
  readonly mids: number[];
  readonly counts: number[];
  /** Each count over its width and the number of all the values, those outside included. */
  readonly density: number[];
  /** How many values were outside the bins. */
  readonly below: number;
  readonly above: number;
}

const MOST_BINS = 100;
/** The counters of one bin, in assembly/summaries.ts. */
const COPIES = 4;
/** 2^-50. Bins are at least this share of the values' size, so that their numbers are exact. */
const FINEST = 8.881784197001252e-16;

const binOf = (x: number, width: number): number => Math.ceil(x * (1 / width)) + 0;

/** The least width, from `narrowest` on, at which `most` bins hold the range. */
function widthFor(min: number, max: number, narrowest: number, most = MOST_BINS): number {
  let width = Math.max(
    narrowest,
    kernel.binade(Math.max(max / most - min / most, FINEST * Math.max(-min, max))),
  );
  while (binOf(max, width) - binOf(min, width) >= most) width *= 2;
  return width;
}

/** Puts some sets of bins in one, whose width is a multiple of all of theirs. */
function gather(parts: readonly Bins[], min: number, max: number, width: number): Bins {
  const first = binOf(min, width);
  const counts = new Array<number>(binOf(max, width) - first + 1).fill(0);
  for (const part of parts) {
    const ratio = part.width / width;
    for (let i = 0; i < part.counts.length; i++) {
      // The product can underflow, which must not take a bin above 0 down to it.
      const bin =
        part.first + i > 0 ? Math.ceil((part.first + i) * ratio) || 1 : Math.ceil((part.first + i) * ratio);
      counts[Math.max(0, Math.min(counts.length - 1, bin - first))] += part.counts[i];
    }
  }
  return { width, first, counts };
}

/** @param min the least value in both, and `max` the greatest */
export function mergeBins(a: Bins, b: Bins, min: number, max: number): Bins {
  return gather([a, b], min, max, widthFor(min, max, Math.max(a.width, b.width)));
}

/** Whether something from outside is the bins of `count` values. */
export function areBins(bins: unknown, count: number): boolean {
  const { width, first, counts } = (bins ?? {}) as Bins;
  return (
    Number.isFinite(width) &&
    width === kernel.binade(width) &&
    Number.isInteger(first) &&
    Array.isArray(counts) &&
    counts.length <= MOST_BINS &&
    counts.every((each) => Number.isInteger(each) && each >= 0) &&
    counts.reduce((sum, each) => sum + each, 0) === count
  );
}

const counters = /* @__PURE__ */ new Uint32Array(COPIES * MOST_BINS);

/** Counts a chunk's values in the engine's memory. */
export class BinCounter {
  /** The doubles that it needs. */
  static readonly ROOM = (COPIES * MOST_BINS) / 2;
  /** The counts up to the last change of grid. */
  private bins: Bins = { width: kernel.binade(0), first: 0, counts: [] };
  private last = Number.NaN;

  constructor(private readonly table: Block) {}

  /** Takes in up to BLOCK finite values. `min` and `max` are the extremes of these and all before. */
  add(x: Block, count: number, min: number, max: number): void {
    if (binOf(min, this.bins.width) !== this.bins.first || binOf(max, this.bins.width) !== this.last) {
      const width = widthFor(min, max, this.bins.width);
      this.bins = gather([this.finish()], min, max, width);
      this.last = binOf(max, width);
      fillBlock(this.table, 0, BinCounter.ROOM);
    }
    kernel.countInBins(this.table, x, count, 1 / this.bins.width, this.bins.first);
  }

  finish(): Bins {
    const { width, first, counts } = this.bins;
    readIndices(this.table, counters);
    const counted = (at: number): number =>
      counters[at] + counters[at + 1] + counters[at + 2] + counters[at + 3];
    return { width, first, counts: counts.map((count, i) => count + counted(COPIES * i)) };
  }
}

interface Extent {
  /** Of the finite values. */
  readonly count: number;
  readonly min: number;
  readonly max: number;
  readonly isWhole: boolean;
  /** How many values were -Infinity, and how many Infinity. */
  readonly below: number;
  readonly above: number;
}

const finite = (x: number): number => Math.max(-Number.MAX_VALUE, Math.min(x, Number.MAX_VALUE));

/** Whole numbers get bins of whole width, with edges halfway between them. */
export function histogramOf(bins: Bins, { count, min, max, isWhole, below, above }: Extent): Histogram {
  if (count === 0) return { breaks: [], mids: [], counts: [], density: [], below, above };
  let breaks: number[];
  let counts: number[];
  if (min === max) {
    const margin = isWhole && Math.abs(min) < 1e15 ? 0.5 : Math.max(0.5, Math.abs(min) / 1e6);
    [breaks, counts] = [[finite(min - margin), finite(max + margin)], [count]];
  } else {
    const hasHalves = isWhole && Math.max(-min, max) < 1e15;
    const wanted = Math.min(MOST_BINS, 4 + Math.ceil(1.5 * Math.sqrt(count)));
    const most = hasHalves && max - min < MOST_BINS ? MOST_BINS : wanted;
    const shown = gather([bins], min, max, widthFor(min, max, Math.max(bins.width, hasHalves ? 1 : 0), most));
    counts = [...shown.counts];
    const edge = (i: number): number => finite((shown.first + i - 1) * shown.width + (hasHalves ? 0.5 : 0));
    breaks = Array.from({ length: counts.length + 1 }, (_, i) => edge(i));
    if (breaks[1] === min && counts.length > 1) {
      breaks.shift();
      counts.splice(0, 2, counts[0] + counts[1]);
    }
  }
  const all = count + below + above;
  return {
    breaks,
    mids: counts.map((_, i) => breaks[i] / 2 + breaks[i + 1] / 2),
    counts,
    density: counts.map((each, i) => each / all / (breaks[i + 1] - breaks[i])),
    below,
    above,
  };
}
