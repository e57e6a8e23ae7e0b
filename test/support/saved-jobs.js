// The calls whose checkpoints are in test/data/checkpoints-1.json.
export function savedJobs({ normal, cauchy }) {
  const z = { x: normal() };
  const unit = { x: [0, 1] };
  const walk = { init: { s: 0 }, noise: { z: normal() }, steps: 4, step: 's = s + z', value: 'max(s, 0)' };
  return [
    ['expectation', ['x^2', z], { tolerance: 3e-3 }],
    ['expectation', ['exp(x / 2)', z], { antithetic: true, controls: { f: 'x', mean: 0 } }],
    ['expectation', ['x^2', z], { proposal: { x: cauchy() }, selfNormalize: true }],
    ['integrate', ['exp(x)', unit], { method: 'stratified' }],
    ['integrate', ['exp(x)', unit], { method: 'latin', trace: true }],
    ['integrate', ['sqrt(x)', unit], { method: 'sobol', tolerance: 1e-12 }],
    ['simulate', [walk], {}],
  ].map(([kind, args, options]) => [kind, args, { n: 2 ** 21, seed: 1, ...options }]);
}
