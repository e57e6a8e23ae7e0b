// The values at a few ranks. A copy of a long array costs more than the selection, so that is only read: a sample
// brackets each rank, and one pass keeps what falls in the brackets (Floyd and Rivest, 1975).
import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block, valueAt, view } from '../engine/memory.js';
import { writeBlock, writeIndices } from '../engine/transfer.js';
import { type Workspace, withWorkspace } from '../engine/workspace.js';
import { LONGEST_IN_ENGINE, sort, withRanks } from './selection.js';

/** A shorter array is quicker to copy. */
const SHORTEST_BRACKETED = 1 << 19;
/** Each bracket reads all the values again. */
const MOST_BRACKETS = 12;
/** How far a bracket reaches, in the largest standard error of a rank in the sample. */
const REACH = 4;
const GOLDEN_RATIO = 0.6180339887498949;

/** Ranks from `first` to `last` of the sample. */
interface Span {
  readonly first: number;
  last: number;
}

function selectIn(workspace: Workspace, block: Block, count: number, ranks: readonly number[]): number[] {
  const list = workspace.block(ranks.length);
  writeIndices(list, Uint32Array.from(ranks).sort());
  kernel.selectValues(block, count, list, ranks.length);
  return ranks.map((rank) => valueAt(block, rank));
}

function spansOf(ranks: readonly number[], length: number, size: number): Span[] {
  const spans: Span[] = [];
  const reach = Math.ceil((REACH * Math.sqrt(size)) / 2);
  for (const rank of Float64Array.from(ranks).sort()) {
    const [centre, latest] = [Math.floor((rank / length) * size), spans.at(-1)];
    if (latest && centre - reach <= latest.last) latest.last = centre + reach;
    else spans.push({ first: centre - reach, last: centre + reach });
  }
  return spans;
}

/** Undefined if there is a NaN, if there would be too many brackets, or if the sample misled. */
function bracketed(
  workspace: Workspace,
  values: Float64Array,
  ranks: readonly number[],
): number[] | undefined {
  const { length } = values;
  const size = Math.ceil(16 * Math.sqrt(length));
  const spans = spansOf(ranks, length, size);
  const rooms = spans.map(({ first, last }) => Math.ceil((1.5 * (last - first) * length) / size));
  if (spans.length > MOST_BRACKETS || rooms.reduce((a, b) => a + b, 0) > 4 * LONGEST_IN_ENGINE)
    return undefined;
  const sample = new Float64Array(size);
  for (let i = 0; i < size; i++) sample[i] = values[Math.floor(((i * GOLDEN_RATIO) % 1) * length)];
  if (sample.includes(Number.NaN)) return undefined;
  sort(sample);
  const brackets = spans.map(({ first, last }, k) => {
    const ends = workspace.block(6);
    writeBlock(ends, [sample[first] ?? -Infinity, sample[last] ?? Infinity, 0, 0, 0, 0]);
    return { ends, room: rooms[k], inside: workspace.block(rooms[k] + BLOCK), kept: 0 };
  });
  const block = workspace.block();
  for (let start = 0; start < length; start += BLOCK) {
    const count = Math.min(BLOCK, length - start);
    writeBlock(block, values.subarray(start, start + count));
    if (kernel.findNaN(block, count) >= 0) return undefined;
    for (const own of brackets) {
      own.kept = kernel.keepBetween(own.inside, own.kept, block, count, own.ends);
      if (own.kept > own.room) return undefined;
    }
  }
  const found = new Map<number, number>();
  for (const { ends, inside, kept } of brackets) {
    const [low, high, belowLow, upToLow, belowHigh, upToHigh] = view(ends, 6);
    const between = ranks.filter((rank) => rank >= upToLow && rank < belowHigh);
    const selected = selectIn(
      workspace,
      inside,
      kept,
      between.map((rank) => rank - upToLow),
    );
    for (const rank of ranks)
      if (rank >= belowLow && rank < upToHigh) found.set(rank, rank < upToLow ? low : high);
    for (const [k, rank] of between.entries()) found.set(rank, selected[k]);
  }
  return ranks.every((rank) => found.has(rank)) ? ranks.map((rank) => found.get(rank) as number) : undefined;
}

/** What a sort would put at `ranks`, counted from 0; undefined if a value is NaN. The values stay as they are. */
export function orderStatistics(values: Float64Array, ranks: readonly number[]): number[] | undefined {
  const { length } = values;
  return withWorkspace((workspace) => {
    const found = length >= SHORTEST_BRACKETED ? bracketed(workspace, values, ranks) : undefined;
    if (found) return found;
    if (length > LONGEST_IN_ENGINE) {
      const ordered = values.includes(Number.NaN) ? undefined : withRanks(values, ranks);
      return ordered && ranks.map((rank) => ordered[rank]);
    }
    const block = workspace.block(length);
    writeBlock(block, values);
    return kernel.findNaN(block, length) < 0 ? selectIn(workspace, block, length, ranks) : undefined;
  });
}
