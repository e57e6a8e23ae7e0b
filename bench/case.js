// What a case is, and the parts that several groups share.

/**
 * @typedef {object} Case
 * @property {string} title
 * @property {number} size values, or draws of an estimate, in one timed call
 * @property {number} mean exact, of one value
 * @property {number} [variance] exact, of one value
 * @property {number} [within] for a run that stops itself, how near the mean it must end
 * @property {number} [checked] how many independent values the result is worth, if fewer than `size`
 * @property {'steps' | 'atan'} [view] the moments are of the values' differences, or of their arc tangents
 */

export const FILL = 65_536;
export const ESTIMATE = 1_048_576;

export const UNIFORM = { size: FILL, mean: 1 / 2, variance: 1 / 12 };
export const NORMAL = { size: FILL, mean: 0, variance: 1 };

/** @param {string} title @param {number} mean @param {number} variance @returns {Case} */
export const bulk = (title, mean, variance) => ({ title, size: FILL, mean, variance });
