import { addressOf, type Stream, streamAt } from './handles.js';
import * as kernel from './kernels.js';
import { allocate, heap, release } from './memory.js';
import { writeIndices } from './transfer.js';

export type { Stream };

/** How many generators are in the engine at once. The others wait as plain arrays, so none needs freeing. */
const SEATS = 64;
/** Address 0 is never written, so it reads as a stream with an empty buffer. */
export const NO_STREAM = /* @__PURE__ */ streamAt(0);

const seats: Stream[] = [];
const sitters: (Source | undefined)[] = [];
let nextSeat = 0;

/** A generator's stream of 64-bit words. */
export class Source {
  private stream: Stream = NO_STREAM;

  /**
   * @param algorithm its place in the list of algorithms
   * @param seedWords the 32-bit values to make the first state from
   * @param parked the state, once there is one, while the generator is not in the engine
   */
  constructor(
    private readonly algorithm: number,
    readonly seedWords: readonly number[],
    private parked: number[] | undefined = undefined,
  ) {
    if (seats.length === 0) seats.push(allocateSeat());
  }

  /** The handle for one kernel call. Using another generator may move this one. */
  handle(): Stream {
    return this.stream === NO_STREAM ? this.sit() : this.stream;
  }

  /** The next uniform. Reading the buffer from here saves a call into the module. */
  uniform(): number {
    const words = heap.u32;
    const at = addressOf(this.stream) >> 2;
    const cursor = words[at] | 0;
    if (cursor === (words[at + 1] | 0)) return kernel.nextUniform(this.handle());
    words[at] = cursor + 8;
    const low = words[cursor >> 2] >>> 12;
    return words[(cursor >> 2) + 1] * (1 / 4294967296) + (low + 0.5) * (1 / 4503599627370496);
  }

  /** The state at the stream's position, as 32-bit halves. */
  state(into?: number[]): number[] {
    const at = addressOf(kernel.settleStream(this.handle())) >> 2;
    const state = into ?? new Array<number>(stateLength(this.algorithm));
    const words = heap.u32;
    for (let i = 0; i < state.length; i++) state[i] = words[at + i] | 0;
    return state;
  }

  setState(state: readonly number[]): void {
    this.load(this.handle(), state);
  }

  private sit(): Stream {
    const seat = nextSeat;
    seats[seat] ??= allocateSeat();
    sitters[seat]?.park();
    sitters[seat] = undefined;
    if (this.parked) this.load(seats[seat], this.parked);
    else this.seed(seats[seat]);
    nextSeat = (seat + 1) % SEATS;
    sitters[seat] = this;
    this.stream = seats[seat];
    return this.stream;
  }

  private park(): void {
    this.parked = this.state(this.parked);
    this.stream = NO_STREAM;
  }

  private load(stream: Stream, state: readonly number[]): void {
    writeIndices(kernel.resetStream(stream, this.algorithm), state);
  }

  private seed(stream: Stream): void {
    const count = this.seedWords.length;
    const message = allocate(count);
    writeIndices(message, this.seedWords);
    kernel.seedStream(stream, this.algorithm, message, count);
    release(message, count);
  }
}

/** How many 32-bit halves an algorithm's state has. */
export function stateLength(algorithm: number): number {
  return kernel.stateBytes(algorithm) / 4;
}

function allocateSeat(): Stream {
  return streamAt(addressOf(allocate(kernel.streamBytes() / 8)));
}
