// Random texts in the language of models. Every name has a value before the random statements start.

/** Marks a whole number that may be written as it is, or hidden from the compiler. */
const MARK = /«(-?\d+)»/g;

/**
 * `known` and `hidden` are the same model. In the second, some bounds, indices and tests depend on a draw that is always 0.
 * @param random gives uniforms
 */
export function randomModel(random) {
  const between = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (...choices) => choices[between(0, choices.length - 1)];
  const oneOf = (...makers) => pick(...makers)();
  const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
  const decimal = () => between(-200, 200) / 100 + 0.003;

  const [length, rows] = [pick(1, 2, 3, 5, 8, 9, 12), pick(1, 2, 3, 9)];
  const isRisky = random() < 0.25;
  const params = {
    data: times(length, decimal),
    group: times(length, () => between(1, length)),
    table: times(rows, () => times(length, decimal)),
    shares: times(11, () => between(0, 3) + 0.5),
  };
  const counters = [];
  let names = 0;

  const whole = () =>
    oneOf(
      () => `«${between(0, 4)}»`,
      () => pick('k', 'm'),
      () => `${pick('sum', 'max')}([«${between(0, 1)}», ${pick('k', 'm', ...counters)}])`,
      () => pick('k', 'm', ...counters, ...counters),
      () => `(${pick('k', 'm', ...counters)} ${pick('+', '-')} ${pick('1', 'm', ...counters)})`,
    );
  /** From 1 to `most`, but for a few in a risky model. */
  const index = (most) => {
    if (isRisky && random() < 0.1)
      return `(${pick('k', 'm')} < ${between(3, 7)} ? 1 : ${pick(0, 1.5, 13, -1)})`;
    return oneOf(
      () => `«${between(1, most)}»`,
      () => `(mod(${whole()}, ${most}) + 1)`,
      () => `max(1, min(${whole()}, ${most}))`,
      () => `min(group[${index(length)}], ${most})`,
    );
  };
  const slice = () =>
    oneOf(
      () => `1:(${index(length)} - 1)`,
      () => `${index(length)}:${index(length)}`,
    );
  const stored = () => pick('x', 'y', 'x', 'y', 'data');

  const test = (depth) =>
    oneOf(
      () => `${real(depth)} ${pick('<', '>=')} ${decimal()}`,
      () => `${pick('a', 'b', 'c')} > ${decimal()}`,
      () => `${whole()} ${pick('==', '!=', '<', '>=')} ${whole()}`,
      () => (depth > 0 ? `(${test(depth - 1)}) ${pick('&&', '||')} !(${test(depth - 1)})` : 'k > 1'),
      () => `(k >= 1 && k <= ${length} && ${stored()}[k] > ${decimal()})`,
      () => `(m < 1 || m > ${length} || ${pick('any', 'all')}(${stored()}[1:m] > ${decimal()}))`,
    );

  function real(depth) {
    if (depth <= 0)
      return oneOf(
        () => pick('a', 'b', 'c'),
        () => `(${decimal()})`,
        whole,
        () => `${stored()}[${index(length)}]`,
      );
    const [inner, array] = [() => real(depth - 1), () => vector(depth - 1)];
    return oneOf(
      inner,
      () => `(${inner()} ${pick('+', '-', '*')} ${inner()})`,
      () => `${pick('sin', 'tanh', 'abs', 'plogis', 'pnorm')}(${inner()})`,
      () => `${pick('min', 'max')}(${inner()}, ${inner()})`,
      () => `tanh(${inner()})^${pick('2', '3', `abs(${pick('k', 'm', ...counters)})`)}`,
      () => `(${test(depth - 1)} ? ${inner()} : ${inner()})`,
      () => `${pick('M', 'table')}[${index(rows)}, ${index(length)}]`,
      () => `${pick('sum', 'mean', 'min', 'max', 'median')}(${array()})`,
      () => `${pick('sum', 'length', 'prod')}(tanh(${ragged(depth - 1)}))`,
      () => `${pick('median', 'var', 'max')}(c(${inner()}, ${ragged(depth - 1)}, ${inner()}))`,
      () => `(${array()})[${index(length)}]`,
      () => `(${array()} %*% ${array()})`,
      () => `${pick('sum', 'max')}(${matrix(depth - 1)})`,
      () =>
        `(${pick('k', 'm')} > 99 ? x[${whole()} - 9] + sum(y[-3:(m * 1e9)]) + pgamma(1, -1) : ${inner()})`,
      () => {
        const at = whole();
        const use = pick(
          `${stored()}[${at}]`,
          `sum(cumsum(${stored()}[1:${at}]))`,
          `median(x[${at}:${length}])`,
        );
        return `(${at} >= 1 && ${at} <= ${length} ? ${use} : ${inner()})`;
      },
    );
  }

  /** Of the common length. */
  function vector(depth) {
    if (depth <= 0) return stored();
    const [inner, number] = [() => vector(depth - 1), () => real(depth - 1)];
    return oneOf(
      inner,
      () => `(${inner()} ${pick('+', '-', '*')} ${oneOf(inner, number)})`,
      () => `${pick('tanh', 'cumsum', 'cummax')}(${inner()})`,
      () =>
        `${stored()}[${pick('group', `${length + 1} - (1:${length})`, `mod(group + ${whole()}, ${length}) + 1`)}]`,
      () => `ifelse(${inner()} > ${decimal()}, ${oneOf(inner, number)}, ${oneOf(inner, number)})`,
      () => `ifelse(group + k <= ${length}, ${stored()}[group + k], ${number()})`,
      () => `(${test(depth - 1)} ? ${inner()} : ${oneOf(inner, number)})`,
      () => `${pick('M', 'table')}[${index(rows)}, ]`,
      () => `(M[, ${index(length)}] %*% ${matrix(depth - 1)})`,
      () => `[${times(length, () => real(0)).join(', ')}]`,
      () => `rep(${number()}, ${length})`,
      () => `c(${stored()}[2:${length}], ${number()})`,
    );
  }

  /** Of a length that may differ from run to run. */
  function ragged(depth) {
    const part = () => `${stored()}[${slice()}]`;
    return oneOf(
      part,
      () => `cumsum(${part()} * ${real(depth)})`,
      () => `(${test(depth)} ? ${part()} : ${part()})`,
      () => `(${vector(depth)})[${slice()}]`,
      () => `M[${index(rows)}, ${slice()}]`,
    );
  }

  const matrix = (depth) =>
    oneOf(
      () => pick('M', 'table'),
      () => `(M * ${real(depth)} - table)`,
      () => `M[${rows + 1} - (1:${rows}), group]`,
      () => (rows > 3 ? 'M' : `[${times(rows, () => vector(depth)).join(', ')}]`),
    );

  const positive = (make) => (isRisky && random() < 0.1 ? `${make()} + 3` : `0.5 + abs(tanh(${make()}))`);

  function law(make, depth = 1) {
    const families = [
      () => `normal(tanh(${make()}), ${positive(make)})`,
      () => `uniform(-1, ${positive(make)})`,
      () => `gamma(${positive(make)}, rate = 2)`,
      () => `exponential(${positive(make)})`,
      () => `beta(${positive(make)}, 2)`,
      () => `triangular(-2, tanh(${make()}), 2)`,
      () => pick('normal()', 'logistic()', 'uniform()', 'studentT(5)'),
    ];
    if (depth === 0) return oneOf(...families);
    return oneOf(
      ...families,
      () => `truncated(${law(make, 0)}, min = 0.1, max = ${positive(make)})`,
      () =>
        `mixture([${law(make, 0)}, ${law(make, depth - 1)}, normal(3)], [1, ${positive(() => real(0))}, k])`,
      () => `categorical(abs(tanh(${vector(1)})) + 0.1, ${vector(1)})`,
    );
  }

  const count = () =>
    oneOf(
      () => `poisson(${positive(() => real(1))})`,
      () => `binomial(${between(1, 7)}, plogis(tanh(${real(0)})))`,
      () => pick('integers(0, 4)', 'geometric(0.5)', 'bernoulli(0.3)', 'categorical(shares)'),
      () => `truncated(poisson(2), ${between(0, 2)}, 5)`,
    );

  function simple() {
    const [number, array] = [pick('a', 'b', 'c'), pick('x', 'y')];
    const [part, cell] = [slice(), `M[${index(rows)}, ${index(length)}]`];
    const scalar = () => real(1);
    return oneOf(
      () => `${number} = 2 * sin(${real(2)})`,
      () => `${number} ${pick('+=', '-=')} tanh(${real(2)})`,
      () => `${number} = ${pick('a', 'b', 'c', decimal())}`,
      () => `${number} ~ ${law(scalar)}`,
      () => `${pick('k', 'm')} ~ ${count()}`,
      () => `${pick('k', 'm')} = mod(${whole()}, 6)`,
      () => `${array}[${index(length)}] ${pick('=', '+=')} tanh(${real(2)})`,
      () => `${pick(`${array}[${index(length)}]`, cell)} ~ ${law(scalar)}`,
      () => `${array} = tanh(${vector(2)})`,
      () => `${array} = ${vector(1)} / 2`,
      () => `${array}[${pick('', 'group', `1:${length}`)}] ~ ${law(() => oneOf(scalar, () => vector(1)))}`,
      () =>
        `${array}[${part}] ${oneOf(
          () => `~ ${law(scalar)}`,
          () => `= tanh(${scalar()})`,
          () => `-= y[${part}] / 2`,
        )}`,
      () => `${array}[2:${length}] = ${pick('x', 'y')}[1:${length - 1}]`,
      () => `${array}[mod(group + (${array} > ${decimal()}), ${length}) + 1] = tanh(${vector(1)})`,
      () => `${array}[] ~ categorical(abs(tanh(${array})) + 0.1, ${pick(array, vector(1))})`,
      () => `${cell} = tanh(${real(2)})`,
      () => `M[${index(rows)}, ] = tanh(${vector(2)})`,
      () => `M[, ${index(length)}] = tanh(${matrix(0)} %*% ${vector(1)})`,
      () => pick(`M = tanh(${matrix(1)})`, 'M[, group] = M[1, 1]', 'M ~ normal(tanh(M))'),
    );
  }

  function counted(make) {
    const counter = `i${++names}`;
    counters.push(counter);
    const text = make(counter);
    counters.pop();
    return text;
  }

  function statement(depth, isInLoop) {
    const block = (loops = isInLoop) =>
      `{\n${times(between(1, 3), () => statement(depth - 1, loops)).join('\n')}\n}`;
    if (isInLoop && random() < 0.15) return `if (${test(1)}) ${pick('break', `{\n${simple()}\nbreak\n}`)}`;
    if (depth === 0 || random() < 0.45) return simple();
    const [range, turns] = [`${pick('1', whole())}:${pick(whole(), `«${pick(2, 3, 9)}»`)}`, `t${++names}`];
    return oneOf(
      () => `if (${test(1)}) ${block()}`,
      () => `if (${test(1)}) ${block()} else ${random() < 0.1 && isInLoop ? 'break' : block()}`,
      () => counted((counter) => `for (${counter} in ${range}) ${block(true)}`),
      () => counted((counter) => `for (${counter} in ${range}) ${block(true)}`),
      () => `${turns} = 0\nwhile (${turns} < «4» && (${test(1)})) {\n${turns} += 1\n${block(true).slice(2)}`,
      () => `while (true) {\n${turns} ~ uniform()\nif (${turns} < 0.45) break\n${block(true).slice(2)}`,
    );
  }

  /** These make new arrays, so they stand outside all loops and branches. */
  function outermost() {
    const name = `v${++names}`;
    return oneOf(
      () =>
        `${name}[1:${length}] ~ ${law(() => real(1))}\n${simple()}\nb = tanh(sum(${name} * ${vector(1)}))`,
      () => `${name} = ${vector(2)}\n${simple()}\ny = tanh(${pick(name, `ifelse(x > 0.003, ${name}, 1)`)})`,
      () => `${name} = ${vector(2)}\nc = ${test(0)} ? tanh(sum(${name})) : 1`,
      () =>
        counted(
          (i) =>
            `for (${i} in 1:${length}) {\n${statement(1, false)}\n${name}[${i}] = ${i} > 1 ? ${name}[${i} - 1] + a : b\n}\nx = tanh(${name})`,
        ),
    );
  }

  const start = [
    'zero ~ bernoulli(0)',
    ...['a', 'b', 'c'].map((name) => `${name} ${pick('~ normal()', '~ uniform(-1, 1)', `= ${decimal()}`)}`),
    ...['k', 'm'].map((name) => `${name} ${pick('~ poisson(2)', '~ integers(0, 3)', `= ${between(0, 3)}`)}`),
    ...['x', 'y'].map((name) =>
      pick(`${name}[1:${length}] ~ normal()`, `${name} = data`, `${name} = data * a`),
    ),
    pick('M = table', `M[1:${rows}, 1:${length}] ~ uniform()`),
  ];
  const rest = times(between(1, 4), () => {
    for (;;) {
      const part = random() < 0.2 ? outermost() : statement(3, false);
      if (part.length < 1500) return part;
    }
  });
  const text = [...start, ...rest].join('\n');
  return { known: text.replace(MARK, '$1'), hidden: text.replace(MARK, '($1 + zero)'), params };
}

const STRAY =
  `( ) [ ] { } , ; : ~ = += ? && ! %*% ^ - 0 -1 0.5 1e9 1e308 Inf NaN x M k a data table unknown 1:0 [] [1] [,]
  [[1,2],[3,4]] [0,1] if else for while break in normal() dirichlet(x) sum cumsum median rep c cor pt qbeta truncated`.split(
    /\s+/,
  );

/** A random model with a few slips in its text. Most put one value, or one name, in the place of another. */
export function carelessModel(random) {
  const { known, params } = randomModel(random);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const tokens = known.match(/[\w.]+|%\*%|[-+<>=!]=|&&|\|\||[^ ]/g);
  const isValue = (token, next) => /^(\w|[\d.]+|data|table|group)$/.test(token) && next !== '(';
  const places = [...tokens.keys()];
  const values = places.filter((k) => isValue(tokens[k], tokens[k + 1]));
  for (let slips = pick([1, 1, 2, 3]); slips > 0; slips--) {
    if (random() < 0.3) tokens[pick(places)] = pick([pick(STRAY), '', pick(tokens)]);
    else
      tokens[pick(values)] = pick([
        tokens[pick(values)],
        pick(STRAY.filter((token) => /\d|^\w$|Inf|NaN/.test(token))),
      ]);
  }
  return { text: tokens.join(' '), params };
}
