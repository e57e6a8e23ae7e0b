// Integrals and means with closed forms, and a count of how the estimators fare on them.
const { E, PI, LN2, SQRT2, exp, sin, cos, log, sqrt } = Math;
const unit = [0, 1];
const line = [-Infinity, Infinity];
const half = [0, Infinity];

/** Each row is an estimator's name, its first two arguments, the exact value, a control and any further options. */
export function ordinaryIntegrands(variates) {
  const { normal, exponential, uniform, logistic, weibull, bernoulli, cauchy } = variates;
  const onUnit = (f, exact, names = 'x') => {
    const bounds = Object.fromEntries([...names].map((name) => [name, unit]));
    return ['integrate', f, bounds, exact, { f: 'x', mean: 0.5 }];
  };
  const over = (f, x, exact, mass) => ['integrate', f, { x }, exact, { f: 'dnorm(x)', integral: mass }];
  const under = (f, x, exact, more, options) => [
    'expectation',
    f,
    { x, ...more },
    exact,
    { f: 'x', mean: x.mean },
    options,
  ];
  const walk = (value, exact) => {
    const model = { init: { s: 0 }, noise: { z: normal() }, steps: 4, step: 's = s + z / 2', value };
    return ['simulate', model, undefined, exact, { f: 's', mean: 0 }];
  };
  return [
    onUnit('exp(x)', E - 1),
    onUnit('x^2', 1 / 3),
    onUnit('sqrt(x)', 2 / 3),
    onUnit('log(x)', -1),
    onUnit('4 / (1 + x^2)', PI),
    onUnit('sin(10 * x)', (1 - cos(10)) / 10),
    onUnit('abs(x - 0.3)', 0.29),
    onUnit('x < 0.3 ? exp(x) : 0', exp(0.3) - 1),
    onUnit((x) => (x > 0.7 ? x : 0), 0.255),
    onUnit((x) => 1 / (1 + x), LN2),
    onUnit('x^2 + y^2 <= 1', PI / 4, 'xy'),
    onUnit('exp(x + y)', (E - 1) ** 2, 'xy'),
    onUnit('max(x, y)', 2 / 3, 'xy'),
    onUnit('sqrt(x^2 + y^2)', (SQRT2 + log(1 + SQRT2)) / 3, 'xy'),
    onUnit('x * y * z', 1 / 8, 'xyz'),
    onUnit('x + y + z < 1', 1 / 6, 'xyz'),
    onUnit('cos(x + y + z + w + v)', cos(2.5) * (2 * sin(0.5)) ** 5, 'xyzwv'),
    over('exp(-x^2)', line, sqrt(PI), 1),
    over('1 / (1 + x^2)', line, PI, 1),
    over('exp(x) * dnorm(x)', line, exp(0.5), 1),
    over('x * exp(-x)', half, 1, 0.5),
    under('x^2', normal(), 1),
    under('cos(x) + x', normal(), exp(-0.5)),
    under('exp(x / 2)', normal(), exp(1 / 8)),
    under('max(x, 0)', normal(), 1 / sqrt(2 * PI)),
    under('x > 1.959963984540054', normal(), 0.025),
    under('max(x, y)', normal(), 1 / sqrt(PI), { y: normal() }),
    under('sqrt(x)', exponential(), sqrt(PI) / 2),
    under('min(x, 2)', exponential(), 1 - exp(-2)),
    under('x * y', exponential(), 0.5, { y: uniform() }),
    under('abs(x)', logistic(), 2 * LN2),
    under('x^2', weibull({ shape: 2 }), 1),
    under('x^2 + k', uniform(), 1 / 3 + 0.3, { k: bernoulli({ prob: 0.3 }) }),
    under('x > 3.090232306167813', normal(), 0.001, {}, { proposal: { x: normal({ mean: 1, sd: 2 }) } }),
    under('x^2', normal(), 1, {}, { proposal: { x: cauchy() }, selfNormalize: true }),
    walk('cos(s)', exp(-0.5)),
    walk('max(s, 0)', 1 / sqrt(2 * PI)),
  ];
}

export const TECHNIQUES = ['plain', 'antithetic', 'controls', 'stratified', 'latin', 'sobol'];

/** For each row, how many of `seeds` runs warned, and how many 95% intervals held the exact value. */
export function tally(variates, technique, n, seeds) {
  return ordinaryIntegrands(variates).map(([kind, first, second, exact, controls, more], row) => {
    const chosen = { antithetic: { antithetic: true }, controls: { controls } }[technique] ?? {
      method: technique,
    };
    const counts = { name: String(first.value ?? first), warned: 0, covered: 0 };
    for (let i = 0; i < seeds; i++) {
      const options = { n, seed: row * seeds + i, ...more, ...chosen };
      const { warnings, interval } = variates[kind](first, ...(second ? [second] : []), options);
      counts.warned += warnings.length > 0;
      counts.covered += interval[0] <= exact && exact <= interval[1];
    }
    return counts;
  });
}
