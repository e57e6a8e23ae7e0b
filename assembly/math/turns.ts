// Points on the unit circle, for samplers: the nearest of 256 tabulated points, rotated through the rest of
// the angle. The table has the axes exactly, so the relative error stays small near the zeros.
import { BLOCK_BYTES, Block, bytesOf } from '../block';
import { add, mul, mulAdd, sub } from '../lanes';
import { COS_STEP, QUARTER_WAVE, SIN_STEP } from './coefficients';
import { at, firstColumn, ROUNDER, secondColumn } from './pairs';

const ROWS = 256;
/** Row j: the sine and cosine of j / 256 turns. */
const TABLE = memory.data(ROWS * 16, 16);
const STEPS_PER_TURN = memory.data<f64>([ROWS]);
const STEPS = memory.data(BLOCK_BYTES, 16);

function tabulatedSine(step: i32): f64 {
  const inHalf = step % (ROWS / 2);
  const size = load<f64>(QUARTER_WAVE + bytesOf(min(inHalf, ROWS / 2 - inHalf)));
  return step % ROWS > ROWS / 2 ? -size : size;
}

function fillTable(): void {
  for (let j = 0; j < ROWS; j++) {
    store<f64>(TABLE + j * 16, tabulatedSine(j));
    store<f64>(TABLE + j * 16, tabulatedSine(j + ROWS / 4), 8);
  }
}

fillTable();

/** The row for the angle at byte i of the block. @inline */
function row(i: usize): v128 {
  return v128.load((load<u8>(i, STEPS) as usize) << 4, TABLE);
}

/** Splits each angle exactly into whole steps, for STEPS, and a remainder of at most half a step. */
function reduceBlock(remainders: usize, turns: usize, count: i32): void {
  const stepsPerTurn = at(STEPS_PER_TURN);
  const rounder = at(ROUNDER);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const angle = mul(v128.load(turns + i), stepsPerTurn);
    const steps = add(angle, rounder);
    v128.store(i, steps, STEPS);
    v128.store(remainders + i, sub(angle, sub(steps, rounder)));
  }
}

/** The sine and cosine of 2 pi t, for |t| <= 1. Either output may be the input. */
export function sinCosTurnsBlock(sines: Block, cosines: Block, turns: Block, count: i32): void {
  reduceBlock(sines, turns, count);
  const s1 = at(SIN_STEP);
  const s3 = at(SIN_STEP, 1);
  const s5 = at(SIN_STEP, 2);
  const c2 = at(COS_STEP);
  const c4 = at(COS_STEP, 1);
  const c6 = at(COS_STEP, 2);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const r = v128.load(sines + i);
    const z = mul(r, r);
    const across = mul(r, mulAdd(z, mulAdd(z, s5, s3), s1));
    const inward = mul(z, mulAdd(z, mulAdd(z, c6, c4), c2));
    const left = row(i);
    const right = row(i + 8);
    const sine = firstColumn(left, right);
    const cosine = secondColumn(left, right);
    v128.store(sines + i, add(sine, mulAdd(cosine, across, mul(sine, inward))));
    v128.store(cosines + i, add(cosine, sub(mul(cosine, inward), mul(sine, across))));
  }
}
