// What must hold of any model. Each check returns a description of what is wrong, or nothing.
import { createRng, model } from 'variates';
import * as reference from 'variates/reference';
import { Executable } from '../../src/engine/program.js';

/** Does something with every program compiled at once, however short its job. */
function compiling(action) {
  const { bindMovable } = Executable.prototype;
  Executable.prototype.bindMovable = function (...args) {
    this.compile();
    return bindMovable.apply(this, args);
  };
  try {
    return action();
  } finally {
    Executable.prototype.bindMovable = bindMovable;
  }
}

function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error;
  }
}

const isClose = (x, y) => x === y || Math.abs(x - y) <= 1e-8 * (1 + Math.abs(y));
const isFault = (outcome) => outcome instanceof RangeError && /\^$/.test(outcome.message);

function difference(values, expected, names, isSame = Object.is) {
  if (values instanceof Error) return values.stack;
  const at = expected.findIndex((x, k) => !isSame(values[k], x));
  if (at < 0) return undefined;
  return `${names[at % names.length]} is ${values[at]}, not ${expected[at]}, in run ${Math.floor(at / names.length)}`;
}

function columnOf(rows, names, name) {
  const [column, first] = [new Float64Array(rows.length / names.length), names.indexOf(name)];
  for (let run = 0; run < column.length; run++) column[run] = rows[run * names.length + first];
  return column;
}

/** The reference's runs, up to its first error. The first `head` and every `gap`th are computed, and the rest skipped. */
function referenceRuns(sampler, n, head, gap) {
  const rng = reference.createRng(1);
  const runs = new Map();
  for (let run = 0; run < n; run++) {
    if (run >= head && run % gap !== 0) rng.random();
    else
      runs.set(
        run,
        attempt(() => rng.sample(sampler, 1)),
      );
    if (runs.get(run) instanceof Error) break;
  }
  return runs;
}

/** How many of the first `n` runs the engine makes before one fails. */
function runsThatPass(sampler, n) {
  const passes = (count) => !(attempt(() => createRng(1).sample(sampler, count)) instanceof Error);
  if (passes(n)) return n;
  let [low, high] = [0, n];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (passes(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** Returns `{ problems, fails }`, where `fails` says that the engine and the reference agree on an error. */
export function checkModel({ known, hidden, params }, n) {
  const [sampler, veiled] = [known, hidden].map((text) => attempt(() => model(text, { params })));
  if (sampler instanceof Error) {
    // An error as the model is built claims that every run would fail.
    const twin = veiled instanceof Error ? veiled : attempt(() => reference.createRng(1).sample(veiled, 1));
    return { problems: isFault(sampler) && twin instanceof RangeError ? [] : [sampler.stack], fails: true };
  }
  const { outputs, dimension } = sampler;
  const good = runsThatPass(sampler, n);
  const sample = (own, count = good) => attempt(() => createRng(1).sample(own, count));
  const values = sample(sampler);
  const problems = [];
  const note = (label, problem) => problem && problems.push(`${label}: ${problem}`);

  for (const [run, expected] of referenceRuns(sampler, good, 8, 73)) {
    const own = values.subarray(run * dimension, (run + 1) * dimension);
    note(
      `run ${run}`,
      expected instanceof Error ? expected.stack : difference(own, expected, outputs, isClose),
    );
    if (problems.length > 0) break;
  }
  if (good < n) {
    const rng = reference.createRng(1);
    rng.words(good);
    const [error, twin] = [sample(sampler, good + 1), attempt(() => rng.sample(sampler, 1))];
    if (!(isFault(error) && twin instanceof RangeError)) note(`run ${good} fails`, error.stack);
  }

  const rng = createRng(1);
  const pieces = new Float64Array(values.length);
  const cuts = [0, 1, 8, 608, good].map((cut) => Math.min(cut, good));
  for (let k = 1; k < cuts.length; k++)
    pieces.set(rng.sample(sampler, cuts[k] - cuts[k - 1]), cuts[k - 1] * dimension);
  note('in pieces', difference(pieces, values, outputs));

  const name = outputs[known.length % 2 ? 1 + (known.length % 5) : known.length % dimension];
  const alone = attempt(() => createRng(1).sample(model(known, { params, outputs: [name] }), good));
  note('alone', difference(alone, columnOf(values, outputs, name), [name]));

  const disguised = veiled instanceof Error ? veiled : sample(veiled);
  if (disguised instanceof Error) note('with bounds hidden', disguised.stack);
  else {
    for (const own of veiled.outputs) {
      const column = columnOf(disguised, veiled.outputs, own);
      if (outputs.includes(own))
        note('with bounds hidden', difference(column, columnOf(values, outputs, own), [own]));
    }
  }
  note(
    'compiled',
    difference(
      compiling(() => sample(sampler)),
      values,
      outputs,
    ),
  );
  return { problems, fails: good < n };
}
