// A histogram that needs no range in advance. Its bins have a power of two as their width and their edges at its
// multiples, so a wider one is made of whole narrower ones, and any two merge exactly.
import * as kernel from '../../engine/kernels.js';
import { type Block, view } from '../../engine/memory.js';
import { fillBlock, readIndices } from '../../engine/transfer.js';

/** Bin k holds the values above (k - 1) * width and up to k * width. `counts` starts at bin `first`. */
export interface Bins {
  readonly width: number;
  readonly first: number;
  /** The extremes of the values, after those beyond a fence were moved to it. Both 0 if there are none. */
  readonly min: number;
  readonly max: number;
  readonly counts: readonly number[];
}

/** Values counted in bins. */
export interface Histogram {
  /** One more than the bins. As in R, a bin holds its upper edge, and the first its lower one too. */
  readonly breaks: number[];
  /** The middle of each bin. */
  readonly mids: number[];
  /** How many values are in each bin. */
  readonly counts: number[];
  /** Each count over its width and the number of all the values, those outside included. */
  readonly density: number[];
  /** How many values were below the first bin. */
  readonly below: number;
  /** How many values were above the last bin. */
  readonly above: number;
}

/** The least and the greatest value that a histogram shows. */
export type Fences = readonly [low: number, high: number];
export const NO_FENCES: Fences = [-Infinity, Infinity];

/** Fences lie this many times the width of the bulk beyond it: 16 sd from a normal's mean. */
const FENCE_WIDTHS = 3;
const FEWEST_DISTINCT = 32;
const MOST_BINS = 100;
/** The counters of one bin, in assembly/summaries.ts. */
const COPIES = 4;
/** 2^-50. Bins are at least this share of the values' size, so that their numbers are exact. */
const FINEST = 8.881784197001252e-16;

const binOf = (x: number, width: number): number => Math.ceil(x * (1 / width)) + 0;

/**
 * Fences keep a heavy tail from squeezing all else into one bin. The bulk is the middle 98% of a sample's distinct
 * values, so a point mass does not narrow it.
 */
export function fencesOf(x: Block, count: number, scratch: Block): Fences {
  kernel.copyBlock(scratch, x, count);
  kernel.sortPlaces(scratch, count, 0, count);
  const values = view(scratch, count);
  let distinct = 0;
  for (let i = 0; i < count; i++) {
    const isNew = Number.isFinite(values[i]) && (distinct === 0 || values[i] !== values[distinct - 1]);
    if (isNew) values[distinct++] = values[i];
  }
  if (distinct < FEWEST_DISTINCT) return NO_FENCES;
  const outside = Math.ceil(distinct / 100);
  const [low, high] = [values[outside], values[distinct - 1 - outside]];
  return [low - FENCE_WIDTHS * (high - low), high + FENCE_WIDTHS * (high - low)];
}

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
      const bin = Math.ceil((part.first + i) * ratio) || Number(part.first + i > 0);
      counts[Math.max(0, Math.min(counts.length - 1, bin - first))] += part.counts[i];
    }
  }
  return { width, first, min: min + 0, max: max + 0, counts };
}

export function mergeBins(a: Bins, b: Bins): Bins {
  if (a.counts.length === 0 || b.counts.length === 0) return a.counts.length === 0 ? b : a;
  const [min, max] = [Math.min(a.min, b.min), Math.max(a.max, b.max)];
  return gather([a, b], min, max, widthFor(min, max, Math.max(a.width, b.width)));
}

/** Whether something from outside is the bins of `count` values. */
export function areBins(bins: unknown, count: number): boolean {
  const { width, first, min, max, counts } = (bins ?? {}) as Bins;
  return (
    [width, min, max].every(Number.isFinite) &&
    width === kernel.binade(width) &&
    first === binOf(min, width) &&
    Array.isArray(counts) &&
    counts.length === (count > 0 ? binOf(max, width) - first + 1 : 0) &&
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
  private bins: Bins = { width: kernel.binade(0), first: 0, min: 0, max: 0, counts: [] };
  private min = Number.NaN;
  private max = Number.NaN;

  constructor(
    private readonly table: Block,
    private readonly fences: Fences,
    private readonly scratch: Block,
  ) {}

  /** Takes in up to BLOCK finite values. `least` and `greatest` are the extremes of these and all before. */
  add(x: Block, count: number, least: number, greatest: number): void {
    const min = Math.min(Math.max(least, this.fences[0]), this.fences[1]);
    const max = Math.min(Math.max(greatest, this.fences[0]), this.fences[1]);
    if (min !== this.min || max !== this.max) this.extend(min, max);
    const isInside = min === least && max === greatest;
    if (!isInside) kernel.clampBlock(this.scratch, x, count, min, max);
    kernel.countInBins(this.table, isInside ? x : this.scratch, count, 1 / this.bins.width, this.bins.first);
  }

  finish(): Bins {
    const { width, first, counts } = this.bins;
    if (counts.length === 0) return this.bins;
    readIndices(this.table, counters);
    const counted = (at: number): number =>
      counters[at] + counters[at + 1] + counters[at + 2] + counters[at + 3];
    const [min, max] = [this.min + 0, this.max + 0];
    return { width, first, min, max, counts: counts.map((count, i) => count + counted(COPIES * i)) };
  }

  private extend(min: number, max: number): void {
    const { width, first, counts } = this.bins;
    if (
      counts.length === 0 ||
      binOf(min, width) !== first ||
      binOf(max, width) !== first + counts.length - 1
    ) {
      this.bins = gather([this.finish()], min, max, widthFor(min, max, width));
      fillBlock(this.table, 0, BinCounter.ROOM);
    }
    [this.min, this.max] = [min, max];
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

type Bars = Pick<Histogram, 'breaks' | 'counts' | 'below' | 'above'>;

/** Whole numbers get bins of whole width, with edges halfway between them. */
function barsOf(bins: Bins, extent: Extent): Bars {
  const { count, isWhole } = extent;
  const { min, max } = bins;
  let { below, above } = extent;
  const hasHalves = isWhole && Math.max(-min, max) < 1e15;
  if (count === 0) return { breaks: [], counts: [], below, above };
  if (extent.min === extent.max) {
    const margin = hasHalves ? 0.5 : Math.max(0.5, Math.abs(min) / 1e6);
    return { breaks: [finite(min - margin), finite(max + margin)], counts: [count], below, above };
  }
  const wanted = Math.min(MOST_BINS, 4 + Math.ceil(1.5 * Math.sqrt(count)));
  const most = hasHalves && max - min < MOST_BINS ? MOST_BINS : wanted;
  const width = widthFor(min, max, Math.max(bins.width, hasHalves ? 1 : 0), most);
  const shown = gather([bins], min, max, width);
  const counts = [...shown.counts];
  let { first } = shown;
  // The bin of a fence also holds all that is beyond it.
  if (extent.max > max) above += counts.pop() ?? 0;
  if (extent.min < min) [below, first] = [below + (counts.shift() ?? 0), first + 1];
  else if (!hasHalves && first * width === min && counts.length > 1) {
    counts.splice(0, 2, counts[0] + counts[1]);
    first++;
  }
  const edge = (i: number): number => finite((first + i - 1) * width + (hasHalves ? 0.5 : 0));
  return { breaks: [edge(0), ...counts.map((_, i) => edge(i + 1))], counts, below, above };
}

export function histogramOf(bins: Bins, extent: Extent): Histogram {
  const { breaks, counts, below, above } = barsOf(bins, extent);
  const all = extent.count + extent.below + extent.above;
  return {
    breaks,
    mids: counts.map((_, i) => breaks[i] / 2 + breaks[i + 1] / 2),
    counts,
    density: counts.map((each, i) => finite(each / all / (breaks[i + 1] - breaks[i]))),
    below,
    above,
  };
}
