import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block } from '../engine/memory.js';
import { NO_STREAM, type Source } from '../engine/source.js';
import { resident } from '../engine/tables.js';
import { type Workspace, withWorkspace } from '../engine/workspace.js';
import type { Rng } from '../rng/rng.js';
import { allocateRows, copyRows, interleave } from '../rng/rows.js';
import {
  type Constraint,
  checkBoolean,
  checkNoMoreOptions,
  checkNumber,
  checkOptions,
  type Ignored,
  invalid,
} from '../validation/arguments.js';
import { INSPECT, type Inspection, inspected } from '../validation/inspect.js';
import { readRng, type SeedOptions, takeKey } from './options.js';
import { SOBOL_TABLE } from './sobol-table.js';

export const SOBOL_DIMENSIONS = 1111;
const BITS = 32;
export const SOBOL_POINTS = 4294967296;

export const powerOfTwoUpTo = (x: number): number => (x < 2 ? 1 : 2 * powerOfTwoUpTo(x / 2));

const DIMENSIONS: Constraint = {
  allowed: `a whole number from 1 to ${SOBOL_DIMENSIONS}`,
  holds: (d) => Number.isInteger(d) && d >= 1 && d <= SOBOL_DIMENSIONS,
};

/** 32 direction numbers for each dimension, by Sobol's recurrence, as the engine takes a table. */
export function sobolDirections(dimensions: number): Float64Array {
  const directions = new Uint32Array(BITS * dimensions);
  SOBOL_TABLE.split(' ', dimensions).forEach((row, d) => {
    const own = directions.subarray(BITS * d, BITS * (d + 1));
    const polynomial = Number(BigInt(`0x${row}`) & 0xffffn);
    const degree = 31 - Math.clz32(polynomial);
    let packed = BigInt(`0x${row}`) >> 16n;
    for (let j = 0; j < BITS; j++) {
      if (j < degree || degree === 0) {
        own[j] = (2 * Number(BigInt.asUintN(j, packed)) + 1) << (31 - j);
        packed >>= BigInt(j);
        continue;
      }
      own[j] = own[j - degree] >>> degree;
      for (let back = 1; back <= degree; back++)
        if ((polynomial >> (degree - back)) & 1) own[j] ^= own[j - back];
    }
  });
  return new Float64Array(directions.buffer);
}

/** One scrambling of the sequence at a time, in the engine's memory. */
export class SobolNet {
  private readonly tables: Block;
  private readonly dimensions: number;

  constructor(
    workspace: Workspace,
    private readonly directions: Float64Array,
  ) {
    this.dimensions = (2 * directions.length) / BITS;
    this.tables = workspace.block((1 + 2 * BITS) * this.dimensions);
  }

  /** Readies the points below `end`. Without a source, they are not scrambled. */
  scramble(source: Source | undefined, end: number): void {
    const bits = 32 - Math.clz32(Math.max(end, BLOCK) - 1);
    kernel.scrambleSobol(
      source?.handle() ?? NO_STREAM,
      this.tables,
      resident(this.directions),
      this.dimensions,
      bits,
    );
  }

  /** `count` is a power of 2 that divides `index`. */
  fill(out: Block, dimension: number, index: number, count: number): void {
    kernel.sobolBlock(out, this.tables, dimension, index, count);
  }
}

/** The options of {@link sobol}. */
export interface SobolOptions extends SeedOptions {
  /** How many coordinates a point has, from 1 to 1,111. */
  readonly dimensions: number;
  /** Default true. */
  readonly scramble?: boolean;
}

/** A Sobol sequence. Each call of `sample` goes on from the last. */
export class Sobol {
  /** How many coordinates a point has. */
  readonly dimensions: number;
  private readonly directions: Float64Array;
  private index = 0;

  /** @internal */
  constructor(
    dimensions: number,
    private readonly key: Rng | undefined,
  ) {
    this.dimensions = dimensions;
    this.directions = sobolDirections(dimensions);
  }

  /** The next `n` points, inside (0, 1), as rows one after another. They are most even in powers of 2. */
  sample(n: number, extra?: Ignored): Float64Array {
    checkNoMoreOptions('sobol.sample', extra, 'Options go to sobol.');
    const out = allocateRows('sobol.sample', n, this.dimensions);
    if (this.index + n > SOBOL_POINTS) {
      throw invalid(
        RangeError,
        'sobol.sample',
        'n',
        `at most the ${SOBOL_POINTS - this.index} points left`,
        n,
      );
    }
    withWorkspace((workspace) => {
      const net = new SobolNet(workspace, this.directions);
      net.scramble(this.key?.stream(0).source, this.index + n);
      const [whole, ...columns] = workspace.columns(1 + this.dimensions);
      const step = (count: number): void => {
        for (let done = 0; done < count; ) {
          const skipped = this.index % BLOCK;
          const taken = Math.min(count - done, BLOCK - skipped);
          columns.forEach((column, d) => {
            net.fill(whole, d, this.index - skipped, BLOCK);
            kernel.copyValues(column, done, whole, skipped, taken);
          });
          this.index += taken;
          done += taken;
        }
      };
      copyRows(interleave(workspace, columns, step), this.dimensions, out);
    });
    return out;
  }

  /** @internal */
  [INSPECT](...how: Inspection): string | object {
    const fields = { dimensions: this.dimensions, scramble: this.key !== undefined };
    return inspected('Sobol ', fields, '', how);
  }
}

/**
 * Scrambled Sobol points (Joe and Kuo, 2008; Matoušek, 1998), in up to 1,111 dimensions.
 *
 * @example
 * sobol({ dimensions: 2, seed: 1 }).sample(1024);
 */
export function sobol(options: SobolOptions, extra?: Ignored): Sobol {
  checkOptions('sobol', options, ['dimensions', 'seed', 'rng', 'scramble'], extra);
  const dimensions = checkNumber('sobol', 'dimensions', options.dimensions, DIMENSIONS);
  const isScrambled = checkBoolean('sobol', 'scramble', options.scramble ?? true);
  return new Sobol(dimensions, isScrambled ? takeKey(readRng('sobol', options)) : undefined);
}
