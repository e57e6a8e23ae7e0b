// Marsaglia and Tsang (2000), "A simple method for generating gamma variables": with d = shape - 1/3, z normal
// and t = z / (3 sqrt d), d (1 + t)^3 is accepted if -log(1 - u) > 3 d R, where R = t - t^2/2 + t^3/3 - log(1 + t).
// R is at most t^4 / (4 min(1, 1 + t)). As a squeeze, that leaves only about 0.03 / d of the tries in doubt.
//
// A value reads a word for z and one for u. A shape below 1 reads a third, for an exponential e: its value
// is core * exp(-e / shape), where the core has shape + 1.
import { affineBlock, divideBlock, multiplyBlocks } from '../arrays';
import { Block, bytesOf, Stream } from '../block';
import { nextWord } from '../generators/stream';
import { toUniform, toUniforms } from '../generators/uniforms';
import { add, mul, splat } from '../lanes';
import { exp, expBlock, log1p } from '../math';
import { column, takeColumns } from './columns';
import { dropSpareLanes, MISSES, noteMisses } from './misses';
import { SCRATCH_A } from './scratch';
import { sideUniform, sideWord, startSideStream } from './side-stream';
import { exponentialsFromWords, normalsFromWords, ziggurat, zigguratOnSideStream } from './ziggurat';

/** @inline */
export function gammaWords(shape: f64): i32 {
  return shape < 1 ? 3 : 2;
}

/** @inline */
function offsetShape(shape: f64): f64 {
  return shape < 1 ? shape + 2.0 / 3 : shape - 1.0 / 3;
}

/** @inline */
function slopeOf(d: f64): f64 {
  return 1 / (3 * sqrt(d));
}

function coreFromWords(normalWord: u64, uniformWord: u64, d: f64, slope: f64): f64 {
  let z = ziggurat(normalWord, true);
  let u = toUniform(uniformWord);
  startSideStream(uniformWord);
  while (true) {
    const t = z * slope;
    const root = t + 1;
    const zt = z * t;
    const isSure = zt * zt < 12 * u * min(root, 1);
    if (isSure || (root > 0 && -log1p(-u) > d * (3 * (t - t * t * (0.5 - t / 3) - log1p(t))))) {
      return root * root * root * d;
    }
    z = zigguratOnSideStream(sideWord(), true);
    u = sideUniform();
  }
}

/** One value's core. @inline */
export function nextCore(stream: usize, shape: f64): f64 {
  const d = offsetShape(shape);
  const normalWord = nextWord(stream);
  return coreFromWords(normalWord, nextWord(stream), d, slopeOf(d));
}

/** The exponential that follows a core; 0 for a shape of 1 or more. @inline */
export function nextExponential(stream: usize, shape: f64): f64 {
  return shape < 1 ? ziggurat(nextWord(stream), false) : 0;
}

/** Turns the two normals at `at` into first tries, and returns a mask of those that are surely accepted. @inline */
function tryPair(at: usize, uniformWords: v128, ds: v128, slopes: v128): v128 {
  const z = v128.load(at);
  const t = mul(z, slopes);
  const root = add(t, splat(1));
  const zt = mul(z, t);
  v128.store(at, mul(mul(mul(root, root), root), ds));
  return f64x2.lt(mul(zt, zt), mul(mul(splat(12), toUniforms(uniformWords)), f64x2.pmin(root, splat(1))));
}

/** Cores from the words in columns `first` and `first + 1`. */
export function coresFromColumns(out: usize, first: i32, count: i32, shape: f64): void {
  const d = offsetShape(shape);
  const slope = slopeOf(d);
  const uniformWords = column(first + 1);
  normalsFromWords(out, column(first), count);
  let misses = MISSES;
  let i: usize = 0;
  do {
    const a = tryPair(out + i, v128.load(uniformWords + i), splat(d), splat(slope));
    const b = tryPair(out + i + 16, v128.load(uniformWords + i, 16), splat(d), splat(slope));
    misses = noteMisses(misses, i, i32x4.bitmask(i32x4.shuffle(a, b, 0, 2, 4, 6)) ^ 15);
    i += 32;
  } while (i < bytesOf(count));
  misses = dropSpareLanes(misses, count);
  for (let miss = MISSES; miss < misses; miss += 4) {
    const at = load<usize>(miss);
    store<f64>(
      out + at,
      coreFromWords(load<u64>(column(first) + at), load<u64>(uniformWords + at), d, slope),
    );
  }
}

/** The exponentials that go with coresFromColumns. */
export function exponentialsFromColumns(out: usize, first: i32, count: i32, shape: f64): void {
  if (shape < 1) exponentialsFromWords(out, column(first + 2), count);
  else memory.fill(out, 0, bytesOf(count));
}

/** Multiplies `out` by exp(x / divisor). It overwrites x. */
export function scaleByExp(out: usize, x: usize, count: i32, divisor: f64): void {
  // The reciprocal of a subnormal overflows, and would turn a zero into NaN.
  if (abs(divisor) < f64.MIN_NORMAL_VALUE) divideBlock(x, x, count, divisor);
  else affineBlock(x, x, count, 1 / divisor, 0);
  expBlock(x, x, count);
  multiplyBlocks(out, out, x, count);
}

/** The scalar form of scaleByExp's factor. @inline */
export function expOfQuotient(x: f64, divisor: f64): f64 {
  return exp(abs(divisor) < f64.MIN_NORMAL_VALUE ? x / divisor : x * (1 / divisor));
}

export function gammasFromColumns(out: usize, first: i32, count: i32, shape: f64): void {
  coresFromColumns(out, first, count, shape);
  if (shape >= 1) return;
  exponentialsFromColumns(SCRATCH_A, first, count, shape);
  scaleByExp(out, SCRATCH_A, count, -shape);
}

export function fillGamma(stream: Stream, out: Block, count: i32, shape: f64): void {
  takeColumns(stream, gammaWords(shape), count);
  gammasFromColumns(out, 0, count, shape);
}

/** Gamma values as their two parts, which do not underflow at tiny shapes. */
export function fillGammaParts(
  stream: usize,
  cores: usize,
  exponentials: usize,
  count: i32,
  shape: f64,
): void {
  takeColumns(stream, gammaWords(shape), count);
  coresFromColumns(cores, 0, count, shape);
  exponentialsFromColumns(exponentials, 0, count, shape);
}

export function drawGamma(stream: Stream, shape: f64): f64 {
  const core = nextCore(stream, shape);
  return shape < 1 ? core * expOfQuotient(nextExponential(stream, shape), -shape) : core;
}
