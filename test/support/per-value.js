// One row for each form of each family. Neighbours in a row's arrays take different branches of its kernels, and
// reach the ends of its ranges. `ulp`, `viaExp` and `offset` are as in families.js. `bad` changes the options so
// that they are refused with `message`.
export const PER_VALUE = [
  {
    family: 'normal',
    options: { mean: [0, 100, -3e5, 7, 2], sd: [1, 3, 1e-3, 0, 1e100] },
    ulp: 2,
    bad: { sd: [1, 1, -2, 1, 1] },
    message: 'normal: sd[2] must be a finite number, 0 or more; got -2.',
  },
  // Closed forms
  {
    family: 'uniform',
    options: { min: [0, -3, 7, -8e307, 1e-300], max: [1, 5.5, 7, 8e307, 3e-300] },
    ulp: 0,
    bad: { max: [1, -4, 7, 0, 1] },
    message: 'uniform: max[1] must be at least min; got -4.',
  },
  {
    family: 'logNormal',
    options: { meanlog: [0, 2, -300, 1, -Infinity], sdlog: [1, 0.25, 30, 0, 1] },
    ulp: 4,
    viaExp: true,
    bad: { meanlog: [0, 0, 0, NaN, 0] },
    message: 'logNormal: meanlog[3] must be a number; got NaN.',
  },
  {
    family: 'exponential',
    options: { rate: [1, 0.2, 1e300, Infinity, 1e-300] },
    ulp: 2,
    bad: { rate: [1, 2 ** -1024] },
    message: 'exponential: rate[1] must be a number above 0, with a finite reciprocal',
  },
  {
    family: 'exponential',
    options: { scale: [1, 5, 1e-300, 0, 1e300] },
    ulp: 2,
    bad: { scale: [1, Infinity] },
    message: 'exponential: scale[1] must be a finite number, 0 or more; got Infinity.',
  },
  {
    family: 'weibull',
    options: { shape: [1.5, 0.05, 1, 1e-4, 300], scale: [1, 4, 1e100, 0, 1e-3] },
    ulp: 4,
    viaExp: true,
    bad: { shape: [0, 1, 1, 1, 1] },
    message: 'weibull: shape[0] must be a finite number above 0; got 0.',
  },
  {
    family: 'cauchy',
    options: { location: [0, 1e9, 0, 7, Infinity], scale: [1, 3, 1e-100, 0, 1] },
    ulp: 8,
    bad: { scale: [1, 1, 1, 1, -1] },
    message: 'cauchy: scale[4] must be a finite number, 0 or more; got -1.',
  },
  {
    family: 'logistic',
    options: { location: [0, 200, 0, 7, -Infinity], scale: [1, 3, 1e100, 0, 1] },
    ulp: 2,
    bad: { location: [0, NaN, 0, 0, 0] },
    message: 'logistic: location[1] must be a number; got NaN.',
  },

  // Gamma and its kin
  {
    family: 'gamma',
    options: {
      shape: [0.05, 1, 0.999, 2.5, 0, 1e6, Infinity, 0.3, 0, Infinity, 1e-9],
      rate: [1, 3, 1e-3, 0.2, 1, 1e5, 2, 1, 0, Infinity, 0],
    },
    ulp: 8,
    viaExp: true,
    bad: { shape: [1, -1], rate: 1 },
    message: 'gamma: shape[1] must be a number, 0 or more; got -1.',
  },
  {
    family: 'gamma',
    options: { shape: [40, 0.5, 1.2, 3, 3], scale: [2, 1e10, 1, 0, Infinity] },
    ulp: 8,
    viaExp: true,
    bad: { scale: [1, 1, 1, 1, NaN] },
    message: 'gamma: scale[4] must be a number, 0 or more; got NaN.',
  },
  {
    family: 'chiSquared',
    options: { df: [1, 2, 0, 0.2, 300] },
    ulp: 8,
    viaExp: true,
    bad: { df: [1, Infinity] },
    message: 'chiSquared: df[1] must be a finite number, 0 or more; got Infinity.',
  },
  {
    family: 'inverseGamma',
    options: { shape: [3, 0.1, 1, 2000], scale: [2, 1e-3, 1e100, 1] },
    ulp: 8,
    viaExp: true,
    bad: { scale: [1, 0, 1, 1] },
    message: 'inverseGamma: scale[1] must be a finite number above 0; got 0.',
  },
  {
    family: 'beta',
    options: {
      shape1: [4, 0.5, 0.05, 3, 1, 1e6, 0, 0, 2, Infinity, Infinity, 0.5],
      shape2: [3, 0.5, 100, 0.6, 1, 2e6, 5e-324, Infinity, 0, Infinity, 1e308, Infinity],
    },
    ulp: 8,
    viaExp: true,
    bad: { shape1: [1, 1e308], shape2: 1e308 },
    message: 'beta: shape2, at index 1, must be such that shape1 + shape2 is finite; got 1e+308.',
  },
  {
    family: 'pert',
    options: {
      min: [10, 0, 1, 5, 2, 0],
      mode: [12, 0, 3, 5, 2.5, 1e99],
      max: [20, 1, 3, 5, 3, 1e100],
      shape: [4, 4, 2, 4, 0, 500],
    },
    ulp: 8,
    bad: { mode: [12, 2, 3, 5, 2.5, 1] },
    message: 'pert: mode[1] must be from min to max; got 2.',
  },
  {
    family: 'studentT',
    options: {
      df: [5, 0.3, 2, Infinity, 1e9, 1e-9, 1e-9],
      location: [0, 0, 0, 0, 0, 3, -Infinity],
      scale: [1, 2, 1e-5, 3, 1, 0, 1],
    },
    ulp: 8,
    viaExp: true,
    bad: { df: [1, 1, 1, 1, 1, 0, 1] },
    message: 'studentT: df[5] must be a number above 0; got 0.',
  },
  {
    family: 'fisherF',
    options: { df1: [5, 1, 3, Infinity, Infinity, 30, 4e6], df2: [12, 1.5, Infinity, 0.2, Infinity, 2, 7] },
    ulp: 8,
    viaExp: true,
    bad: { df2: -1 },
    message: 'fisherF: df2 must be a number above 0; got -1.',
  },
  {
    family: 'studentizedRange',
    options: { nmeans: [5, 100, 8], df: [12, 1.5, Infinity] },
    ulp: 16,
    offset: 4,
    viaExp: true,
    bad: { nmeans: [2, 2.5, 2] },
    message: 'studentizedRange: nmeans[1] must be a whole number from 2 to 10^6; got 2.5.',
  },

  // Counts

  // Further families
  {
    family: 'laplace',
    options: { location: [0, 100, 7, 0], scale: [1, 0.5, 0, 1e300] },
    ulp: 2,
    bad: { scale: [1, 1, -1, 1] },
    message: 'laplace: scale[2] must be a finite number, 0 or more; got -1.',
  },
  {
    family: 'gumbel',
    options: { location: [0, 100, 7, 0], scale: [1, 0.5, 0, 1e300] },
    ulp: 4,
    bad: { location: [1, NaN, 1, 1] },
    message: 'gumbel: location[1] must be a number; got NaN.',
  },
  {
    family: 'rayleigh',
    options: { scale: [1, 1e-300, 0, 1e300] },
    ulp: 2,
    bad: { scale: [1, 1, 1, Infinity] },
    message: 'rayleigh: scale[3] must be a finite number, 0 or more; got Infinity.',
  },
  {
    family: 'pareto',
    options: { shape: [3, 0.1, 1e6, 0.02], scale: [1, 1000, 2, 1e-300] },
    ulp: 6,
    bad: { shape: [1, 0, 1, 1] },
    message: 'pareto: shape[1] must be a finite number above 0; got 0.',
  },
  ...['generalizedPareto', 'generalizedExtremeValue'].map((family) => ({
    family,
    options: {
      shape: [0.2, 0, -0.3, 1e-300, -1e-9, 1e-4, -1, 3],
      location: [0, 100, 0, 0, 0, 0, 0, 0],
      scale: [1, 2, 3, 1e-200, 1e300, 1, 2, 1],
    },
    ulp: 8,
    viaExp: true,
    bad: { shape: [0, 0, 0, 0, 0, 0, 0, Infinity] },
    message: `${family}: shape[7] must be a finite number; got Infinity.`,
  })),
  {
    family: 'triangular',
    options: {
      min: [0, 0, -2, 3, -8e307, 1e-200],
      mode: [1, 0, 5, 3, 1e307, 2e-200],
      max: [4, 1, 5, 3, 8e307, 5e-200],
    },
    ulp: 0,
    bad: { mode: [1, 0, 6, 3, 0, 2e-200] },
    message: 'triangular: mode[2] must be from min to max; got 6.',
  },

  // Families without closed forms
  {
    family: 'inverseGaussian',
    options: { mean: [1, 1e4, 1e-4, 3, 1e100], shape: [3, 1e-4, 1e4, 0.2, 1e-100] },
    ulp: 8,
    bad: { shape: [1, 0, 1, 1, 1] },
    message: 'inverseGaussian: shape[1] must be a number from 1e-150 to 1e150; got 0.',
  },
  {
    family: 'vonMises',
    options: { mean: [0, 0, 10, 0, -20, 0, 0], concentration: [0, 1e-9, 0.7, 4, 300, 1e12, 1e300] },
    ulp: 8,
    bad: { concentration: [1, 1, 1, -1, 1, 1, 1] },
    message: 'vonMises: concentration[3] must be a number from 0 to 1e300; got -1.',
  },
  {
    family: 'zipf',
    options: { exponent: [2, 1.5, 3.7, 9] },
    ulp: 0,
    bad: { exponent: [2, 2, 1, 2] },
    message: 'zipf: exponent[2] must be above 1 unless a size is given; got 1.',
  },
  {
    family: 'zipf',
    options: {
      exponent: [0, 1, 0.5, 1 + 1e-12, 2, 3, 6, 0],
      size: [6, 5e4, 1e9, 100, 2 ** 53 - 1, 1, 2, 1e6],
    },
    ulp: 0,
    bad: { size: [1, 1, 1, 1, 2.5, 1, 1, 1] },
    message: 'zipf: size[4] must be a whole number from 1 to 2^53 - 1; got 2.5.',
  },
].map((row) => ({ ...row, name: `${row.family}(${Object.keys(row.options).join(', ')})` }));
