// Formulas as users write them. Each case takes the package and a scale, at which 1 is about a million operations' worth.

/** @typedef {(variates: object, scale: number) => { value: number }} FormulaCase */

/** @param {string} f @param {Record<string, number[]>} bounds @returns {FormulaCase} */
const integral =
  (f, bounds) =>
  ({ integrate }, scale) =>
    integrate(f, bounds, { n: Math.ceil(1e6 * scale), seed: 1 });

/** @param {object} init @param {string} noises @param {string} step @param {string} value @returns {FormulaCase} */
const path =
  (init, noises, step, value) =>
  ({ simulate, normal }, scale) => {
    const noise = Object.fromEntries(noises.split(' ').map((name) => [name, normal()]));
    const steps = scale < 0.01 ? 10 : 100;
    return simulate({ init, noise, steps, step, value }, { n: Math.ceil((1e6 * scale) / steps), seed: 1 });
  };

/** @param {string} names @param {number} from @param {number} to @returns {Record<string, number[]>} */
const cube = (names, from, to) => Object.fromEntries([...names].map((name) => [name, [from, to]]));

/** @param {number} degree @returns {string} */
function horner(degree) {
  let text = '0.3';
  for (let k = 1; k <= degree; k++) text = `(${text}) * x + ${((k % 2 ? 1 : -1) / (k + 2)).toFixed(4)}`;
  return text;
}

/** @type {Record<string, FormulaCase>} */
export const FORMULA_CASES = {
  'Heston step': path(
    { s: 100, v: 0.04 },
    'z1 z2',
    `p = max(v, 0); r = sqrt(p * 0.01)
     s = s + s * (0.03 * 0.01 + r * z1)
     v = v + 1.5 * (0.04 - p) * 0.01 + 0.3 * r * (-0.7 * z1 + 0.714 * z2)`,
    'max(s - 100, 0)',
  ),
  'Cox-Ingersoll-Ross step': path(
    { r: 0.03, total: 0 },
    'z',
    'r = abs(r + 0.5 * (0.04 - r) * 0.01 + 0.1 * sqrt(r * 0.01) * z + 0.000025 * (z^2 - 1)); total = total + r',
    'total',
  ),
  'Lorenz step with noise': path(
    { x: 1, y: 1, z: 20 },
    'u w',
    `dx = 10 * (y - x); dy = x * (28 - z) - y; dz = x * y - 8 / 3 * z
     x = x + dx * 0.005 + 0.07 * u; y = y + dy * 0.005 + 0.07 * w; z = z + dz * 0.005`,
    'z',
  ),
  'savings step with `1.002^t`': path(
    { w: 1000 },
    'z',
    'w = max(w * (1.004 + 0.04 * z) - 4 * 1.002^t, 0)',
    'w',
  ),
  'polynomial of degree 8': integral(horner(8), cube('x', 0, 1)),
  'polynomial of degree 20': integral(horner(20), cube('x', 0, 1)),
  'polynomial in two variables': integral(
    '3*x^4*y^4 - 2*x^3*y^5 + x^5*y^2 - 4*x^2*y^3 + 0.5*x^4*y - 7*x*y^2 + x^2 - y + 2',
    cube('xy', -1, 1),
  ),
  'powers up to 9': integral('x^9 - 3*x^7 + 2*x^6 - x^4 + x', cube('x', 0, 1)),
  torus: integral('(sqrt(x^2 + y^2) - 3)^2 + z^2 <= 1 && x >= 1 && y >= -3', cube('xyz', -4, 4)),
  heart: integral('(x^2 + 9/4*y^2 + z^2 - 1)^3 - x^2*z^3 - 9/80*y^2*z^3 <= 0', cube('xyz', -1.5, 1.5)),
  'broken stick': integral(
    'a = min(x, y); b = max(x, y); a < 0.5 && b - a < 0.5 && b > 0.5',
    cube('xy', 0, 1),
  ),
  Ishigami: integral('sin(x) + 7*sin(y)^2 + 0.1*z^4*sin(x)', cube('xyz', -Math.PI, Math.PI)),
  borehole: integral('k = log(r/w); 2*pi*T*(H - h) / (k * (1 + 2*L*T/(k*w^2*K) + T/U))', {
    w: [0.05, 0.15],
    r: [100, 50_000],
    T: [63_070, 115_600],
    H: [990, 1110],
    U: [63.1, 116],
    h: [700, 820],
    L: [1120, 1680],
    K: [9855, 12_045],
  }),
  disc: integral('x^2 + y^2 <= 1', cube('xy', 0, 1)),
};
