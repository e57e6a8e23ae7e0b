// Integrands on the unit cube, with their exact integrals. peers.c has the same shapes.

/** @typedef {{ formula: string, dimensions: number, exact: number, shape?: string }} Case */

/** @param {number} d @returns {string[]} */
const names = (d) => Array.from({ length: d }, (_, i) => `x${i}`);

/** @param {number} d @returns {Record<string, number[]>} */
export const cube = (d) => Object.fromEntries(names(d).map((name) => [name, [0, 1]]));

/** @param {number} d @param {(x: string, i: number) => string} term @returns {string} */
export const sumOver = (d, term) => `(${names(d).map(term).join(' + ')})`;

/** The integral of exp(-100 (x - centre)^2) over (0, 1), by Simpson's rule. @param {number} centre @returns {number} */
function bell(centre) {
  const steps = 20_000;
  let sum = 0;
  for (let i = 0; i <= steps; i++)
    sum += (i % steps === 0 ? 1 : 2 + 2 * (i % 2)) * Math.exp(-100 * (i / steps - centre) ** 2);
  return sum / (3 * steps);
}

/** @param {number} d @param {number} centre @returns {string} */
const peakAt = (d, centre) => `exp(-100 * ${sumOver(d, (x) => `(${x} - ${centre})^2`)})`;

/** @param {number} d @returns {Case} */
const gaussian = (d) => ({
  shape: 'gaussian',
  dimensions: d,
  formula: peakAt(d, 0.5),
  exact: bell(0.5) ** d,
});

/** @param {number} d @returns {Case} */
const twoPeaks = (d) => ({
  shape: 'two',
  dimensions: d,
  formula: `${peakAt(d, 1 / 3)} + ${peakAt(d, 2 / 3)}`,
  exact: 2 * bell(1 / 3) ** d,
});

/** Genz (1984), with sharpness 10 and centres 0.3, 0.38 and so on. @param {number} d @returns {Case} */
function productPeak(d) {
  const centres = names(d).map((_, i) => 0.3 + 0.08 * i);
  return {
    shape: 'product',
    dimensions: d,
    formula: `1 / (${centres.map((c, i) => `(0.01 + (x${i} - ${c})^2)`).join(' * ')})`,
    exact: centres.reduce((all, c) => all * 10 * (Math.atan(10 * (1 - c)) + Math.atan(10 * c)), 1),
  };
}

/** Genz (1984), with every coefficient 2. @param {number} d @returns {Case} */
const cornerPeak = (d) => ({
  shape: 'corner',
  dimensions: d,
  formula: `1 / (1 + 2 * ${sumOver(d, (x) => x)})^${d + 1}`,
  exact: names(d).reduce((all, _, i) => all / (1 + 2 * (i + 1)), 1),
});

/** @type {Record<string, Case>} */
export const PEAKED = {
  'Gaussian peak, 4 dimensions': gaussian(4),
  'Gaussian peak, 8': gaussian(8),
  'Two peaks on a diagonal, 4': twoPeaks(4),
  'Product peak, 6': productPeak(6),
  'Corner peak, 6': cornerPeak(6),
};

/** @param {number} d @returns {Case} */
const cosine = (d) => ({
  dimensions: d,
  formula: `cos(${sumOver(d, (x) => x)})`,
  exact: Math.cos(d / 2) * (2 * Math.sin(0.5)) ** d,
});

/** @param {number} d @returns {Case} */
const exponential = (d) => ({
  dimensions: d,
  formula: `exp(${sumOver(d, (x, i) => `${x} / ${i + 1}`)})`,
  exact: names(d).reduce((all, _, i) => all * (i + 1) * Math.expm1(1 / (i + 1)), 1),
});

/** @type {Record<string, Case>} */
export const SMOOTH = {
  'Cosine of a sum, 2': cosine(2),
  'Cosine of a sum, 6': cosine(6),
  'Exponential, 1': exponential(1),
  'Exponential, 4': exponential(4),
  'Exponential, 30': exponential(30),
};

/** @type {Record<string, Case>} */
export const AWKWARD = {
  'Ridge on a diagonal, 2': {
    dimensions: 2,
    formula: 'exp(-2500 * (x0 - x1)^2)',
    exact: Math.sqrt(Math.PI) / 50 - 1 / 2500,
  },
  'Step, 1': { dimensions: 1, formula: 'x0 < 0.0123', exact: 0.0123 },
  'Ball, 3': {
    dimensions: 3,
    formula: `${sumOver(3, (x) => `(${x} - 0.3)^2`)} < 0.01`,
    exact: (4 / 3) * Math.PI * 1e-3,
  },
  'Simplex, 5': { dimensions: 5, formula: `${sumOver(5, (x) => x)} < 1`, exact: 1 / 120 },
  'Exponential cut off, 2': {
    dimensions: 2,
    formula: 'x0 < 0.3 && x1 < 0.6 ? exp(5 * (x0 + x1)) : 0',
    exact: (Math.expm1(1.5) * Math.expm1(3)) / 25,
  },
};
