import * as kernel from '../engine/kernels.js';
import { allocate, BLOCK, type Block } from '../engine/memory.js';
import { BlockReader, readIndices, writeIndices } from '../engine/transfer.js';

/** What all R streams share in the engine's memory. No user's code runs while the blocks are in use. */
export class Seat {
  readonly out = allocate(BLOCK);
  readonly scratch = allocate(BLOCK);
  /** The two coefficients of each draw. */
  readonly a = allocate(BLOCK);
  readonly b = allocate(BLOCK);
  readonly reader = new BlockReader(this.out);
  private readonly state = kernel.rSeat();
  private occupant: Uint32Array | undefined = undefined;

  /** Puts a state where the kernels work, after saving the one that was there. */
  take(state: Uint32Array): void {
    if (state === this.occupant) return;
    if (this.occupant) readIndices(this.state, this.occupant);
    writeIndices(this.state, state);
    this.occupant = state;
  }
}

let seat: Seat | undefined;

/** One seeded stream. Its state lies in an ordinary array while another stream has the seat. */
export class Stream {
  private readonly state = new Uint32Array(kernel.rSeatBytes() >> 2);

  constructor(
    seed: number,
    isKnuth: boolean,
    private readonly isBoxMuller: boolean,
  ) {
    this.sit();
    kernel.rSeed(seed, isKnuth);
  }

  /** Makes this the stream that the kernels draw from. */
  sit(): Seat {
    seat ??= new Seat();
    seat.take(this.state);
    return seat;
  }

  normals(out: Block, count: number): void {
    if (this.isBoxMuller) kernel.rNormalsByBoxMuller(out, count);
    else kernel.rNormalsByInversion(out, count);
  }

  /** `size` values, which `fill` writes a block at a time. */
  collect(size: number, fill: (seat: Seat, count: number, done: number) => void): Float64Array {
    const values = new Float64Array(size);
    const taken = this.sit();
    for (let done = 0; done < size; done += BLOCK) {
      const count = Math.min(BLOCK, size - done);
      fill(taken, count, done);
      taken.reader.copyTo(values, done, count);
    }
    return values;
  }
}
