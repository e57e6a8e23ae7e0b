// Best and Fisher (1979), in terms of y = tan(angle / 2), where nothing cancels at any concentration k. The proposal
// is a Cauchy variate of scale sqrt(h / (2 k + h)). With g = h + 2 k y^2 / (1 + y^2), the density over the proposal's
// is proportional to g exp(1 - g), which is at most 1 for any h. Their best h is close to (k + 1) / (2 k + 1), with
// which at least 65% of tries succeed.
import { BLOCK_BYTES, Block, bytesOf } from '../block';
import { toUniforms } from '../generators/uniforms';
import { add, div, mul, mulAdd, sub } from '../lanes';
import { expBlock, sinCosTurnsBlock } from '../math';
import { at, HALF, ONE } from '../math/pairs';
import { keyedWords } from './keyed';

// The values that are still to be found, packed: each one's word, concentration and byte offset in the output.
const KEYS = memory.data(BLOCK_BYTES, 16);
const CONCENTRATIONS = memory.data(BLOCK_BYTES, 16);
const OFFSETS = memory.data(BLOCK_BYTES, 16);

const TRIES = memory.data(BLOCK_BYTES, 16);
const HEIGHTS = memory.data(BLOCK_BYTES, 16);
const EXPONENTIALS = memory.data(BLOCK_BYTES, 16);
const JUDGES = memory.data(BLOCK_BYTES, 16);
/** A chance of g exp(-600) is below every uniform, as no try has a g above 1e32. */
const LEAST_EXPONENT = memory.data<f64>([-600]);

/** Writes standard Cauchy variates as TRIES over HEIGHTS. */
function proposeDirections(words: usize, count: i32): void {
  const half = at(HALF);
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    v128.store(i, mul(sub(toUniforms(v128.load(words + i)), half), half), TRIES);
  sinCosTurnsBlock(TRIES, HEIGHTS, TRIES, count);
}

/** Turns the directions into y, in TRIES, and g, in HEIGHTS; and writes exp(1 - g). */
function weighTries(concentrations: usize, count: i32): void {
  const one = at(ONE);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const k = v128.load(concentrations + i);
    const twice = add(k, k);
    const h = div(add(k, one), add(twice, one));
    const y = div(v128.load(i, TRIES), mul(v128.load(i, HEIGHTS), f64x2.sqrt(add(div(twice, h), one))));
    const square = mul(y, y);
    const g = mulAdd(twice, div(square, add(square, one)), h);
    v128.store(i, y, TRIES);
    v128.store(i, g, HEIGHTS);
    v128.store(i, f64x2.pmax(sub(one, g), at(LEAST_EXPONENT)), EXPONENTIALS);
  }
  expBlock(EXPONENTIALS, EXPONENTIALS, count);
}

/** Writes every try to its place, packs those that failed, and returns their number. @inline */
function settle(out: usize, keys: usize, concentrations: usize, count: i32, isFirst: bool): i32 {
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const chance = mul(v128.load(i, HEIGHTS), v128.load(i, EXPONENTIALS));
    v128.store(i, f64x2.gt(toUniforms(v128.load(i, JUDGES)), chance), JUDGES);
  }
  let end: usize = 0;
  for (let i: usize = 0; i < bytesOf(count); i += 8) {
    const offset = isFirst ? i : load<usize>(i, OFFSETS);
    store<u64>(out + offset, load<u64>(i, TRIES));
    store<usize>(end, offset, OFFSETS);
    store<u64>(end, load<u64>(keys + i), KEYS);
    store<u64>(end, load<u64>(concentrations + i), CONCENTRATIONS);
    end += load<usize>(i, JUDGES) & 8;
  }
  return (end >> 3) as i32;
}

/** The first try proposes by the value's word. The side stream then judges, proposes, judges, and so on. */
export function halfTangentsFromWords(out: Block, words: Block, count: i32, concentrations: Block): void {
  proposeDirections(words, count);
  weighTries(concentrations, count);
  keyedWords(JUDGES, words, count, 1);
  let left = settle(out, words, concentrations, count, true);
  for (let place = 2.0; left > 0; place += 2) {
    keyedWords(JUDGES, KEYS, left, place);
    proposeDirections(JUDGES, left);
    weighTries(CONCENTRATIONS, left);
    keyedWords(JUDGES, KEYS, left, place + 1);
    left = settle(out, KEYS, CONCENTRATIONS, left, false);
  }
}
