// Random calls of the public API, as a careless user might write them: mostly sound, with a slip here and there.
// A call is source text, so that a failing one can be pasted into a script.

const split = (text) => text.trim().split(/\s+/);
const EXTREME =
  split(`0 -0 -1 1 2 0.5 5e-324 1e-310 1e-300 1e-100 1e-17 1e-5 1-2**-53 1+2**-52 1e5 2**31 2**32 2**52
  2**53-1 2**53 1e100 1e155 1e300 Number.MAX_VALUE -1e300 -Number.MAX_VALUE Infinity -Infinity`);
const WRONG =
  split(`undefined null NaN Infinity -1 0 1.5 1e300 true '' '3' 'x' 3n Symbol() [] [[]] [NaN] [1,,2] [null]
  ['1','2'] [1n,2n] ({}) ({length:2}) Object.create(null) (()=>{}) (()=>'1') (()=>1n) (async()=>1) v.normal v.normal()
  rng new(Date)(0) new(Set)([1]) new(Map) new(ArrayBuffer)(8) new(DataView)(new(ArrayBuffer)(8)) new(BigInt64Array)(2)`);
const ARRAYS = split('Float64 Float32 Int32 Uint32 Int16 Uint8 Uint8Clamped Int8 BigInt64');
const INTEGRANDS = [
  ...split(
    `'x' 'x^2' 'x>1' '1' '0' 'exp(-x^2)' '1/x' 'log(x)' '1e300*x' '1e-310*x' 'x=2;x' 'y' (x=>x) (x=>x>0)`,
  ),
  '((x) => Math.min(Math.abs(x), 1))',
];
const DENSITIES =
  split(`'exp(-x^2)' 'exp(-abs(x))' '1/(1+x^2)' 'x>0&&x<1' '1' '0' 'x' '1e308*dnorm(x)' '1e-320*dnorm(x)'
  '0.5^abs(x)' (x=>1/(1+x*x*x*x))`);

/** `random` gives the uniforms that decide everything. The text reads `v`, `r`, `d` and `rng`. */
export function carelessCalls(random) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const slip = (text) => (random() < 0.025 ? pick(WRONG) : text);
  const oneOf = (items) => slip(pick(typeof items === 'string' ? split(items) : items));
  const maybe = (text, chance = 0.5) => (random() < chance ? text : undefined);
  const number = (usual) => oneOf(random() < 0.3 ? EXTREME : usual);
  const real = () => number('-3 0 0.7 10');
  const positive = () => number('0.01 0.5 1 3 40 2000');
  const probability = () => number('0.001 0.3 0.5 0.95');
  const whole = () => number('1 2 7 50 3000');
  // Work is in proportion to these, so a huge one would be a long run and no fault.
  const length = () => oneOf('0 1 2 3 65 513');
  const list = (item, count = pick([1, 2, 2, 3])) => slip(`[${Array.from({ length: count }, item)}]`);
  const data = () => {
    const values = list(real, pick([1, 2, 5, 12]));
    return values.match(/^\[[^n[S(]*\]$/) && random() < 0.3
      ? `new ${pick(ARRAYS.slice(0, -1))}Array(${values})`
      : values;
  };
  const record = (fields) => {
    const given = Object.entries(fields).filter(([, text]) => text !== undefined);
    return slip(`{${given.map(([key, text]) => `'${key}': ${text}`).join(', ')}}`);
  };
  const make = (name, fields) => `v.${name}(${record(fields)})`;
  const support = () => oneOf(['[0, 1]', '[0, Infinity]', '[-Infinity, 3]', `[${real()}, ${real()}]`]);

  const FAMILIES = {
    uniform: () => ({ min: maybe(real()), max: maybe(positive()) }),
    normal: () => ({
      mean: maybe(real()),
      sd: maybe(positive()),
      method: maybe(oneOf("'box-muller' 'inversion'")),
    }),
    exponential: () => ({ [pick(['rate', 'scale'])]: positive(), method: maybe("'inversion'") }),
    gamma: () => ({ shape: positive(), [pick(['rate', 'scale'])]: maybe(positive()) }),
    chiSquared: () => ({ df: positive() }),
    studentT: () => ({ df: positive() }),
    beta: () => ({ shape1: positive(), shape2: positive() }),
    fisherF: () => ({ df1: positive(), df2: positive() }),
    logNormal: () => ({ meanlog: real(), sdlog: positive() }),
    weibull: () => ({ shape: positive(), scale: positive() }),
    cauchy: () => ({ location: real(), scale: positive() }),
    logistic: () => ({ location: real(), scale: positive() }),
    integers: () => ({ min: maybe(real()), max: whole() }),
    categorical: () => ({ weights: list(positive, 3), values: maybe(list(real, 3)) }),
    bernoulli: () => ({ prob: probability() }),
    geometric: () => ({ prob: probability() }),
    poisson: () => ({ lambda: positive(), method: maybe("'product'", 0.2) }),
    binomial: () => ({ size: whole(), prob: probability() }),
    negativeBinomial: () => ({ size: positive(), ...pick([{ prob: probability() }, { mu: positive() }]) }),
    hypergeometric: () => ({ successes: whole(), failures: whole(), draws: whole() }),
  };
  const family = (name = pick(Object.keys(FAMILIES))) => make(name, FAMILIES[name]());
  const target = () => ({ [pick(['density', 'density', 'logDensity'])]: oneOf(DENSITIES) });
  const pair = () =>
    pick([
      () => make('dirichlet', { alpha: list(positive, 2) }),
      () => make('multinomial', { size: whole(), weights: list(positive, 2) }),
      () => {
        const [across, factor] = [number('0 0.1'), maybe("'svd'")];
        const covariance = slip(`[[${positive()}, ${across}], [${across}, ${positive()}]]`);
        return make('multivariateNormal', { mean: maybe(list(real, 2)), covariance, factor });
      },
      () => make('multivariateT', { scale: slip(`[[${positive()}, 0.1], [0.1, 1]]`), df: positive() }),
      () => {
        const across = number('0 0.5 -1');
        const matrix = {
          [pick(['correlation', 'rankCorrelation'])]: slip(`[[1, ${across}], [${across}, 1]]`),
        };
        return make('copula', { marginals: list(dist, 2), ...matrix, df: maybe(positive()) });
      },
      () => `v.sumOf(${pair()}, ${oneOf('0 1 3')})`,
      () => make('mixture', { components: list(pair, 1) }),
    ])();
  const truncated = () => `v.truncated(${dist()}, ${record({ min: maybe(real()), max: maybe(positive()) })})`;
  const mixture = () => make('mixture', { components: list(dist, 2), weights: maybe(list(positive, 2)) });
  const COMPOSED = [
    ...[truncated, truncated, truncated, mixture, mixture, pair],
    () => `v.sumOf(${dist()}, ${oneOf('0 1 2 9')})`,
    () => `v.transform(${oneOf(INTEGRANDS)}, ${record({ x: dist() })})`,
    () => make('rejection', { ...target(), proposal: dist(), bound: maybe(positive()) }),
    () => make('fromDensity', { ...target(), support: maybe(support()), center: maybe(real(), 0.3) }),
    () => make('inverseTransform', { quantile: oneOf("'u' 'qnorm(u)' '1/u' 'log(u-0.5)' (u=>u)") }),
    () =>
      make('inverseTransform', { cdf: oneOf("'pnorm(x)' 'x' 'x>0' '1-exp(-x)'"), support: maybe(support()) }),
    () =>
      make('inverseTransform', { pmf: oneOf(DENSITIES), support: oneOf(['[0, 9]', '[-5, 70]', '[2, 2]']) }),
    () => make('studentizedRange', { nmeans: whole(), df: positive() }),
  ];
  const dist = () => slip(random() < 0.65 ? family() : pick(COMPOSED)());

  const seeded = () => ({ ...pick([{ seed: oneOf("1 -1 'a' 2n**70n") }, { rng: slip('rng') }]) });
  const estimator = (more) =>
    record({
      n: pick([
        '2',
        '3',
        '64',
        '65',
        '1000',
        '0',
        '1.5',
        'NaN',
        '1e300',
        "'100'",
        '700',
        '130',
        '256',
        '513',
      ]),
      ...seeded(),
      level: maybe(probability(), 0.2),
      method: maybe(oneOf("'plain' 'stratified' 'latin' 'sobol' 'vegas'"), 0.4),
      antithetic: maybe(slip('true'), 0.3),
      trace: maybe(slip('true'), 0.2),
      tolerance: maybe(pick([positive(), record({ relative: positive() })]), 0.2),
      params: maybe(record({ y: real() }), 0.2),
      controls: maybe(
        list(() => record({ f: oneOf(INTEGRANDS), mean: real() })),
        0.2,
      ),
      ...more,
    });
  const integrand = () => (random() < 0.2 ? list(() => oneOf(INTEGRANDS)) : oneOf(INTEGRANDS));
  const variables = () => record(random() < 0.2 ? { 'x, w': pair() } : { x: dist(), w: maybe(dist(), 0.2) });
  const proposal = () => maybe(record({ x: dist() }), 0.3);
  const tail = () => record({ lowerTail: maybe(slip('false')), log: maybe(slip('true'), 0.2) });
  const statistic = () =>
    oneOf('(x=>x[0]) (x=>x.length) (x=>x.filter(Number.isFinite).reduce((a,b)=>a+b,0))');
  const resampling = (more) => slip(`{...${record({ ...seeded(), ...more })}, n: ${oneOf('1 2 30')}}`);
  const algorithm = () => oneOf("'xoshiro256++' 'pcg64' 'sfc64' 'philox' 'mt19937'");

  // A writer for each kind of call.
  return {
    sample: () => `rng.sample(${dist()}, ${length()})`,
    draw: () => `rng.draw(${dist()})`,
    fill: () => `rng.fill(${dist()}, ${slip(`new ${pick(ARRAYS)}Array(9).subarray(${pick([0, 1, 3, 9])})`)})`,
    blocks: () => `Array.from(rng.blocks(${dist()}, ${length()}), (block) => block.slice())`,
    law: () => {
      const members = [
        `pdf?.(${real()})`,
        `cdf?.(${real()}, ${tail()})`,
        `quantile?.(${probability()}, ${tail()})`,
      ];
      return `(${pick([family, truncated, mixture])()}).${pick([...members, 'support'])}`;
    },
    moments: () => `String((${pick([family, pair, truncated, mixture])()}).${pick(['mean', 'variance'])})`,
    arrays: () => `String((${pick([family, pair])()}).${pick(['pdf', 'cdf', 'quantile'])}?.(${data()}))`,
    generator: () => {
      const made = make('createRng', { seed: number("1 'a' -5n"), algorithm: maybe(algorithm()) });
      return `v.restoreRng(${slip(`${made}.stream(${whole()}).advance(${length()}).save()`)}).words(${length()})`;
    },
    lcg: () =>
      `${make('lcg', { a: whole(), c: maybe(whole()), m: number('3001 2n**64n'), seed: whole() })}.${pick([
        'period()',
        `states(${length()})`,
        `uniforms(${length()})`,
      ])}`,
    population: () => {
      const options = record({ replace: maybe(slip('true')), weights: maybe(list(positive, 5)) });
      return `rng.${pick([`shuffle(${data()})`, `choice(${pick([data(), '5', whole()])}, ${pick([0, 1, 3, -1, 1.5])}, ${options})`])}.length`;
    },
    expectation: () => {
      const weights = pick([
        {},
        { proposal: proposal(), selfNormalize: maybe('true', 0.2) },
        maybe(target()),
      ]);
      return `v.expectation(${integrand()}, ${variables()}, {n: 99, ...${estimator(weights)}})`;
    },
    integrate: () =>
      `v.integrate(${integrand()}, ${record({ x: support(), w: maybe(support()) })}, {n: 99, ...${estimator({ proposal: proposal() })}})`,
    simulate: () => {
      const model = record({
        init: record({ x: pick([real, dist])() }),
        noise: record({ z: dist() }),
        steps: oneOf('0 1 5'),
        step: oneOf("'x=x+z' 'x=x*z/t' 'z=1' ((x,z)=>x+z) (x=>[x]) (x=>({x})) (x=>[])"),
        value: integrand(),
      });
      return `v.simulate(${model}, {n: 99, ...${estimator({ paths: maybe(oneOf('0 2'), 0.3) })}})`;
    },
    resampling: () =>
      pick([
        `v.bootstrap(${data()}, ${statistic()}, ${resampling({ level: maybe(probability()) })})`,
        `v.permutationTest(${data()}, ${data()}, ${statistic()}, ${resampling({ alternative: maybe(slip("'less'")) })})`,
        `v.importanceResample(${slip('rng')}, ${record({ ...target(), proposal: dist(), m: length(), n: length(), replace: maybe('false') })})`,
        `${make('sobol', { dimensions: whole(), seed: whole(), scramble: maybe(slip('false')) })}.sample(${length()})`,
      ]),
    process: () => {
      const rate = pick([positive(), oneOf("'t' '1+sin(t)' '-1' (t=>2)")]);
      const [name, fields] = pick([
        [
          'poissonProcess',
          { rate, until: maybe(positive()), count: pick([0, 1, 600]), bound: maybe(oneOf('2 50'), 0.2) },
        ],
        ['randomWalk', { steps: length(), prob: probability(), start: real() }],
        [
          'brownianMotion',
          { steps: length(), until: positive(), drift: real(), volatility: positive(), start: real() },
        ],
      ]);
      return `v.${name}(${slip('rng')}, ${record(fields)})`;
    },
    r: () => {
      const kinds = record({
        kind: maybe(slip("'Knuth-TAOCP-2002'")),
        normalKind: maybe(slip("'Box-Muller'")),
      });
      const name = pick(split('runif rnorm rexp rcauchy rlogis rweibull rlnorm'));
      const variates = `${name}(${length()}, ${pick([real, data])()}, ${positive()})`;
      const sample = `sample(${pick([data(), '5'])}, ${length()}, ${oneOf('true false')}, ${maybe(list(positive, 5))}).length`;
      return `r.setSeed(${whole()}, ${kinds}).${pick([variates, variates, sample])}`;
    },
    diagnostics: () => {
      const alone = split('summary histogram density ecdf lagPairs').map((name) => `${name}(${data()})`);
      const against = split('ksTest chiSquareTest qq').map((name) => `${name}(${data()}, ${family()})`);
      return `typeof d.${pick([...alone, ...against])}`;
    },
  };
}
