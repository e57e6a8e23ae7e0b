// What to write in place of the spellings of Stan, BUGS, R, Python and JavaScript.

type Fixes = readonly (readonly [spellings: string, fix: string])[];

const PRECISION = 'In BUGS and JAGS its second parameter is a precision';

const LAWS: Fixes = [
  ['dnorm', `Write normal(mean, sd). ${PRECISION}: there, write normal(mu, 1 / sqrt(tau)).`],
  ['dlnorm', `Write logNormal(meanlog, sdlog). ${PRECISION}: there, write logNormal(mu, 1 / sqrt(tau)).`],
  ['dt', `Write studentT(df, location, scale). ${PRECISION}: there, write studentT(k, mu, 1 / sqrt(tau)).`],
  [
    'dlogis',
    'Write logistic(location, scale). For the dlogis(mu, tau) of BUGS, write logistic(mu, 1 / tau).',
  ],
  ['ddexp', 'For the ddexp(mu, tau) of BUGS, write laplace(mu, 1 / tau).'],
  [
    'dmnorm',
    `Write multivariateNormal(mean, covariance). ${PRECISION} matrix, the inverse of the covariance.`,
  ],
  ['dbin', 'Write binomial(size, prob). BUGS has them the other way round.'],
  ['dnegbin', 'Write negativeBinomial(size, prob). BUGS has them the other way round.'],
  ['dweib', 'For the dweib(v, lambda) of BUGS, write weibull(v, lambda^(-1 / v)).'],
  ['dpar', 'For the dpar(alpha, c) of BUGS, write pareto(shape = alpha, scale = c).'],
  ['dbern', 'Write bernoulli(prob).'],
  ['dcat', 'Write categorical(weights).'],
  ['ddirch ddirich', 'Write dirichlet(alpha).'],
  ['dmulti', 'Write multinomial(size, weights).'],
  ['std_normal gaussian', 'Write normal().'],
  ['student_t', 'Write studentT(df, location, scale).'],
  ['double_exponential', 'Write laplace(location, scale).'],
  ['inv_gamma', 'Write inverseGamma(shape, scale).'],
  ['chi_square', 'Write chiSquared(df).'],
  ['neg_binomial', 'For neg_binomial(alpha, beta), write negativeBinomial(size = alpha, mu = alpha / beta).'],
  ['neg_binomial_2', 'For neg_binomial_2(mu, phi), write negativeBinomial(size = phi, mu = mu).'],
  ['neg_binomial_2_log', 'Write negativeBinomial(size = phi, mu = exp(eta)).'],
  ['bernoulli_logit', 'Write bernoulli(plogis(eta)).'],
  ['binomial_logit', 'Write binomial(size, plogis(eta)).'],
  ['poisson_log', 'Write poisson(exp(eta)).'],
  ['multi_normal mvrnorm rmvnorm', 'Write multivariateNormal(mean, covariance).'],
  ['multi_student_t', 'Write multivariateT(location, scale, df).'],
  ['discrete_range', 'Write integers(min, max).'],
  ['halfNormal half_normal HalfNormal', 'Write truncated(normal(0, sd), min = 0).'],
  ['halfCauchy half_cauchy HalfCauchy', 'Write truncated(cauchy(0, scale), min = 0).'],
];

const FUNCTIONS: Fixes = [
  ['inv_logit ilogit expit sigmoid', 'Write plogis(x).'],
  ['logit', 'Write qlogis(p).'],
  ['Phi phi', 'Write pnorm(x).'],
  ['square', 'Write x^2.'],
  ['fmin fmax', 'Write min(a, b) or max(a, b).'],
  ['dot_product inprod dot', 'Write sum(a * b).'],
  ['cumulative_sum', 'Write cumsum(x).'],
  ['len size num_elements', 'Write length(x).'],
  ['std variance', 'Write sd(x) or var(x).'],
  ['rep_vector rep_array zeros', 'Write rep(value, times), or x[1:n] = 0.'],
  ['seq seq_len range', 'Write a:b, which has both ends and counts from 1 as in 1:n.'],
  ['seq_along', 'Write 1:length(x).'],
  ['sample', 'Draw it in a statement: x ~ categorical(weights, values), or k ~ integers(1, n).'],
  ['diff', 'Write x[2:n] - x[1:(n - 1)].'],
  ['step', 'Write x >= 0.'],
  ['equals', 'Write a == b.'],
  ['matrix array rep_matrix', 'Declare a matrix with X[1:n, 1:m] = 0, or list its rows: [[1, 2], [3, 4]].'],
  ['t transpose crossprod', 'For t(X) %*% v write v %*% X. Pass other transposes in params.'],
  [
    'rowSums rowMeans colSums colMeans apply sapply replicate',
    'Write a loop, as in for (i in 1:n) s[i] = sum(X[i, ]).',
  ],
  ['rev reverse', 'Write x[n + 1 - (1:n)].'],
  ['head tail', 'Write x[1:k], or x[(n - k + 1):n].'],
  ['choose lchoose', 'Write it with lgamma, or use dbinom.'],
  ['int trunc as.integer', 'Write floor(x), or sign(x) * floor(abs(x)).'],
  [
    'sort order quantile which which.max which.min argmax argmin',
    'Of the order of an array there are min, max and median. The rest need a loop.',
  ],
  ['set.seed seed', 'Give the seed to createRng or simulate.'],
  ['random rand', 'Draw in a statement of its own, u ~ uniform(), and then use u.'],
  ['randn standard_normal', 'Draw in a statement of its own, z ~ normal(), and then use z.'],
  ['push append', 'Arrays have fixed lengths. Declare one with x[1:n] = 0, and set x[i].'],
  ['function', 'A model cannot define functions. Write the statements where they are used.'],
];

const WORDS: Fixes = [
  [
    'real int vector array matrix row_vector simplex',
    'Names need no declaration. Give an array its length with x[1:n] = 0.',
  ],
  [
    'model data parameters transformed generated functions',
    'Write the statements with no blocks around them, each name set before it is used, and pass data in params.',
  ],
  ['target', 'State each term as a draw, such as y ~ normal(mu, sigma).'],
  ['repeat do', 'Write while (true) { ... } with a break.'],
  ['next continue', 'Put the rest of the loop under an if.'],
  ['elif', 'Write else if.'],
  ['return print', 'Give the value a name; every name is an output.'],
  ['T I', 'To truncate a law write truncated(law, min = a, max = b).'],
  ['.', 'Arithmetic is element by element already: write * and /, and %*% for a matrix product.'],
  ['@', 'Write %*% for a matrix product.'],
  ['//', 'Write # to start a comment, or floor(a / b) to divide.'],
  ["'", "For X' * v write v %*% X. Pass other transposes in params."],
  ['function def', 'A model cannot define functions. Write the statements where they are used.'],
  ['else', 'It follows no if.'],
  ['] }', 'It closes nothing.'],
  ['+= -= *= /=', 'It must follow the name that a statement sets.'],
  [':', 'A range stands alone, or in brackets: 2 * (1:n).'],
];

/** The inverse of each link function of BUGS, which may stand on the left there. */
const LINKS: Fixes = [
  ['logit', 'plogis(...)'],
  ['log', 'exp(...)'],
  ['probit', 'pnorm(...)'],
  ['cloglog', '1 - exp(-exp(...))'],
];

function lookUp(fixes: Fixes, text: string): string {
  const row = fixes.find(([spellings]) => spellings.split(' ').includes(text));
  return row ? ` ${row[1]}` : '';
}

// Each gives the advice after a space, or nothing.
export const fixForLaw = (name: string): string => lookUp(LAWS, name);
export const fixForFunction = (name: string): string => lookUp(FUNCTIONS, name);
export const fixForWord = (text: string): string => lookUp(WORDS, text);

export function fixForLink(link: string, name: string): string {
  const inverse = lookUp(LINKS, link);
  return inverse && ` A function cannot stand on the left: write ${name} =${inverse}.`;
}

/** What follows the last dot of a name such as np.random.normal or x.length. */
export const lastPart = (name: string): string => name.slice(name.lastIndexOf('.') + 1);
