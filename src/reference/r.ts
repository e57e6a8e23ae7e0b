// R's streams, one value at a time: the twins of assembly/r.
import { twister } from './numpy-generators.js';
import { qnorm } from './special.js';

const modulo = (x: number): number => x & (2 ** 30 - 1);

/** Knuth's ran_start and ran_array of 2002. R gives out the last 100 of every 1,009 values. */
function laggedFibonacci(seed: number): () => number {
  let x = [(seed + 2) & (2 ** 30 - 2)];
  for (let j = 1; j < 100; j++) x[j] = 2 * x[j - 1] - (x[j - 1] >= 2 ** 29 ? 2 ** 30 - 2 : 0);
  x[1]++;
  for (let bits = seed, extra = 69; extra > 0; bits >>= 1) {
    x = x.flatMap((coefficient) => [coefficient, 0]);
    for (let j = 198; j >= 100; j--) for (const lag of [63, 100]) x[j - lag] = modulo(x[j - lag] - x[j]);
    x.length = 100;
    if (bits & 1) {
      x.unshift(x.pop() as number);
      x[37] = modulo(x[37] - x[0]);
    }
    if (bits === 0) extra--;
  }
  x = [...x.slice(37), ...x.slice(0, 37)];
  const advance = (steps: number): number[] => {
    for (let j = 0; j < steps; j++) x.push(modulo(x[j] - x[j + 63]));
    x = x.slice(steps);
    return [...x];
  };
  advance(10 * 199);
  let ready: number[] = [];
  return () => {
    if (ready.length === 0) ready = advance(1009);
    return ready.shift() as number;
  };
}

function uniforms(seed: number, isKnuth: boolean): () => number {
  const scramble = (): number => {
    seed = (Math.imul(69069, seed) + 1) >>> 0;
    return seed;
  };
  for (let i = 0; i < (isKnuth ? 50 : 51); i++) scramble();
  const next = isKnuth
    ? laggedFibonacci(seed % 1073741821)
    : twister(new Uint32Array(624).map(scramble), 624);
  return () => next() * (isKnuth ? 9.31322574615479e-10 : 2 ** -32) || 0.5 * 2.328306437080797e-10;
}

/** Ahrens and Dieter (1972), algorithm SA. */
function exponential(uniform: () => number): number {
  let [whole, u] = [0, 2 * uniform()];
  while (u <= 1) [whole, u] = [whole + Math.LN2, 2 * u];
  if (u - 1 <= Math.LN2) return whole + (u - 1);
  const drawn = [uniform()];
  for (let term = Math.LN2, sum = term; u - 1 > sum && drawn.length < 16; sum += term) {
    term *= Math.LN2 / drawn.push(uniform());
  }
  return whole + Math.min(...drawn) * Math.LN2;
}

function index(uniform: () => number, n: number): number {
  const bits = Math.ceil(Math.log2(n));
  let value: number;
  do {
    const pieces = Array.from({ length: (bits >> 4) + 1 }, () => BigInt(Math.floor(65536 * uniform())));
    value = Number(
      BigInt.asUintN(
        bits,
        pieces.reduce((high, low) => (high << 16n) | low),
      ),
    );
  } while (value >= n);
  return value;
}

/** R's standard variates, one at a time. */
export interface ReferenceRStream {
  /** The next value of `runif(1)`. */
  uniform(): number;
  /** The next value of `rnorm(1)`. */
  normal(): number;
  /** The next value of `rexp(1)`. */
  exponential(): number;
  /** A whole number from 0 to n - 1. */
  index(n: number): number;
}

/** The standard variates that follow R's `set.seed`. */
export function rStream(
  seed: number,
  options: {
    /** R's `kind`; default 'Mersenne-Twister'. */
    kind?: string;
    /** R's `normal.kind`; default 'Inversion'. */
    normalKind?: string;
  } = {},
): ReferenceRStream {
  const uniform = uniforms(seed, options.kind === 'Knuth-TAOCP-2002');
  const spare: number[] = [];
  const byInversion = (): number => qnorm((Math.floor(2 ** 27 * uniform()) + uniform()) / 2 ** 27);
  const byBoxMuller = (): number => {
    if (spare.length === 0) {
      const [angle, radius] = [2 * Math.PI * uniform(), Math.sqrt(-2 * Math.log(uniform()))];
      spare.push(radius * Math.sin(angle), radius * Math.cos(angle));
    }
    return spare.pop() as number;
  };
  return {
    uniform,
    normal: options.normalKind === 'Box-Muller' ? byBoxMuller : byInversion,
    exponential: () => exponential(uniform),
    index: (n) => index(uniform, n),
  };
}
