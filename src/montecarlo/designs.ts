// A design places the points, and cuts them into independent units, from whose spread the error is judged. A unit
// is one point in plain sampling, and a whole replicate of the design otherwise. The sizes here fix the estimates.

import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import { BLOCK } from '../engine/memory.js';
import type { Workspace } from '../engine/workspace.js';
import type { Rng } from '../rng/rng.js';
import { invalid } from '../validation/arguments.js';
import type { Settings } from './options.js';
import { powerOfTwoUpTo, SOBOL_DIMENSIONS, SOBOL_POINTS, SobolNet, sobolDirections } from './sobol.js';
import type { Coordinates } from './supply.js';
import type { Tally } from './tally.js';
import { FEWEST_EVALUATIONS, reserveFor, type Schedule, scheduleFor } from './vegas/schedule.js';

/** Evaluations in a chunk, for a model of one step. */
const CHUNK = 65_536;
const FEWEST_REPLICATES = 32;
const FEWEST_SOBOL_REPLICATES = 8;
const FEWEST_VEGAS_REPLICATES = 6;
/** With a tolerance, a stratified replicate stays this small, so that the run can stop early. */
const STOPPABLE_REPLICATE = 8192;

/** What a design works with during one chunk. */
export interface ChunkContext {
  readonly workspace: Workspace;
  readonly key: Rng;
  /** The chunk's own stream. */
  readonly rng: Rng;
  /** Gives the step that evaluates a block of points. */
  open(coordinates?: Coordinates): (count: number) => void;
  /** Of the columns that `open` has linked. */
  tally(nextMark?: (count: number) => number): Tally;
}

export interface Design {
  readonly chunks: number;
  /** The points behind each row that the first tally has counted. */
  readonly pointsPerRow: number;
  /** How many tallies a chunk gives. With more than one, each is a single unit that grows from chunk to chunk. */
  readonly tallies: number;
  readonly units: number;
  /** For a design whose points go through a map, how that is trained. */
  readonly training?: Schedule;
  pointsIn(chunks: number): number;
  /** Whether the points of that many chunks make a sound estimate. */
  canStopAt(chunks: number): boolean;
  run(chunk: number, context: ChunkContext): Tally[];
}

interface Sizes {
  readonly points: number;
  readonly block: number;
  readonly chunk: number;
  readonly dimensions: number;
}

/** Where a trace looks at independent units: every quarter more. */
const nextQuarter = (count: number): number => Math.ceil(1.25 * count) || 1;

/** The largest divisor of `whole` from two thirds of `most` up to it, or else `most`. */
function divisorNear(whole: number, most: number): number {
  for (let size = most; 3 * size >= 2 * most; size--) if (whole % size === 0) return size;
  return most;
}

function ofUnits(
  units: number,
  unitSize: number,
  sizes: Sizes,
  run: (units: number, context: ChunkContext) => Tally,
): Design {
  const perChunk = Math.max(1, Math.floor(sizes.chunk / unitSize));
  return {
    chunks: Math.ceil(units / perChunk),
    pointsPerRow: unitSize,
    tallies: 1,
    units,
    pointsIn: (chunks) => Math.min(units, chunks * perChunk) * unitSize,
    canStopAt: (chunks) => chunks * perChunk >= FEWEST_REPLICATES,
    run: (chunk, context) => [run(Math.min(perChunk, units - chunk * perChunk), context)],
  };
}

function plain(sizes: Sizes): Design {
  return ofUnits(sizes.points, 1, sizes, (points, context) => {
    const evaluate = context.open();
    const tally = context.tally(nextQuarter);
    for (let done = 0; done < points; done += sizes.block) {
      const count = Math.min(sizes.block, points - done);
      evaluate(count);
      tally.add(count);
    }
    return tally;
  });
}

/** Where a block of points lies in its replicate, and which of their coordinates comes next. */
interface Place {
  index: number;
  dimension: number;
}

function replicated(
  size: number,
  sizes: Sizes,
  coordinatesAt: (place: Place, rng: Rng) => Coordinates,
): Design {
  return ofUnits(Math.floor(sizes.points / size), size, sizes, (replicates, context) => {
    const place = { index: 0, dimension: 0 };
    const evaluate = context.open(coordinatesAt(place, context.rng));
    const [means, within] = [context.tally(nextQuarter), context.tally()];
    for (let r = 0; r < replicates; r++) {
      for (place.index = 0; place.index < size; place.index += sizes.block) {
        const count = Math.min(sizes.block, size - place.index);
        place.dimension = 0;
        evaluate(count);
        within.add(count);
      }
      means.addUnit(within);
    }
    return means;
  });
}

/** McKay, Beckman and Conover (1979). A replicate is one block. */
function latin(sizes: Sizes): Design {
  const size = divisorNear(sizes.points, Math.min(sizes.block, Math.floor(sizes.points / FEWEST_REPLICATES)));
  return replicated(
    size,
    sizes,
    (_, { source }) =>
      (out, count) =>
        kernel.latinUniforms(source.handle(), out, count),
  );
}

/** A grid with one point in each cell. Where the axes cannot have equally many parts, the first get more. */
function stratified(sizes: Sizes, largest: number): Design {
  const parts = new Array<number>(sizes.dimensions);
  const strides = new Array<number>(sizes.dimensions);
  const most = Math.min(largest, Math.floor(sizes.points / FEWEST_REPLICATES));
  let cells = 1;
  for (let d = sizes.dimensions - 1; d >= 0; d--) {
    const root = Math.floor(math.pow(most / cells, 1 / (d + 1)) + 1e-9);
    parts[d] = divisorNear(sizes.points / cells, root);
    strides[d] = cells;
    cells *= parts[d];
  }
  return replicated(cells, sizes, (place, { source }) => (out, count) => {
    const d = place.dimension++;
    kernel.stratifiedUniforms(source.handle(), out, count, place.index, strides[d], parts[d]);
  });
}

/** From `fewest` to under twice as many scramblings of a power of 2 of points. Replicate r is scrambled by child r of the key. */
function sobol(sizes: Sizes, isStoppable: boolean, fewest = FEWEST_SOBOL_REPLICATES): Design {
  const size = powerOfTwoUpTo(sizes.points / fewest);
  const replicates = isStoppable ? fewest : Math.floor(sizes.points / size);
  const block = Math.min(sizes.block, size);
  const segment = Math.min(size, Math.max(block, sizes.chunk / FEWEST_SOBOL_REPLICATES));
  const directions = sobolDirections(sizes.dimensions);
  return {
    chunks: size / segment,
    pointsPerRow: replicates,
    tallies: replicates,
    units: replicates,
    pointsIn: (chunks) => chunks * segment * replicates,
    canStopAt: (chunks) => chunks === powerOfTwoUpTo(chunks),
    run(chunk, context) {
      const net = new SobolNet(context.workspace, directions);
      const place = { index: 0, dimension: 0 };
      const evaluate = context.open((out, count) => net.fill(out, place.dimension++, place.index, count));
      const end = (chunk + 1) * segment;
      return Array.from({ length: replicates }, (_, r) => {
        const tally = context.tally((count) => 2 * count || 1);
        net.scramble(context.key.stream(r).source, end);
        for (place.index = end - segment; place.index < end; place.index += block) {
          place.dimension = 0;
          evaluate(block);
          tally.add(block);
        }
        return tally;
      });
    },
  };
}

/** Sobol points, with the evaluations that they leave spent on training. A run that may stop early keeps 8 replicates. */
function vegas(sizes: Sizes, isStoppable: boolean): Design {
  const { points: n, dimensions } = sizes;
  const fewest = isStoppable ? FEWEST_SOBOL_REPLICATES : FEWEST_VEGAS_REPLICATES;
  const design = sobol({ ...sizes, points: n - reserveFor(n, isStoppable) }, isStoppable, fewest);
  return { ...design, training: scheduleFor(n, isStoppable, n - design.pointsIn(design.chunks), dimensions) };
}

/**
 * @param dimensions how many uniforms make a point
 * @param steps how many times a model draws for each point; chunks shrink with it, to stay short
 */
export function chooseDesign(caller: string, settings: Settings, dimensions: number, steps: number): Design {
  const { n, method, antithetic, tolerance } = settings;
  const each = antithetic ? 2 : 1;
  const chunk = Math.max(BLOCK, powerOfTwoUpTo(CHUNK / steps)) / each;
  const sizes = { points: Math.floor(n / each), block: BLOCK / each, chunk, dimensions };
  if (method === 'plain') return plain(sizes);
  if (method === 'vegas' && antithetic) {
    throw new TypeError(
      `${caller}: method 'vegas' takes no antithetic pairs: its Sobol points are balanced already. Leave out antithetic.`,
    );
  }
  if (method === 'vegas' && n < FEWEST_EVALUATIONS) {
    const allowed = `at least ${FEWEST_EVALUATIONS} with method 'vegas', which trains on a part of them`;
    throw invalid(RangeError, caller, 'n', allowed, n);
  }
  if (sizes.points < 2 * FEWEST_REPLICATES) {
    const allowed = `at least ${2 * FEWEST_REPLICATES * each} with method '${method}', whose error is judged from replicates`;
    throw invalid(RangeError, caller, 'n', allowed, n);
  }
  if (method === 'latin') return latin(sizes);
  if (method === 'stratified')
    return stratified(sizes, tolerance ? Math.min(chunk, STOPPABLE_REPLICATE) : chunk);
  if (dimensions > SOBOL_DIMENSIONS) {
    throw new RangeError(
      `${caller}: method '${method}' has ${SOBOL_DIMENSIONS} dimensions, and a point here takes ${dimensions}. Use 'latin'.`,
    );
  }
  const most = FEWEST_SOBOL_REPLICATES * SOBOL_POINTS;
  if (n > most) throw invalid(RangeError, caller, 'n', `at most ${most} with method '${method}'`, n);
  return (method === 'vegas' ? vegas : sobol)(sizes, tolerance !== undefined);
}
