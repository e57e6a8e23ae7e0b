import { readFileSync } from 'node:fs';
import { createRng, normal } from 'variates';
import { quantile } from 'variates/diagnostics';
import { expect, it } from 'vitest';

const r = JSON.parse(readFileSync(new URL('data/resampling.json', import.meta.url), 'utf8'));

it("has R's bits, with ties, infinities and the extremes of the doubles", () => {
  const p = r.p.map(Number);
  for (const { values, expected } of r.quantiles) {
    expect(quantile(values.map(Number), p)).toEqual(expected.map(Number));
    expect(p.map((own) => quantile(values.map(Number), own))).toEqual(expected.map(Number));
  }
});

const SHAPES = {
  random: (x) => x,
  rising: (_, i) => i,
  'few values': (x) => Math.round(x) + 0,
  'half at 0': (x) => Math.max(x, 0),
  infinite: (x) => (Math.abs(x) > 1 ? x * Infinity : x),
};

it.each([4, 16, 1024, 2 ** 19, 2 ** 21])(
  'finds what a sort does among %i + 1 values, and leaves them',
  (last) => {
    const noise = createRng(last).sample(normal(), last + 1);
    for (const shape of Object.values(SHAPES).slice(0, last > 2 ** 20 ? 1 : undefined)) {
      const values = noise.map(shape);
      const [before, sorted] = [values.slice(), values.slice().sort()];
      for (const parts of [1, 4, Math.min(last, 64)]) {
        const p = Array.from({ length: parts + 1 }, (_, k) => 1 - k / parts);
        expect(quantile(values, p)).toEqual(p.map((own) => sorted[own * last]));
      }
      expect(Buffer.from(values.buffer).equals(Buffer.from(before.buffer))).toBe(true);
    }
  },
);

it('is right when the places that it samples are unlike the rest', () => {
  const values = new Float64Array(2 ** 19 + 1).fill(7);
  for (let i = 0; i < 20_000; i++)
    values[Math.floor((((i * (Math.sqrt(5) - 1)) / 2) % 1) * values.length)] = -i;
  expect(quantile(values, 0.5)).toBe(7);
});

it.each([
  [() => quantile([], 0.5), /length of values must be at least 1/],
  [() => quantile([1, NaN], 0.5), /values\[1\] must be a number/],
  [() => quantile(new Float64Array(6e5).fill(NaN, 599_999), 0.5), /values\[599999\]/],
  [() => quantile([1, '2'], 0.5), /values\[1\]/],
  [() => quantile([1, 2], 95), /p must be a number from 0 to 1/],
  [() => quantile([1, 2], [0.5, NaN]), /p\[1\]/],
  [() => quantile([1, 2]), /p must be/],
  [() => quantile([1, 2], 0.5, { type: 6 }), /takes none/],
])('refuses %s', (call, message) => expect(call).toThrow(message));
