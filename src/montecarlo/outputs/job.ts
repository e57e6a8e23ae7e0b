// A model's outputs are summarised in chunks, each of which depends only on the job, its key and the chunk's own index.
import * as math from '../../engine/math.js';
import { BLOCK, blockFrom } from '../../engine/memory.js';
import { columnMoments, type PackedMoments, RunningMoments } from '../../engine/moments.js';
import { withWorkspace } from '../../engine/workspace.js';
import type { Model } from '../../model/model.js';
import type { Rng } from '../../rng/rng.js';
import { areBins, mergeBins } from './bins.js';
import { Collector, type Digest } from './collector.js';
import { CALLER, type OutputSettings } from './options.js';
import { isWindow, mergeWindows, Target, thin, type Window } from './window.js';

/** What some chunks gave, as plain JSON: a digest for each output. */
export type Digests = readonly Digest[];

const LARGEST_CHUNK = 1 << 20;
/** A window that never needs more values than this is not thinned, so its quantile is the runs' own. */
const EXACT_WIDTH = 2048;
/** The same for whole numbers: for one window, and for all of a job's together. */
const EXACT_WHOLE_WIDTH = 1 << 18;
const EXACT_WHOLE_WIDTHS = 1 << 21;
/** A chunk's window spans 13 standard errors, and thinning it to this many values adds a fiftieth of one. */
const CHUNK_WIDTH = 256;
/** The doubles that a chunk's collectors may take. */
const MOST_ROOM = 1 << 25;

/** About 4 n^(2/3): a longer run has both more chunks to share out and less to send for each run. Streams depend on it. */
function chunkSizeFor(n: number): number {
  let size = BLOCK;
  while (size < LARGEST_CHUNK && size * size * size < 64 * n * n) size *= 2;
  return size;
}

/** Checked arguments of `simulate` on a model, ready to run. A batch is one chunk. */
export class OutputJob {
  readonly caller = CALLER;
  readonly chunks: number;
  readonly targets: readonly Target[];
  private readonly chunkSize: number;

  constructor(
    readonly model: Model,
    readonly settings: OutputSettings,
  ) {
    const { n, level, quantiles } = settings;
    this.chunkSize = Math.min(n, chunkSizeFor(n));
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
      const { source } = key.stream(chunk);
      const runs = model.compiled.open(workspace, count);
      const room = Collector.room(targets, count);
      const [memory, scratch] = [workspace.block(room * model.dimension), workspace.block()];
      const collectors = model.outputs.map(
        (_, j) => new Collector(targets, count, blockFrom(memory, j * room), scratch),
      );
      for (let done = 0; done < count; done += runs.width) {
        const size = Math.min(runs.width, count - done);
        runs.draw(source, size);
        for (let j = 0; j < collectors.length; j++) {
          const column = runs.column(j);
          for (let start = 0; start < size; start += BLOCK)
            collectors[j].add(blockFrom(column, start), Math.min(BLOCK, size - start));
        }
      }
      return collectors.map((collector) => this.thinned(collector.finish(), CHUNK_WIDTH, CHUNK_WIDTH, chunk));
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
        const moments = mergeMoments(a.moments, b.moments);
        const { min, max } = columnMoments(moments, 0);
        const merged: Digest = {
          moments,
          bins: mergeBins(a.bins, b.bins, min, max),
          isWhole: a.isWhole && b.isWhole,
          below: a.below + b.below,
          above: a.above + b.above,
          windows: this.targets.map((target, i) => mergeWindows(target, a.windows[i], b.windows[i], count)),
        };
        return this.thinned(merged, 2 * wanted, wanted, this.chunks + chunk);
      });
    });
  }

  /** Thins each window of more than `most` values to `wanted`, unless it can be kept exact. */
  private thinned(digest: Digest, most: number, wanted: number, turn: number): Digest {
    const { targets, model, settings } = this;
    const share = Math.min(EXACT_WHOLE_WIDTH, EXACT_WHOLE_WIDTHS / (model.dimension * targets.length));
    const exact = Math.max(EXACT_WIDTH, digest.isWhole ? share : 0);
    const needsThinning = (window: Window, i: number): boolean =>
      window.values.length > most && targets[i].width(settings.n) > exact;
    const windows = digest.windows.map((each, i) =>
      needsThinning(each, i) ? thin(each, wanted, turn) : each,
    );
    return { ...digest, windows };
  }
}
