import { UNIFORM } from '../../case.js';

/** @typedef {import('../../case.js').Case} Case */

export const heading = 'Generators';

/** @type {Record<string, Case>} */
export const cases = {
  xoshiro: { title: "the default, against each library's fastest", ...UNIFORM },
  pcg64: { title: 'PCG64', ...UNIFORM },
  sfc64: { title: 'SFC64', ...UNIFORM },
  philox: { title: 'Philox', ...UNIFORM },
  mt19937: { title: 'MT19937', ...UNIFORM },
};
