// The one place where an R stream runs. The host swaps streams in and out by copying these bytes.
import { Block, bytesOf } from '../block';
import { TWISTER_BYTES, TWISTER_LENGTH, twisterOutputs } from '../generators/twister';
import { mul, splat } from '../lanes';
import { advanceKnuth, KNUTH_STRIDE, LONG_LAG, seedKnuth } from './knuth';

const POOL_LENGTH = 2 * LONG_LAG;
const POOL_BYTES: usize = 8 * POOL_LENGTH;
const SEAT_BYTES = 8 * POOL_LENGTH + 16 + TWISTER_BYTES + 8;
/** Uniforms made ahead. */
const POOL = memory.data(SEAT_BYTES, 16);
/** The bytes of the pool already used. */
const CURSOR = POOL + POOL_BYTES;
const IS_KNUTH = CURSOR + 4;
/** The second normal of a Box-Muller pair, or 0. */
export const SPARE = CURSOR + 8;
const STATE = CURSOR + 16;

const OUTPUTS = memory.data(4 * POOL_LENGTH + 16, 16);

const TWISTER_UNIT = 1.0 / 4294967296.0;
/** R's unit is 2^-30 to 15 digits, which is a few ULP more. */
const KNUTH_UNIT = 9.31322574615479e-10;
/** What R gives in place of 0: half of 1 / (2^32 - 1). */
const LEAST_UNIFORM = 0.5 * 2.328306437080797e-10;
const SCRAMBLES = 50;
const KNUTH_SEEDS: u32 = 1073741821;

export function rSeat(): Block {
  return POOL;
}

export function rSeatBytes(): i32 {
  return SEAT_BYTES;
}

/** Marsaglia's congruential generator, with which R spreads a seed. @inline */
function scramble(seed: u32): u32 {
  return 69069 * seed + 1;
}

export function rSeed(seed: u32, isKnuth: bool): void {
  store<usize>(CURSOR, POOL_BYTES);
  store<i32>(IS_KNUTH, isKnuth);
  store<f64>(SPARE, 0);
  for (let i = 0; i < SCRAMBLES; i++) seed = scramble(seed);
  if (isKnuth) {
    seedKnuth(STATE, seed % KNUTH_SEEDS);
    return;
  }
  // One value goes to the place where R keeps the index.
  seed = scramble(seed);
  for (let i = 0; i < TWISTER_LENGTH; i++) {
    seed = scramble(seed);
    store<u32>(STATE + 4 * i, seed);
  }
  store<i64>(STATE + 4 * TWISTER_LENGTH, TWISTER_LENGTH);
}

function refill(): void {
  const isKnuth = load<i32>(IS_KNUTH);
  if (isKnuth) {
    for (let i: usize = 0; i < POOL_BYTES / 2; i += 4 * LONG_LAG) {
      advanceKnuth(STATE, KNUTH_STRIDE);
      memory.copy(OUTPUTS + i, STATE, 4 * LONG_LAG);
    }
  } else twisterOutputs(STATE, OUTPUTS, POOL_LENGTH);
  const unit = splat(isKnuth ? KNUTH_UNIT : TWISTER_UNIT);
  const least = splat(LEAST_UNIFORM);
  for (let i: usize = 0; i < POOL_BYTES / 2; i += 8) {
    const outputs = f64x2.convert_low_i32x4_u(v128.load64_zero(i, OUTPUTS));
    v128.store(2 * i, f64x2.pmax(mul(outputs, unit), least), POOL);
  }
}

/** Where the next uniform lies in the pool. @inline */
function readyCursor(): usize {
  const cursor = load<usize>(CURSOR);
  if (cursor < POOL_BYTES) return cursor;
  refill();
  return 0;
}

/** @inline */
export function takeUniform(): f64 {
  const cursor = readyCursor();
  store<usize>(CURSOR, cursor + 8);
  return load<f64>(cursor, POOL);
}

export function rUniforms(out: Block, count: i32): void {
  for (const end = out + bytesOf(count); out < end; ) {
    const cursor = readyCursor();
    const bytes = min<usize>(end - out, POOL_BYTES - cursor);
    memory.copy(out, POOL + cursor, bytes);
    store<usize>(CURSOR, cursor + bytes);
    out += bytes;
  }
}
