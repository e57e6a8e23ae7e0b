// The samplers of the counting families. The switches here affect the values.
import { Block, bytesOf, Stream } from '../block';
import { nextUniform, nextWord, takeUniforms, takeWords } from '../generators/stream';
import { toUniform } from '../generators/uniforms';
import { mul, splat } from '../lanes';
import { exp } from '../math';
import { column, takeColumns } from './columns';
import { findTable, invert, lookUp, lookUpBlock, SMALL_MEAN } from './count-inversion';
import { spread, useBinomial, useHypergeometric, useNegativeBinomial, usePoisson } from './count-law';
import { prepareHat, reject, rejectBlock, trySqueeze } from './count-rejection';
import { walkQuickly } from './count-shortcut';
import { fillExponential } from './exponential';
import { gammasFromColumns, gammaWords } from './gamma';
import { WORDS } from './scratch';

/** The variance from which rejection takes over: a search without a table takes 1.6 steps a standard deviation. */
const WIDE = 256;
/** The same where the law changes at every value, so that no table could pay. */
const WIDE_IF_CHANGING = 32;
/** A negative binomial with a smaller p has too long a tail to search. */
const SHORT_TAIL = 0.05;
/** Only a stuck generator takes this many factors at the lambdas that the product method allows. */
const MOST_FACTORS = 1000;

/** @inline */
function fromWord(word: u64, wide: f64): f64 {
  if (spread < wide) return invert(word);
  prepareHat();
  return reject(word);
}

/** The mean of the latest single draw. */
const LATEST_MEAN = memory.data(8, 8);

/** The value of a word if a shortcut has it, or else -1. A law that repeats is left to earn a table. @inline */
function tryShortcut(word: u64, mean: f64, p: f64): f64 {
  const variance = mean * (1 - p);
  if (variance >= WIDE) return trySqueeze(word, mean, variance);
  if (mean < SMALL_MEAN || mean === load<f64>(LATEST_MEAN)) return -1;
  store<f64>(LATEST_MEAN, mean);
  return walkQuickly(toUniform(word), mean, p);
}

/** @inline */
function drawLaw(word: u64): f64 {
  const table = spread < WIDE ? findTable(1) : 0;
  return table ? lookUp(table, word) : fromWord(word, WIDE);
}

function fillLaw(stream: usize, out: usize, count: i32): void {
  takeWords(stream, WORDS, count);
  if (spread >= WIDE) {
    prepareHat();
    rejectBlock(out, WORDS, count);
    return;
  }
  const table = findTable(count);
  if (table) lookUpBlock(table, out, WORDS, count);
  else for (let i: usize = 0; i < bytesOf(count); i += 8) store<f64>(out + i, invert(load<u64>(WORDS + i)));
}

export function drawPoisson(stream: Stream, lambda: f64): f64 {
  const word = nextWord(stream);
  const value = tryShortcut(word, lambda, 0);
  if (value >= 0) return value;
  usePoisson(lambda);
  return drawLaw(word);
}

export function fillPoisson(stream: Stream, out: Block, count: i32, lambda: f64): void {
  usePoisson(lambda);
  fillLaw(stream, out, count);
}

/** How many uniforms can be multiplied before the product falls to exp(-lambda). */
export function fillPoissonByProduct(stream: Stream, out: Block, count: i32, lambda: f64): void {
  const threshold = exp(-lambda);
  for (let i = 0; i < count; i++) {
    let k = 0;
    for (let product = nextUniform(stream); product > threshold && k < MOST_FACTORS; k++) {
      product *= nextUniform(stream);
    }
    store<f64>(out + bytesOf(i), k);
  }
}

/** For p <= 1/2, as is fillBinomial. */
export function drawBinomial(stream: Stream, size: f64, p: f64): f64 {
  const word = nextWord(stream);
  const value = tryShortcut(word, size * p, p);
  if (value >= 0) return value;
  useBinomial(size, p);
  return drawLaw(word);
}

export function fillBinomial(stream: Stream, out: Block, count: i32, size: f64, p: f64): void {
  useBinomial(size, p);
  fillLaw(stream, out, count);
}

/** Moves a binomial share of each count in `trials` to `out`; p and q are the chances to move and to stay. */
export function splitTrials(stream: Stream, out: Block, trials: Block, count: i32, p: f64, q: f64): void {
  takeWords(stream, WORDS, count);
  for (let i: usize = 0; i < bytesOf(count); i += 8) {
    const size = load<f64>(trials + i);
    useBinomial(size, min(p, q));
    const rarer = spread > 0 ? fromWord(load<u64>(WORDS + i), WIDE_IF_CHANGING) : 0;
    const moved = p > q ? size - rarer : rarer;
    store<f64>(out + i, moved);
    store<f64>(trials + i, size - moved);
  }
}

/** For successes and draws that are each at most half the population. */
export function fillHypergeometric(
  stream: Stream,
  out: Block,
  count: i32,
  successes: f64,
  failures: f64,
  draws: f64,
): void {
  useHypergeometric(successes, failures, draws);
  fillLaw(stream, out, count);
}

/** By inversion if the law is narrow, and otherwise as a Poisson count whose mean is a gamma value. */
export function fillNegativeBinomial(
  stream: Stream,
  out: Block,
  count: i32,
  size: f64,
  p: f64,
  q: f64,
): void {
  useNegativeBinomial(size, p, q);
  if (spread < WIDE && p >= SHORT_TAIL) {
    fillLaw(stream, out, count);
    return;
  }
  const last = gammaWords(size);
  takeColumns(stream, last + 1, count);
  gammasFromColumns(out, 0, count, size);
  for (let i: usize = 0; i < bytesOf(count); i += 8) {
    usePoisson(load<f64>(out + i) * (q / p));
    store<f64>(out + i, fromWord(load<u64>(column(last) + i), WIDE_IF_CHANGING));
  }
}

export function fillBernoulli(stream: Stream, out: Block, count: i32, p: f64): void {
  takeUniforms(stream, out, count);
  let i: usize = 0;
  do {
    v128.store(out + i, v128.and(f64x2.lt(v128.load(out + i), splat(p)), splat(1)));
    i += 16;
  } while (i < bytesOf(count));
}

/** The whole parts of exponentials with mean `scale`. */
export function fillGeometric(stream: Stream, out: Block, count: i32, scale: f64): void {
  fillExponential(stream, out, count);
  let i: usize = 0;
  do {
    v128.store(out + i, f64x2.floor(mul(v128.load(out + i), splat(scale))));
    i += 16;
  } while (i < bytesOf(count));
}
