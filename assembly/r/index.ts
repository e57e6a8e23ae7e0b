// Variates from the seated R stream. Each takes as many uniforms as R does, and rounds in R's order.
import { BLOCK_BYTES, Block, bytesOf } from '../block';
import { add, mul, mulAdd, splat } from '../lanes';
import { cosBlock, logNormalRangeBlock, qnormBlock, sinBlock } from '../math';
import { SCRATCH_A, SCRATCH_B } from '../samplers/scratch';
import { rUniforms, SPARE, takeUniform } from './seat';

export { rSeat, rSeatBytes, rSeed, rUniforms } from './seat';

const PAIRS = memory.data(2 * BLOCK_BYTES, 16);
const TWO_TO_27 = 134217728.0;
/** Every uniform is above 2^-33. */
const MOST_ZEROS = 32;
const LN2_MULTIPLES = memory.data(8 * (MOST_ZEROS + 1), 8);

/** out = shifts + scales * out. */
export function rShiftAndScale(out: Block, shifts: Block, scales: Block, count: i32): void {
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    v128.store(out + i, mulAdd(v128.load(scales + i), v128.load(out + i), v128.load(shifts + i)));
}

/** The first (lane 0) or second uniforms of two pairs, for byte i of the output. @inline */
function ofPairs(i: usize, lane: i32): v128 {
  const a = v128.load(2 * i, PAIRS);
  const b = v128.load(2 * i, PAIRS + 16);
  return lane === 0 ? f64x2.shuffle(a, b, 0, 2) : f64x2.shuffle(a, b, 1, 3);
}

/** The quantile of a probability that has 27 bits from one uniform and the rest from the next. */
export function rNormalsByInversion(out: Block, count: i32): void {
  rUniforms(PAIRS, 2 * count);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const high = f64x2.floor(mul(ofPairs(i, 0), splat(TWO_TO_27)));
    v128.store(out + i, mul(add(high, ofPairs(i, 1)), splat(1 / TWO_TO_27)));
  }
  qnormBlock(out, out, count);
}

/** Box and Muller (1958). The cosine comes first; a sine left over waits for the next call. */
export function rNormalsByBoxMuller(out: Block, count: i32): void {
  if (load<f64>(SPARE) !== 0) {
    store<f64>(out, load<f64>(SPARE));
    store<f64>(SPARE, 0);
    out += 8;
    if (--count === 0) return;
  }
  const pairs = (count + 1) >> 1;
  rUniforms(PAIRS, 2 * pairs);
  for (let i: usize = 0; i < bytesOf(pairs); i += 16) {
    v128.store(SCRATCH_A + i, mul(ofPairs(i, 0), splat(2 * Math.PI)));
    v128.store(SCRATCH_B + i, ofPairs(i, 1));
  }
  logNormalRangeBlock(SCRATCH_B, SCRATCH_B, pairs);
  cosBlock(PAIRS, SCRATCH_A, pairs);
  sinBlock(SCRATCH_A, SCRATCH_A, pairs);
  for (let i: usize = 0; i < bytesOf(pairs); i += 8) {
    const direction = v128.load64_lane(SCRATCH_A + i, v128.load64_zero(PAIRS + i), 1);
    v128.store(out + 2 * i, mul(direction, splat(sqrt(-2 * load<f64>(SCRATCH_B + i)))));
  }
  if (count & 1) store<f64>(SPARE, load<f64>(out + bytesOf(count)));
}

/** The least of k >= 2 uniforms, for the first k with u <= ln 2 + (ln 2)^2 / 2! + ... + (ln 2)^k / k!. */
function leastOfSeveral(u: f64): f64 {
  let least = takeUniform();
  // The sum reaches 1 at the 16th term.
  for (let k = 2, term = Math.LN2, sum = term; u > sum && k <= 16; k++) {
    term *= Math.LN2 / k;
    sum += term;
    least = min(least, takeUniform());
  }
  return least;
}

/** By repeated addition, whose roundings R's values carry. */
function tabulateMultiples(): void {
  for (let i: usize = 0; i < bytesOf(MOST_ZEROS); i += 8)
    store<f64>(i, load<f64>(i, LN2_MULTIPLES) + Math.LN2, LN2_MULTIPLES + 8);
}

/** Ahrens and Dieter (1972), algorithm SA. */
export function rExponentials(out: Block, count: i32): void {
  if (load<f64>(LN2_MULTIPLES, 8) === 0) tabulateMultiples();
  for (const end = out + bytesOf(count); out < end; out += 8) {
    // The uniform is doubled until it passes 1. Its exponent tells how often, with no branch to mispredict.
    const bits = reinterpret<i64>(takeUniform());
    const zeros = 1022 - ((bits - 1) >> 52);
    const whole = load<f64>(bytesOf(zeros as i32), LN2_MULTIPLES);
    const u = reinterpret<f64>(bits + ((zeros + 1) << 52)) - 1;
    store<f64>(out, whole + (u <= Math.LN2 ? u : leastOfSeveral(u) * Math.LN2));
  }
}

/** ceil(log2(n)) in doubles, where the logarithm of a number just past 2^49 or more rounds to a whole one. @inline */
function bitsFor(n: u64): i32 {
  const bits = 64 - (clz(n - 1) as i32);
  if (bits < 50) return bits;
  const below = (bits - 1) as f64;
  return bits - i32(below + ((n as f64) / (((1 as u64) << (bits - 1)) as f64) - 1) * Math.LOG2E === below);
}

/** Whole numbers below `size`, which falls by `fall` at each: 16 bits a uniform, masked, and redrawn if too big. */
export function rIndices(out: Block, count: i32, size: f64, fall: i32): void {
  let n = size as i64;
  for (const end = out + bytesOf(count); out < end; ) {
    const bits = bitsFor(n);
    let index: i64 = 0;
    for (let taken = 0; taken <= bits; taken += 16) index = (index << 16) | ((takeUniform() * 65536) as i32);
    index &= ((1 as i64) << bits) - 1;
    store<f64>(out, index as f64);
    // Up to half are rejected, so a branch would often be mispredicted.
    const accepted = i32(index < n);
    out += accepted << 3;
    n -= accepted * fall;
  }
}

/** For the alias method: an index below `size` and then a uniform, `count` times. */
export function rCellsAndCoins(cells: Block, coins: Block, count: i32, size: f64): void {
  for (let i: usize = 0; i < bytesOf(count); i += 8) {
    rIndices(cells + i, 1, size, 0);
    store<f64>(coins + i, takeUniform());
  }
}
