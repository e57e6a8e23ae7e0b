import { readFileSync } from 'node:fs';
import { bootstrap, createRng, normal, permutationTest } from 'variates';
import { describe, expect, it } from 'vitest';

const r = JSON.parse(readFileSync(new URL('data/resampling.json', import.meta.url), 'utf8'));
const table = { x: r.x.map(Number), y: r.y.map(Number), w: r.w.map(Number) };
const records = table.x.map((x, i) => ({ x, y: table.y[i], w: table.w[i], label: `row ${i}` }));

const sum = (xs) => xs.reduce((a, b) => a + b, 0);
const mean = (xs) => sum(xs) / xs.length;
function median(xs) {
  const sorted = Float64Array.from(xs).sort();
  const [low, high] = [sorted[(xs.length - 1) >> 1], sorted[xs.length >> 1]];
  return low + 0.5 * (high - low);
}
const normals = (n, seed = n) => createRng(seed).sample(normal(), n);
const options = { n: 203, seed: 5 };

describe('a formula', () => {
  it.each(Object.keys(r.statistics))(
    "has R's value, and the same bits when run as a model: %s",
    (formula) => {
      const result = bootstrap(table, formula, options);
      expect(result.value / Number(r.statistics[formula][0])).toBeCloseTo(1, 13);
      expect(bootstrap(table, `for (k in 1:2) unused = k; ${formula}`, options)).toEqual(result);
    },
  );

  it.each([2, 3, 20, 129, 1000, 2501])(
    "gives a function's results from %i rows, and leaves the generator alike",
    (rows) => {
      const [x, y] = [normals(rows), normals(rows + 3)];
      for (const [name, f] of Object.entries({ mean, median })) {
        const [a, b] = [createRng(3), createRng(3)];
        expect(bootstrap(x, `${name}(x)`, { n: 77, rng: a })).toEqual(bootstrap(x, f, { n: 77, rng: b }));
        expect(permutationTest(x, y, `${name}(x) - ${name}(y)`, { n: 77, rng: a })).toEqual(
          permutationTest(x, y, (u, v) => f(u) - f(v), { n: 77, rng: b }),
        );
        expect(a.random()).toBe(b.random());
      }
    },
  );

  it('takes the same rows where the high half of a word does not settle them', () => {
    const [x, few] = [normals(1e5), { n: 9, seed: 1 }];
    const rng = createRng(1);
    const sums = Float64Array.from({ length: 9 }, () => sum(rng.choice(x, x.length, { replace: true })));
    expect(bootstrap(x, 'sum(x)', few).replicates).toEqual(sums.sort());
    expect(permutationTest(x, [0], 'sum(x)', few).replicates).toEqual(
      permutationTest(x, [0], sum, few).replicates,
    );
  });

  it('keeps the rows of columns, records and matrices together', () => {
    const weighted = (rows) => sum(rows.map(({ w, x }) => w * x)) / sum(rows.map(({ w }) => w));
    const expected = bootstrap(records, weighted, options);
    const matrix = records.map(({ w, x }) => [w, x]);
    expect(bootstrap(table, 'sum(w * x) / sum(w)', options)).toEqual(expected);
    expect(bootstrap(records, 'sum(w * x) / sum(w)', options)).toEqual(expected);
    expect(bootstrap(matrix, 'sum(x[, 1] * x[, 2]) / sum(x[, 1])', options)).toEqual(expected);
    expect(
      bootstrap(
        { M: matrix },
        's = 0; for (i in 1:nrow(M)) s += M[i, 1] * M[i, 2]; s / sum(M[, 1])',
        options,
      ),
    ).toEqual(expected);
    expect(bootstrap({ M: matrix }, 'mean(M %*% b)', { ...options, params: { b: [2, 3] } })).toEqual(
      bootstrap(matrix, (rows) => mean(rows.map(([a, b]) => a * 2 + b * 3)), options),
    );
  });

  it('does not resample params, and does without BCa if they need every row', () => {
    const result = bootstrap(table.x, 'sum(w * x) * k', { ...options, params: { w: table.w, k: 3 } });
    const f = (xs) => sum(xs.map((x, i) => table.w[i] * x)) * 3;
    expect(result.replicates).toEqual(bootstrap(table.x, f, options).replicates);
    expect(result.warnings).toEqual([expect.stringMatching(/percentile one stands in/)]);
  });

  it.each(['', 'if (x[1] > 9) unused = 1; '])('leaves out the resamples for which it is NaN: %s', (start) => {
    const data = [-3, 1, 2, 3, 4];
    const result = bootstrap(data, `${start}sqrt(mean(x))`, options);
    expect(result).toEqual(bootstrap(data, (xs) => Math.sqrt(mean(xs)), options));
    expect(result.n).toBeLessThan(options.n);
  });

  it("counts ties, and so has R's exact p-value", () => {
    const [pool, less, n] = [r.pool.map(Number), Number(r.less[0]), 2e5];
    const { pValue } = permutationTest(pool.slice(0, 5), pool.slice(5), 'median(x) - median(y)', {
      n,
      seed: 1,
      alternative: 'less',
    });
    expect(Math.abs(pValue - less)).toBeLessThan(4 * Math.sqrt((less * (1 - less)) / n));
  });

  it.each([
    [() => bootstrap([1, 2], 'mean(z)'), /z/],
    [() => bootstrap([1, 2], '1 + 1'), /a formula in the data \(x\)/],
    [() => bootstrap([1, 2], 'x - 1'), /must be a single number; got an array of 2/],
    [() => bootstrap([1, 2], 'x[3]'), /from 1 to 2; got 3/],
    [() => bootstrap([1, 2], 'z ~ normal(); z + mean(x)'), /cannot draw/],
    [() => bootstrap([1, 1], 'cor(x, x)'), /NaN for the data/],
    [() => bootstrap([1, NaN], 'mean(x)'), /data\[1\]/],
    [() => bootstrap([1], 'mean(x)'), /at least 2/],
    [() => bootstrap(null, 'mean(x)'), /data must be/],
    [() => bootstrap({ x: [1, 2], y: [1] }, 'cor(x, y)'), /length of data.y must be 2/],
    [() => bootstrap([{ x: 1 }, {}], 'mean(x)'), /column x/],
    [() => bootstrap([1, 2], 'mean(x)', { params: { x: 1 } }), /cannot be in params/],
    [() => bootstrap([1, 2], mean, { params: {} }), /params/],
    [() => bootstrap(new Float64Array(2e6 + 1), 'mean(x)'), /at most 2000000/],
    [() => permutationTest([1, 2], [3], 'cor(x, y)'), /lengths differ: 2 and 1/],
    [() => permutationTest([1, 2], [], 'mean(x)'), /length of y/],
  ])('refuses %s', (call, message) => expect(call).toThrow(message));
});
