// Estimates integrals with known answers, each from 10^7 draws.
import { expectation, exponential, integrate, normal, uniform } from 'variates';

const options = { n: 1e7, seed: 1 };

const problems = [
  {
    name: 'exp(x^2) on [0, 1]',
    exact: 1.462651745907182,
    run: () => integrate('exp(x^2)', { x: [0, 1] }, options),
  },
  {
    name: 'exp((x+y)^2) on the unit square',
    exact: 4.899158851087023,
    run: () => integrate('exp((x+y)^2)', { x: [0, 1], y: [0, 1] }, options),
  },
  {
    name: 'x^2 exp(-x^2) on the real line',
    exact: Math.sqrt(Math.PI) / 2,
    run: () => integrate('x^2 * exp(-x^2)', { x: [-Infinity, Infinity] }, options),
  },
  {
    name: 'P(-2 <= Z <= 1)',
    exact: 0.81859461412,
    run: () => expectation('-2 <= z <= 1', { z: normal() }, options),
  },
  {
    name: 'P(X < 3), X exponential(1/3)',
    exact: 1 - Math.exp(-1),
    run: () => expectation('x < 3', { x: exponential({ rate: 1 / 3 }) }, options),
  },
  {
    name: 'pi, from the quarter circle',
    exact: Math.PI,
    run: () => expectation('4 * (x^2 + y^2 <= 1)', { x: uniform(), y: uniform() }, options),
  },
];

const widths = [33, 10, 22, 10, 0];

/** @param {string[]} cells @returns {void} */
function printRow(cells) {
  console.log(cells.map((cell, i) => cell.padEnd(widths[i])).join(''));
}

printRow(['10^7 draws each', 'estimate', '95% interval', 'exact', 'draws a second']);
for (const { name, exact, run } of problems) {
  const start = performance.now();
  const { value, interval, n } = run();
  const millions = n / (performance.now() - start) / 1000;
  const [estimate, low, high, truth] = [value, ...interval, exact].map((x) => x.toFixed(6));
  printRow([name, estimate, `[${low}, ${high}]`, truth, `${millions.toFixed(0)} million`]);
}
