// The functions and laws that only models have, with their parameters.

export interface Signature {
  readonly signature: string;
  readonly least: number;
  readonly most: number;
}

const takes = (signature: string): Signature => {
  const count = signature.split(',').length;
  return { signature, least: count, most: count };
};

const OF_ONE_ARRAY = 'length nrow ncol sum prod mean var sd median any all cumsum cumprod cummin cummax';

export const ARRAY_FUNCTIONS: ReadonlyMap<string, Signature> = /* @__PURE__ */ (() =>
  new Map([
    ...OF_ONE_ARRAY.split(' ').map((name) => [name, takes('x')] as const),
    ...['min', 'max', 'c'].map((name) => [name, { signature: 'a, ...', least: 1, most: Infinity }] as const),
    ['cor', takes('x, y')],
    ['cov', takes('x, y')],
    ['rep', takes('x, times')],
    ['numeric', takes('length')],
  ]))();

/** The parameters of a law that is not a family. Those after the first `required` may be left out. */
export interface LawSignature {
  readonly names: readonly string[];
  readonly required: number;
  /** Parameters that hold a law or a list of laws. */
  readonly law?: string;
  readonly laws?: string;
}

export const OTHER_LAWS: ReadonlyMap<string, LawSignature> = /* @__PURE__ */ new Map([
  ['truncated', { names: ['dist', 'min', 'max'], required: 1, law: 'dist' }],
  ['mixture', { names: ['components', 'weights'], required: 1, laws: 'components' }],
  ['categorical', { names: ['weights', 'values'], required: 1 }],
  ['multivariateNormal', { names: ['mean', 'covariance'], required: 2 }],
  ['multivariateT', { names: ['location', 'scale', 'df'], required: 3 }],
  ['dirichlet', { names: ['alpha'], required: 1 }],
  ['multinomial', { names: ['size', 'weights'], required: 2 }],
  [
    'copula',
    { names: ['marginals', 'correlation', 'rankCorrelation', 'df'], required: 1, laws: 'marginals' },
  ],
]);
