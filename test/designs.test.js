import { readFileSync } from 'node:fs';
import { createRng, integrate, sobol, uniform } from 'variates';
import * as reference from 'variates/reference';
import { describe, expect, it } from 'vitest';
import * as kernel from '../src/engine/kernels.js';
import { view } from '../src/engine/memory.js';
import { withWorkspace } from '../src/engine/workspace.js';
import { latinUniforms, scrambledSobol, stratifiedUniforms } from '../src/reference/designs.js';
import { EDGE_LENGTHS } from './support/families.js';
import { column, misfit, REJECT } from './support/fit.js';
import { worstUlp } from './support/ulp.js';
import { rngStartingWith } from './support/words.js';

const { weightedRowSums } = JSON.parse(
  readFileSync(new URL('data/scipy-estimators.json', import.meta.url), 'utf8'),
);

describe('Sobol points', () => {
  it("are SciPy's in all 1,111 dimensions when not scrambled", () => {
    const sequence = sobol({ dimensions: 1111, scramble: false });
    let next = 0;
    for (const [index, expected] of Object.entries(weightedRowSums)) {
      const row = sequence.sample(index - next + 1).subarray(-1111);
      expect(row.reduce((sum, u, d) => sum + Math.floor(u * 2 ** 15) * (d + 1), 0)).toBe(expected);
      next = Number(index) + 1;
    }
  });

  it('follow their twin, however requests are split', () => {
    const [high, low] = reference.createRng(1).words(2);
    const twin = scrambledSobol(reference.createRng((high << 64n) | low).stream(0).next, 3);
    const sequence = sobol({ dimensions: 3, seed: 1 });
    const values = EDGE_LENGTHS.flatMap((n) => [...sequence.sample(n)]);
    expect(values).toEqual(Array.from({ length: values.length / 3 }, (_, i) => twin(i)).flat());
  });

  it('stay a net inside (0, 1) when scrambled, and are each uniform', () => {
    const points = sobol({ dimensions: 1024, seed: 2 }).sample(1024);
    expect(points.every((u) => u > 0 && u < 1)).toBe(true);
    const cells = (of) => new Set(Array.from({ length: 1024 }, (_, i) => of(points.subarray(1024 * i)))).size;
    for (const d of [0, 1, 500, 1023]) expect(cells((row) => Math.floor(1024 * row[d]))).toBe(1024);
    expect(cells((row) => 32 * Math.floor(32 * row[0]) + Math.floor(32 * row[1]))).toBe(1024);
    const sixths = Float64Array.from(
      { length: 5000 },
      (_, seed) => sobol({ dimensions: 2, seed }).sample(6)[11],
    );
    expect(misfit(sixths, uniform())).toBeLessThan(REJECT);
  });

  it('refuse too many dimensions', () => {
    expect(() => sobol({ dimensions: 1112 })).toThrow(/1 to 1111/);
  });
});

it('stratifies and shuffles as the twins do', () => {
  const [{ source }, { next }] = [createRng(1), reference.createRng(1)];
  withWorkspace((workspace) => {
    const out = workspace.block();
    for (const n of EDGE_LENGTHS.filter((length) => length > 0 && length <= 512)) {
      kernel.stratifiedUniforms(source.handle(), out, n, 60_000, 49, 7);
      expect(worstUlp(view(out, n), stratifiedUniforms(next, n, 60_000, 49, 7))).toBeLessThanOrEqual(1);
      kernel.latinUniforms(source.handle(), out, n);
      expect(worstUlp(view(out, n), latinUniforms(next, n))).toBeLessThanOrEqual(1);
    }
  });
});

it('keeps the last stratum below 1 where the sum rounds up', () => {
  const { source } = rngStartingWith(0xffffffffffffffffn);
  withWorkspace((workspace) => {
    const out = workspace.block();
    kernel.stratifiedUniforms(source.handle(), out, 2, 14, 2, 8);
    expect([...view(out, 2)]).toEqual([1 - 2 ** -53, 1 - 2 ** -53]);
  });
});

it.each(['plain', 'stratified', 'latin', 'sobol'])(
  'reports every evaluation of %s, and no more than n',
  (method) => {
    for (const antithetic of [false, true]) {
      for (const n of [128, 1000, 4096, 10_007, 131_072, 200_000]) {
        const seen = [];
        const result = integrate(
          (x, y) => seen.push(x, y),
          { x: [0, 1], y: [0, 1] },
          { n, seed: 1, method, antithetic },
        );
        expect(result.n).toBe(seen.length / 2);
        expect(result.n).toSatisfy((used) =>
          Number.isInteger(Math.log2(n))
            ? used === n
            : used <= n && used > (method === 'sobol' ? 8 / 9 : 0.93) * n,
        );
        if (n > 1e5)
          expect(misfit(column(seen, 2, 1), uniform())).toBeLessThan(REJECT * (antithetic ? Math.SQRT2 : 1));
      }
    }
  },
);
