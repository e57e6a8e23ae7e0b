// Rejection from a continuous power law, after Hörmann and Derflinger (1996). The hat has mass 1 at the value 1,
// and density x^-s from 1.5 to size + 1/2. An x is rounded to k, and kept with chance k^-s over the hat's mass from
// k - 1/2 to k + 1/2. Under 2% of tries fail the squeeze. With power = 1 - s, the caller supplies
//   root = 1 / power,   growth = ((size + 1/2) / 1.5)^power - 1,   stretch = the hat's mass over that past 1.5.
import { Block, bytesOf } from '../block';
import { BITS_OF_ONE, toUniforms } from '../generators/uniforms';
import { add, mul, sub } from '../lanes';
import { exp, expBlock, expm1, log1p, log1pBlock } from '../math';
import { at, choose, isZero, ONE, TWO } from '../math/pairs';
import { dropSpareLanes, MISSES, noteMisses } from './misses';
import { SCRATCH_A } from './scratch';
import { sideUniform, startSideStream } from './side-stream';

const START = memory.data<f64>([1.5]);
/** A try is kept with a chance of at least 1 - s (s + 1) / (SQUEEZE k^2). */
const SQUEEZE: f64 = 20;
/** The 12 bits that a word's uniform leaves are the leading ones of the uniform that judges the first try. */
const SPARE_BITS: u64 = 0xfff;
const CONSTANTS = memory.data<f64>([SQUEEZE, 2 - 1.0 / 4096]);
const MASKS = memory.data<u64>([SPARE_BITS, BITS_OF_ONE]);

function isKept(k: f64, s: f64, root: f64, judge: f64): bool {
  if (k === 1 || (1 - judge) * SQUEEZE * k * k >= s * (s + 1)) return true;
  const half = 0.5 / k;
  return !(judge * k * root * (expm1(log1p(half) / root) - expm1(log1p(-half) / root)) > 1);
}

function propose(u: f64, size: f64, root: f64, growth: f64, stretch: f64): f64 {
  const share = 1 - u * stretch;
  if (!(share > 0)) return 1;
  return min(max(nearest(1.5 * exp(log1p(growth * share) * root)), 2), size);
}

/** Writes a first try for each word, as `propose` does but for the rounding. */
function invertHat(
  out: usize,
  words: usize,
  count: i32,
  roots: usize,
  growths: usize,
  stretches: usize,
): void {
  const one = at(ONE);
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const excess = sub(one, mul(toUniforms(v128.load(words + i)), v128.load(stretches + i)));
    const share = f64x2.pmax(f64x2.splat(0), excess);
    v128.store(i, share, SCRATCH_A);
    v128.store(out + i, mul(v128.load(growths + i), share));
  }
  log1pBlock(out, out, count);
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    v128.store(out + i, mul(v128.load(out + i), v128.load(roots + i)));
  expBlock(out, out, count);
}

/** Rounds the first tries, and lists those that the squeeze does not keep. It returns the list's end. */
function squeeze(out: usize, words: usize, count: i32, exponents: usize, sizes: usize): usize {
  const one = at(ONE);
  let end = MISSES;
  for (let i: usize = 0; i < bytesOf(count); i += 16) {
    const rounded = f64x2.pmax(f64x2.nearest(mul(v128.load(out + i), at(START))), at(TWO));
    const k = f64x2.pmin(rounded, v128.load(sizes + i));
    const isOne = isZero(v128.load(i, SCRATCH_A));
    v128.store(out + i, choose(isOne, one, k));
    const leading = v128.or(i64x2.shl(v128.and(v128.load(words + i), at(MASKS)), 40), at(MASKS, 1));
    const room = mul(mul(sub(at(CONSTANTS, 1), leading), at(CONSTANTS)), mul(k, k));
    const s = v128.load(exponents + i);
    end = noteMisses(end, i, i64x2.bitmask(v128.andnot(f64x2.lt(room, mul(s, add(s, one))), isOne)));
  }
  return dropSpareLanes(end, count);
}

export function zipfsFromWords(
  out: Block,
  words: Block,
  count: i32,
  exponents: Block,
  sizes: Block,
  roots: Block,
  growths: Block,
  stretches: Block,
): void {
  invertHat(out, words, count, roots, growths, stretches);
  const end = squeeze(out, words, count, exponents, sizes);
  for (let miss = MISSES; miss < end; miss += 4) {
    const i = load<usize>(miss);
    const word = load<u64>(words + i);
    const root = load<f64>(roots + i);
    startSideStream(word);
    let k = load<f64>(out + i);
    let judge = (((word & SPARE_BITS) as f64) + sideUniform()) / 4096;
    while (!isKept(k, load<f64>(exponents + i), root, judge)) {
      k = propose(
        sideUniform(),
        load<f64>(sizes + i),
        root,
        load<f64>(growths + i),
        load<f64>(stretches + i),
      );
      judge = sideUniform();
    }
    store<f64>(out + i, k);
  }
}
