// A stream is a generator's state with a buffer of words read ahead, which makes single draws cheap.
// Samplers see only nextWord and the `take` functions, and no value depends on the buffering.
import { affineBlock } from '../arrays';
import { Block, bytesOf, Stream } from '../block';
import { Algorithm, generateWords, LARGEST_STATE, seedState, stateBytes } from './algorithms';
import { convertToUniforms, toUniform } from './uniforms';
import { xoshiroScaledUniforms, xoshiroUniforms } from './xoshiro';

/** The read-ahead doubles at each refill, so a generator that is used once wastes little. */
const FIRST_REFILL = 4;
const LARGEST_REFILL = 256;
/** Requests for fewer words than this go through the buffer. */
const SMALLEST_DIRECT = 32;

// Offsets in a stream. src/engine/source.ts reads the first two.
const CURSOR = 0;
const END = 4;
const REFILL = 8;
const ALGORITHM = 12;
const BUFFER = 16;
const STATE = BUFFER + LARGEST_REFILL * 8 + 16;
/** The state before the buffer was filled. */
const SNAPSHOT = STATE + LARGEST_STATE;

export function streamBytes(): i32 {
  return SNAPSHOT + LARGEST_STATE;
}

/** Empties a stream for a new owner, and returns where its state goes. */
export function resetStream(stream: Stream, algorithm: Algorithm): Block {
  store<i32>(stream, algorithm, ALGORITHM);
  store<u64>(stream, 0, CURSOR);
  store<i32>(stream, FIRST_REFILL, REFILL);
  return stream + STATE;
}

export function seedStream(stream: Stream, algorithm: Algorithm, message: Block, count: i32): void {
  seedState(algorithm, resetStream(stream, algorithm), message, count);
}

/** @inline */
function algorithmOf(stream: usize): Algorithm {
  return load<i32>(stream, ALGORITHM);
}

/** @inline */
function generate(stream: usize, out: usize, count: i32): void {
  generateWords(algorithmOf(stream), stream + STATE, out, count);
}

function copyState(stream: usize, to: usize, from: usize): void {
  const bytes = stateBytes(algorithmOf(stream));
  for (let i = 0; i < bytes; i += 16) v128.store(stream + to + i, v128.load(stream + from + i));
}

/** Takes back the words read ahead, and returns where the state, now at the true position, is. */
export function settleStream(stream: Stream): Block {
  const cursor = load<usize>(stream, CURSOR);
  if (cursor !== load<usize>(stream, END)) {
    copyState(stream, STATE, SNAPSHOT);
    generate(stream, stream + BUFFER, ((cursor - stream - BUFFER) >> 3) as i32);
    store<usize>(stream, cursor, END);
  }
  return stream + STATE;
}

function refill(stream: usize): usize {
  const count = load<i32>(stream, REFILL);
  store<i32>(stream, min(2 * count, LARGEST_REFILL), REFILL);
  copyState(stream, SNAPSHOT, STATE);
  generate(stream, stream + BUFFER, count);
  store<usize>(stream, stream + BUFFER + bytesOf(count), END);
  return stream + BUFFER;
}

/** @inline */
export function nextWord(stream: usize): u64 {
  let cursor = load<usize>(stream, CURSOR);
  if (cursor === load<usize>(stream, END)) cursor = refill(stream);
  store<usize>(stream, cursor + 8, CURSOR);
  return load<u64>(cursor);
}

export function nextUniform(stream: Stream): f64 {
  return toUniform(nextWord(stream));
}

/** Copies what the buffer should supply of a request, and returns how many words that is. */
function takeBuffered(stream: usize, out: usize, count: i32): i32 {
  const unread = ((load<usize>(stream, END) - load<usize>(stream, CURSOR)) >> 3) as i32;
  const taken = count < unread + SMALLEST_DIRECT ? count : unread;
  for (let i = 0; i < taken; i++) store<u64>(out + bytesOf(i), nextWord(stream));
  return taken;
}

/** It may overwrite the 16 bytes after the words, as may takeUniforms. */
export function takeWords(stream: Stream, out: Block, count: i32): void {
  const taken = takeBuffered(stream, out, count);
  if (taken < count) generate(stream, out + bytesOf(taken), count - taken);
}

export function takeUniforms(stream: Stream, out: Block, count: i32): void {
  if (algorithmOf(stream) !== Algorithm.Xoshiro) {
    takeWords(stream, out, count);
    convertToUniforms(out, count);
    return;
  }
  const taken = takeBuffered(stream, out, count);
  convertToUniforms(out, taken);
  if (taken < count) xoshiroUniforms(stream + STATE, out + bytesOf(taken), count - taken);
}

/** takeUniforms, then affineBlock. It makes one pass where the generator can write straight to `out`. */
export function takeScaledUniforms(stream: Stream, out: Block, count: i32, scale: f64, shift: f64): void {
  const isDirect = count >= SMALLEST_DIRECT && load<usize>(stream, CURSOR) === load<usize>(stream, END);
  if (isDirect && algorithmOf(stream) === Algorithm.Xoshiro) {
    xoshiroScaledUniforms(stream + STATE, out, count, scale, shift);
  } else {
    takeUniforms(stream, out, count);
    affineBlock(out, out, count, scale, shift);
  }
}
