import { setValueAt, valueAt } from '../engine/memory.js';
import { type Workspace, withWorkspace } from '../engine/workspace.js';
import { type CompiledFormula, compileFormula, type Formula, type Params } from '../formula/index.js';
import { readRng, takeKey } from '../montecarlo/options.js';
import {
  checkNumber,
  checkOptions,
  FINITE,
  type Ignored,
  invalid,
  isRecord,
} from '../validation/arguments.js';
import { showPoint } from '../validation/messages.js';
import { checkRoom, readSampling, SAMPLING_KEYS, type SamplingOptions, whole } from './options.js';
import { runWalk } from './random-walk/chain.js';
import { type LogDensity, Walker } from './random-walk/walker.js';
import { type Method, type Posterior, resultOf } from './result.js';
import type { Remedies } from './warnings.js';

/** The density that {@link metropolis} samples, and where its chains start. */
export interface Target<Name extends string = string> {
  /**
   * The log of the density, less any constant: a formula in the names of `init`, or a function that takes their values
   * in that order. NaN and -Infinity mark points outside the support.
   */
  readonly logDensity: Formula;
  /** Where the chains start, such as `{ x: 0, y: 1 }`. With a list, the chains take its points in turn. */
  readonly init: Readonly<Record<Name, number>> | readonly Readonly<Record<Name, number>>[];
  /** Named constants for the formula. They may be in the options instead. */
  readonly params?: Params;
}

/** The options of {@link metropolis}. */
export interface MetropolisOptions extends SamplingOptions {
  /** Named constants for the formula. */
  readonly params?: Params;
  /** Proposals in each iteration, of which the last is kept; default twice the number of variables, and one more. */
  readonly thin?: number;
}

const CALLER = 'metropolis';
/** A proposal costs the square of this, and so does the number of them that learning a covariance takes. */
const MOST_VARIABLES = 200;
/** Past this, the squares in a covariance would overflow. */
const FARTHEST = 1e150;

const REMEDIES: Remedies = {
  disagreement:
    'Raise warmup and draws. If that does not help, plot each chain: the density may have several modes, a funnel, or no finite integral.',
  slowMixing:
    'Raise draws or thin, or change variables to make the density nearer a normal one, as by taking the log of a scale.',
};

function readStarts(init: unknown, chains: number): { names: string[]; starts: Float64Array[] } {
  const points: unknown[] = Array.isArray(init) && isRecord(init[0]) ? init : [init];
  const names = isRecord(points[0]) ? Object.keys(points[0]) : [];
  if (names.length === 0)
    throw invalid(TypeError, CALLER, 'init', 'a starting point like { x: 0, y: 1 }', init);
  checkNumber(CALLER, 'the number of variables', names.length, whole(1, MOST_VARIABLES));
  if (points.length > chains)
    throw invalid(RangeError, CALLER, 'the length of init', `at most chains, ${chains}`, points.length);
  const starts = Array.from(points, (point, c) => {
    const label = points === init ? `init[${c}]` : 'init';
    if (!isRecord(point) || Object.keys(point).length !== names.length)
      throw invalid(TypeError, CALLER, label, `a point with the names ${names.join(', ')}`, point);
    return Float64Array.from(names, (name) => checkNumber(CALLER, `${label}.${name}`, point[name], FINITE));
  });
  return { names, starts };
}

function openDensity(formula: CompiledFormula, names: readonly string[], workspace: Workspace): LogDensity {
  const [inputs, output] = [workspace.columns(names.length), workspace.block()];
  const step = formula.bind(workspace, inputs, output);
  const refuse = (point: Float64Array, problem: string): never => {
    throw new RangeError(`${CALLER}: at ${showPoint(names, [...point])}, ${problem}`);
  };
  return (point) => {
    let reach = 0;
    for (let j = 0; j < inputs.length; j++) {
      setValueAt(inputs[j], 0, point[j]);
      reach += Math.abs(point[j]);
    }
    if (reach > FARTHEST)
      refuse(
        point,
        'a chain has run past 1e150. The density must have a finite integral: check its sign, and that it falls off in every variable.',
      );
    step(1);
    const value = valueAt(output, 0);
    return value === Infinity
      ? refuse(point, 'logDensity is Infinity. It must be finite, or -Infinity or NaN outside the support.')
      : value;
  };
}

function checkStart(value: number, place: string, target: Target, names: readonly string[]): void {
  if (Number.isFinite(value)) return;
  const hint =
    typeof target.logDensity === 'function'
      ? ` The function is called as logDensity(${names.join(', ')}).`
      : '';
  throw new RangeError(
    `${CALLER}: there is no finite starting point: logDensity is ${value} at init (${place}). Start where the density is above 0.${hint}`,
  );
}

/**
 * Samples any density that is known up to a constant, by random-walk Metropolis. Warm-up finds the mode and learns the
 * scales and correlations. It suits up to a few dozen variables; `posterior` is faster for what a model can express.
 * Read the result's `warnings` first. A seed gives the same draws everywhere, but they may change with a release.
 *
 * @example
 * metropolis({ logDensity: '-(x^2 + (y - x)^2) / 2', init: { x: 0, y: 0 } }, { seed: 1 }).summary.y;
 */
export function metropolis<Name extends string>(
  target: Target<Name>,
  options: MetropolisOptions = {},
  extra?: Ignored,
): Posterior<Name> {
  const started = performance.now();
  if (!isRecord(target))
    throw invalid(TypeError, CALLER, 'the first argument', 'an object like { logDensity, init }', target);
  checkOptions(`${CALLER}: the first argument`, target, ['logDensity', 'init', 'params']);
  checkOptions(CALLER, options, [...SAMPLING_KEYS, 'params', 'thin'], extra);
  if (target.params !== undefined && options.params !== undefined)
    throw new TypeError(`${CALLER}: give params beside logDensity or in the options, but not both.`);
  const sampling = readSampling(CALLER, options);
  const { names, starts } = readStarts(target.init, sampling.chains);
  const { thin = 2 * names.length + 1, params = target.params } = options;
  checkNumber(CALLER, 'thin', thin, whole(1, 1e6));
  checkRoom(CALLER, sampling, names.length);
  const formula = compileFormula(target.logDensity, {
    caller: CALLER,
    name: 'logDensity',
    variables: names,
    params,
  });
  const rng = readRng(CALLER, options);
  const chains = withWorkspace((workspace) => {
    const density = openDensity(formula, names, workspace);
    for (const start of starts) checkStart(density(start), showPoint(names, [...start]), target, names);
    const key = takeKey(rng);
    // Two chains at least keep to the mode that they reach first, and the rest look for others.
    const settled = Math.max(2, starts.length);
    return Array.from({ length: sampling.chains }, (_, c) =>
      withWorkspace((own) => {
        const walker = new Walker(density, starts[c % starts.length], c >= settled, key.stream(c), own);
        return runWalk(walker, sampling, thin, c);
      }),
    );
  });
  const method: Method = {
    sampling,
    unknowns: names,
    remedies: REMEDIES,
    outputsOf: (values) => Object.fromEntries(names.map((name, j) => [name, values[j]])),
  };
  return resultOf(method, chains, started);
}
