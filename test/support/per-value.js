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

  // Gamma and its kin

  // Counts

  // Further families

  // Families without closed forms
].map((row) => ({ ...row, name: `${row.family}(${Object.keys(row.options).join(', ')})` }));
