// Checks the log density of a fit against one that is written with the library's own `pdf`, and its gradient against
// finite differences.
import { createRng, model, uniform } from 'variates';
import { expect } from 'vitest';
import { view } from '../../src/engine/memory.js';
import { writeBlock } from '../../src/engine/transfer.js';
import { withWorkspace } from '../../src/engine/workspace.js';
import { Problem } from '../../src/mcmc/problem.js';

export const logPdf = (law, x) => law.pdf(x, { log: true });
export const sum = (values, f = (x) => x) => values.reduce((total, x, i) => total + f(x, i), 0);
export const times = (length, f) => Array.from({ length }, (_, i) => f(i));

/** Calls `body` with functions of a position on the real line. `named` gives the unknowns as numbers and arrays. */
export function withDensity({ text, params, observed }, body) {
  const problem = new Problem(model(text, { params }), observed);
  const { dimension, unknowns } = problem;
  return withWorkspace((workspace) => {
    const density = problem.openDensity(workspace);
    const record = problem.openValues(workspace);
    const at = (u) => {
      writeBlock(density.position, Float64Array.from(u));
      return { value: density.run(), gradient: [...view(density.gradient, dimension)] };
    };
    const valuesAt = (u) => {
      const out = new Float64Array(unknowns.length);
      writeBlock(density.position, Float64Array.from(u));
      record(density.position, out, 0, 1);
      return out;
    };
    const named = (u) => {
      const values = {};
      for (const [k, value] of valuesAt(u).entries()) {
        const path = [unknowns[k].variable.name, ...unknowns[k].indices.map((i) => i - 1)];
        path.slice(0, -1).reduce((parent, key) => (parent[key] ??= []), values)[path.at(-1)] = value;
      }
      return values;
    };
    return body({ dimension, unknowns, at, valuesAt, named });
  });
}

const moved = (u, direction, step) => u.map((x, k) => x + step * direction[k]);
const axis = (length, k) => times(length, (i) => Number(i === k));

function logDeterminant(rows) {
  let total = 0;
  for (let k = 0; k < rows.length; k++) {
    for (let i = k + 1; i < rows.length; i++)
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    total += Math.log(Math.abs(rows[k][k]));
    for (let i = k + 1; i < rows.length; i++) {
      const share = rows[i][k] / rows[k][k];
      if (share !== 0) rows[i] = rows[i].map((x, j) => x - share * rows[k][j]);
    }
  }
  return total;
}

/** By finite differences, so that it holds for any map. `bound` names the elements that the others determine. */
function logJacobian({ dimension, unknowns, valuesAt }, u, bound) {
  const free = [...unknowns.keys()].filter(
    (k) => !bound.includes(`${unknowns[k].variable.name}[${unknowns[k].indices}]`),
  );
  expect(free.length).toBe(dimension);
  const rows = times(dimension, (k) => {
    const [above, below] = [1e-5, -1e-5].map((step) => valuesAt(moved(u, axis(dimension, k), step)));
    return free.map((j) => (above[j] - below[j]) / 2e-5);
  });
  return logDeterminant(rows);
}

/** `logJoint` takes the unknowns by name. The fit's density may differ from it by a constant. */
export function checkDensity({ logJoint, bound = [], radius = 1, seed = 1, ...problem }) {
  const rng = createRng(seed);
  withDensity(problem, (fit) => {
    const { dimension, at, named } = fit;
    const random = (reach) => [...rng.sample(uniform({ min: -reach, max: reach }), dimension)];
    const gaps = times(3, () => {
      const u = random(radius);
      const { value, gradient } = at(u);
      expect(Number.isFinite(value), `${problem.text}\nis ${value} at ${u}`).toBe(true);
      const directions =
        dimension <= 24 ? times(dimension, (k) => axis(dimension, k)) : times(8, () => random(1));
      for (const [k, direction] of directions.entries()) {
        const slope = sum(gradient, (g, j) => (direction[j] === 0 ? 0 : g * direction[j]));
        const errorBy = (step) => {
          const rise = at(moved(u, direction, step)).value - at(moved(u, direction, -step)).value;
          return Math.abs(rise / (2 * step) - slope);
        };
        const allowed = 1e-6 * (1 + Math.abs(slope)) + 1e-8 * Math.abs(value);
        // A kink may lie within the longer step.
        if (errorBy(1e-5) < allowed) continue;
        expect(errorBy(1e-7), `${problem.text}\nslope ${k} is ${slope} at ${u}`).toBeLessThan(allowed);
      }
      return { gap: value - logJoint(named(u)) - logJacobian(fit, u, bound), size: Math.abs(value) };
    });
    const allowed = 1e-7 * dimension + 1e-10 * Math.max(...gaps.map(({ size }) => size));
    for (const { gap } of gaps)
      expect(Math.abs(gap - gaps[0].gap), `${problem.text}\nlog density`).toBeLessThan(allowed);
  });
}
