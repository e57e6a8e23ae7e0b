export const heading = 'Resampling and quantiles';

/** The data are x = (i + 0.5) / rows and y = x^2. Each formula comes with its value for a uniform x. */
export const STATISTICS = {
  mean: ['mean(x)', 1 / 2],
  median: ['median(x)', 1 / 2],
  cor: ['cor(x, y)', Math.sqrt(15) / 4],
  ratio: ['sum(y * x) / sum(y)', 3 / 4],
};
export const ROWS = [20, 1000, 100_000];
export const RESAMPLES = 10_000;

/** A run gives the middle of its 95% interval. @type {Record<string, import('../../case.js').Case>} */
export const cases = {
  quantile: { title: 'three quantiles, a value', size: 1_048_576, mean: 1 / 2, within: 0.01 },
};
for (const rows of ROWS) {
  const [of, within] = [`of ${rows.toLocaleString('en')} rows, a resample`, 0.3 / Math.sqrt(rows)];
  const size = rows > 1000 ? RESAMPLES / 5 : RESAMPLES;
  for (const [name, [formula, mean]] of Object.entries(STATISTICS))
    cases[`bootstrap-${name}-${rows}`] = { title: `bootstrap of \`${formula}\` ${of}`, size, mean, within };
  cases[`permutation-${rows}`] = {
    title: `permutation test of \`mean(x) - mean(y)\` ${of}`,
    size,
    mean: 0,
    within,
  };
}
