// Jobs on models, for every executor. It takes the package as an argument, so that a page can use it too.

/** A compound loss, with a param that only formulas use; and 100,000 rows of data to draw from. */
export function modelsOf({ model, gamma }) {
  const rows = Array.from({ length: 100_000 }, (_, i) => [i % 7, Math.sqrt(i)]);
  return {
    claims: model('count ~ poisson(rate); total = 0; for (i in 1:count) { size ~ law; total += size }', {
      params: { rate: 3, law: gamma({ shape: 2 }), limit: 10, label: 'unused' },
    }),
    table: model('k ~ integers(1, nrow(X)); z ~ normal(); y = X[k, 1] * z + X[k, 2]', {
      params: { X: rows },
    }),
    failing: model('s ~ normal(4, 1)\nx ~ normal(0, s)'),
  };
}

/** Each is a method's name, its arguments and its options. */
export function modelJobs(variates) {
  const { claims, table } = modelsOf(variates);
  const weights = Float64Array.from({ length: 100_000 }, (_, i) => i % 3);
  return Object.entries({
    'a list with a control': [
      'expectation',
      [['total > limit', 'total'], claims],
      { controls: { f: 'count', mean: 3 } },
    ],
    'pairs to a tolerance': [
      'expectation',
      ['total', claims],
      { antithetic: true, tolerance: 0.012, trace: true },
    ],
    'Sobol points on data': ['expectation', ['y * w[k]', table], { method: 'sobol', params: { w: weights } }],
    summaries: ['simulate', [claims], { n: 100_000, quantiles: [0.99] }],
  }).map(([name, [kind, args, options]]) => [name, kind, args, { n: 2 ** 18, seed: 1, ...options }]);
}

/** The calls whose checkpoints are in test/data/checkpoints-with-data.json. The first is one that a release made. */
export function storedJobs(variates) {
  const weights = Array.from({ length: 2000 }, (_, i) => 1 / (i + 1));
  const released = [
    'long weights',
    'expectation',
    ['x', { x: variates.categorical({ weights }) }],
    { n: 2 ** 19, seed: 1 },
  ];
  return [released, ...(variates.model ? modelJobs(variates) : [])];
}
