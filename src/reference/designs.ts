// The point sets of the estimators' methods, one value at a time.
import { sobolDirections } from '../montecarlo/sobol.js';
import { toUniform, type Words } from './generators.js';

/** Point i lies in part floor(i / stride) mod `parts` of (0, 1). */
export function stratifiedUniforms(
  next: Words,
  count: number,
  index: number,
  stride: number,
  parts: number,
): number[] {
  return Array.from(
    { length: count },
    (_, i) => ((Math.floor((index + i) / stride) % parts) + toUniform(next())) / parts,
  );
}

export function latinUniforms(next: Words, count: number): number[] {
  const values = stratifiedUniforms(next, count, 0, 1, count);
  for (let i = 0; i < count; i++) {
    const j = Number((next() * BigInt(i + 1)) >> 64n);
    [values[i], values[j]] = [values[j], values[i]];
  }
  return values;
}

/** Gives point i of a scrambled Sobol sequence: its Gray code times the direction numbers, a matrix and a shift. */
export function scrambledSobol(next: Words, dimensions: number): (i: number) => number[] {
  const directions = new Uint32Array(sobolDirections(dimensions).buffer);
  const scrambles = Array.from({ length: dimensions }, () => ({
    shift: next(),
    matrix: Array.from({ length: 32 }, (_, digit) => (next() | (1n << 63n)) >> BigInt(digit)),
  }));
  return (i) =>
    scrambles.map(({ shift, matrix }, d) => {
      const gray = i ^ (i >>> 1);
      const plain = directions
        .subarray(32 * d, 32 * d + 32)
        .reduce((x, v, j) => ((gray >>> j) & 1 ? x ^ v : x), 0);
      return toUniform(
        matrix.reduce((word, column, digit) => ((plain >>> (31 - digit)) & 1 ? word ^ column : word), shift),
      );
    });
}

/** Where a trained map with these edges sends `u`, and its slope there, from Hermite's basis. */
export function hermiteMap(edges: readonly number[], u: number): { x: number; slope: number } {
  const bins = edges.length - 1;
  const chord = (b: number): number =>
    b < 0 ? chord(0) : b >= bins ? chord(bins - 1) : edges[b + 1] - edges[b];
  const bin = Math.floor(u * bins);
  const t = u * bins - bin;
  const [start, end] = [bin, bin + 1].map((b) => 2 / (1 / chord(b - 1) + 1 / chord(b)));
  return {
    x: edges[bin] + chord(bin) * t * t * (3 - 2 * t) + t * (1 - t) * (start * (1 - t) - end * t),
    slope: bins * (6 * chord(bin) * t * (1 - t) + start * (1 - t) * (1 - 3 * t) + end * t * (3 * t - 2)),
  };
}
