// A model's outputs are summarised in chunks, each of which depends only on the job, its key and the chunk's own index.

import * as math from '../../engine/math.js';
import { BLOCK, type Block, blockFrom } from '../../engine/memory.js';
import { type PackedMoments, RunningMoments } from '../../engine/moments.js';
import { withWorkspace } from '../../engine/workspace.js';
import type { Model } from '../../model/model.js';
import type { Rng } from '../../rng/rng.js';
import { areBins, type Fences, fencesOf, mergeBins, NO_FENCES } from './bins.js';
import { forEachBlock } from './blocks.js';
import { Collector, type Digest } from './collector.js';
import { CALLER, type OutputSettings } from './options.js';
import { isWindow, mergeWindows, plain, Target, thin } from './window.js';

/** What some chunks gave, as plain JSON: a digest for each output. */
export type Digests = readonly Digest[];

const SMALLEST_CHUNK = 64;
const USUAL_CHUNK = 1 << 17;
const LARGEST_CHUNK = 1 << 20;
/** In numbers computed. */
const LEAST_WORK = 1 << 23;
const MOST_WORK = 1 << 26;
/**
 * A window that never needs more values than this is not thinned, so its quantile is the runs' own: the limit for one
 * window, and for all of a job's together.
 */
const EXACT = { each: 2048, all: 1 << 19 };
const EXACT_WHOLE = { each: 1 << 18, all: 1 << 21 };
/** A chunk's window spans 13 standard errors, and thinning it to this many values adds a fiftieth of one. */
const CHUNK_WIDTH = 256;
/** The doubles that a chunk's collectors may take. */
const MOST_ROOM = 1 << 25;

/** With fewer runs than this, a histogram covers them all. */
const FEWEST_FENCED = 8 * BLOCK;

/**
 * About 4 n^(2/3), so that a longer run has both more chunks to share out and less to send for each run; but enough
 * work to pay for a chunk, and not so much that progress waits. Seeded results depend on it.
 */
function chunkSizeFor(n: number, cost: number): number {
  const isShort = (size: number): boolean =>
    size * size * size < 64 * n * n || (size < USUAL_CHUNK && size * cost < LEAST_WORK);
  let size = SMALLEST_CHUNK;
  while (size < LARGEST_CHUNK && size * cost < MOST_WORK && isShort(size)) size *= 2;
  return size;
}

/** Checked arguments of `simulate` on a model, ready to run. A batch is one chunk. */
export class OutputJob {
  readonly caller = CALLER;
  readonly chunks: number;
  readonly targets: readonly Target[];
  private readonly chunkSize: number;
  private pilot: { readonly of: string; readonly fences: readonly Fences[] } | undefined;

  constructor(
    readonly model: Model,
    readonly settings: OutputSettings,
  ) {
    const { n, level, quantiles } = settings;
    this.chunkSize = Math.min(n, chunkSizeFor(n, model.compiled.cost));
    this.chunks = Math.ceil(n / this.chunkSize);
    this.targets = quantiles.map((p) => new Target(p, -math.qnorm((1 - level) / 2)));
    const most = Math.floor(MOST_ROOM / Collector.room(this.targets, this.chunkSize));
    if (model.dimension > most) {
      throw new RangeError(
        `${CALLER}: at this n and with ${quantiles.length} quantiles, a model may have ${most} outputs; this one has ${model.dimension}. Name those you want in the model's outputs, or ask for fewer quantiles.`,
      );
    }
  }

  /** The runs in the first `chunks` chunks. */
  evaluationsIn(chunks: number): number {
    return Math.min(this.settings.n, chunks * this.chunkSize);
  }

  startsBatch(chunk: number): boolean {
    return Number.isInteger(chunk) && chunk >= 0 && chunk < this.chunks;
  }

  /** Where `batches` batches from `chunk` end. */
  chunkAfter(chunk: number, batches: number): number {
    return Math.min(chunk + batches, this.chunks);
  }

  /** Whether something from outside has the shape and the count of the digests of these chunks. */
  isSummaryOf(summary: unknown, from: number, to: number): boolean {
    const count = this.evaluationsIn(to) - this.evaluationsIn(from);
    const fits = (digest: unknown): boolean => {
      const { moments, bins, isWhole, below, above, windows } = (digest ?? {}) as Digest;
      return (
        Array.isArray(moments) &&
        moments.length === 5 &&
        [...moments, below, above].every(Number.isFinite) &&
        moments[0] + below + above === count &&
        moments[3] <= moments[4] &&
        areBins(bins, moments[0]) &&
        typeof isWhole === 'boolean' &&
        Array.isArray(windows) &&
        windows.length === this.targets.length &&
        windows.every((window) => isWindow(window, count))
      );
    };
    return Array.isArray(summary) && summary.length === this.model.dimension && summary.every(fits);
  }

  runBatch(key: Rng, chunk: number): Digests {
    const { model, targets } = this;
    const count = this.evaluationsIn(chunk + 1) - this.evaluationsIn(chunk);
    return withWorkspace((workspace) => {
      workspace.valuesAhead = this.settings.n - this.evaluationsIn(chunk);
      const room = Collector.room(targets, count);
      const [memory, scratch] = [workspace.block(room * model.dimension), workspace.block()];
      const name = `${key.algorithm} ${key.seed}`;
      const fencesFrom = (x: Block, size: number): Fences =>
        this.settings.n < FEWEST_FENCED ? NO_FENCES : fencesOf(x, size, scratch);
      // The first block of the first chunk places the fences, so the others make it again, once for each key.
      const fences = chunk > 0 && this.pilot?.of === name ? [...this.pilot.fences] : [];
      if (chunk > 0 && fences.length === 0) {
        const place = (_: number, x: Block, size: number): number => fences.push(fencesFrom(x, size));
        withWorkspace((own) =>
          forEachBlock(model, own, key.stream(0).source, Math.min(BLOCK, this.chunkSize), place),
        );
      }
      const collectors: Collector[] = [];
      forEachBlock(model, workspace, key.stream(chunk).source, count, (j, x, size) => {
        if (j === collectors.length) {
          fences[j] ??= fencesFrom(x, size);
          collectors.push(new Collector(targets, count, fences[j], blockFrom(memory, j * room), scratch));
        }
        collectors[j].add(x, size);
      });
      this.pilot = { of: name, fences };
      return collectors.map((collector) =>
        collector.finish((draft, target, isWhole) =>
          draft.values.length > CHUNK_WIDTH && !this.staysExact(target, isWhole)
            ? thin(draft, CHUNK_WIDTH, chunk)
            : plain(draft),
        ),
      );
    });
  }

  /** Adds a chunk's digests to those of all the chunks before it. */
  merge(total: Digests, added: Digests, chunk: number): Digests {
    const count = this.evaluationsIn(chunk + 1);
    // The more often the total is thinned, the less each time may add to its error.
    const wanted = Math.max(2 * CHUNK_WIDTH, 64 * Math.ceil(Math.sqrt(Math.sqrt(this.chunks))));
    return withWorkspace((workspace) => {
      const running = new RunningMoments(workspace, { width: 1, isJoint: false });
      const mergeMoments = (a: PackedMoments, b: PackedMoments): PackedMoments => {
        if (a[0] === 0 || b[0] === 0) return a[0] === 0 ? b : a;
        running.write(a);
        running.merge(b);
        return running.read();
      };
      return total.map((a, j) => {
        const b = added[j];
        const isWhole = a.isWhole && b.isWhole;
        const windows = this.targets.map((target, i) => {
          const draft = mergeWindows(target, a.windows[i], b.windows[i], count);
          return draft.values.length > 2 * wanted && !this.staysExact(target, isWhole)
            ? thin(draft, wanted, this.chunks + chunk)
            : plain(draft);
        });
        const [moments, bins] = [mergeMoments(a.moments, b.moments), mergeBins(a.bins, b.bins)];
        return { moments, bins, isWhole, below: a.below + b.below, above: a.above + b.above, windows };
      });
    });
  }

  /** Whether there is room for every value of a window, to the end of the run. */
  private staysExact(target: Target, isWhole: boolean): boolean {
    const { each, all } = isWhole ? EXACT_WHOLE : EXACT;
    return (
      target.width(this.settings.n) <= Math.min(each, all / (this.model.dimension * this.targets.length))
    );
  }
}
