// The checks of a covariance or correlation matrix, and its lower triangular root.
import { Correlations } from '../../distributions/correlation.js';
import { type Factoring, rootOf } from '../../distributions/covariance.js';
import { rowsOf, ScaleMatrix } from '../../distributions/scale-matrix.js';
import { latentCorrelation } from '../../distributions/spearman.js';
import { type Expression, mistake, type Place, type Table } from '../syntax/tree.js';
import { describeShape, forEachIndex, requireEqual, shapeOf, stored } from './arrays.js';
import type { Evaluator } from './evaluator.js';
import { remembering } from './families.js';
import { Elements, type Machine } from './machine.js';

/** L, where L L' is the matrix. */
export interface Factor<S> {
  readonly size: number;
  /** Only entries with j <= i may be read. The diagonal is 0 or more. */
  readonly lower: Elements<S>;
  /** The library's own factoring, where the matrix is the same in every run. */
  readonly fixed?: ScaleMatrix;
}

/** What a matrix is to its law. */
export interface Role<S> {
  readonly law: string;
  readonly name: 'covariance' | 'scale' | 'correlation' | 'rankCorrelation';
  /** Of a copula, where ranks have to be converted. */
  readonly df?: S;
}

const MOST_DIMENSIONS = 4096;
/** How far a computed correlation may be from its mirror image, or beyond 1. */
const SLACK = 1e-6;
/**
 * Without pivoting, Cholesky's method is sure to finish only on a definite matrix (Higham, 2002, section 10.1). So each
 * variance of a computed matrix is raised by this share for each dimension, which outweighs the rounding.
 */
const NUDGE = 16 * Number.EPSILON;

const isCorrelation = ({ name }: Role<unknown>): boolean => /orrelation$/.test(name);

function libraryFactoring({ values }: Table, size: number, role: Role<unknown>, df: number): Factoring {
  const { law, name } = role;
  if (isCorrelation(role)) {
    const given = new Correlations(law, name, rowsOf(values, size), size);
    return given.factor(given.cleaned(name === 'rankCorrelation' ? latentCorrelation(df) : undefined));
  }
  const found = rootOf(law, name, values, size);
  if (!Array.isArray(found)) return found;
  const [i, j] = found;
  throw new RangeError(
    `${law}: ${name} must be positive semidefinite, and is not: ${name}[${i}][${j}] = ${values[i * size + j]} does not fit the other entries. If they were rounded, give more digits.`,
  );
}

/** A factor with its rows as a table, or what is wrong with the matrix. */
type Factored = { readonly fixed: ScaleMatrix; readonly rows: Table } | string;

const factored = /* @__PURE__ */ new WeakMap<Table, Map<string, Factored>>();

function factorOnce(table: Table, role: Role<unknown>, df: number): Factored {
  const known = factored.get(table) ?? new Map<string, Factored>();
  factored.set(table, known);
  const key = `${role.law} ${role.name} ${df}`;
  if (known.has(key)) return known.get(key) as Factored;
  const size = table.length;
  try {
    const fixed = new ScaleMatrix(libraryFactoring(table, size, role, df), new Float64Array(size));
    const values = Float64Array.from(fixed.factor.flat());
    known.set(key, { fixed, rows: { values, length: size, columns: size } });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const fromOne = (_: string, i: string, j: string): string => `[${Number(i) + 1}, ${Number(j) + 1}]`;
    known.set(key, `in ${error.message.replace(': ', ', ').replace(/\[(\d+)\]\[(\d+)\]/g, fromOne)}`);
  }
  return known.get(key) as Factored;
}

/** Calls `body` for each j < i. */
function forEachBefore<S>(machine: Machine<S>, i: S, body: (j: S) => void): void {
  forEachIndex(machine, { length: machine.apply('subtract', i, machine.constant(1)), most: Infinity }, body);
}

function checkEntries<S>(machine: Machine<S>, matrix: Elements<S>, role: Role<S>, place: Place): void {
  const { law, name } = role;
  const isUnit = isCorrelation(role);
  const sdOf = (i: S): S => (isUnit ? machine.constant(1) : machine.apply('sqrt', matrix.at(i, i)));
  const must = (rule: string, [i, j, x]: readonly number[]): string =>
    `in ${law}, ${name} must ${rule}; got ${name}[${i}, ${j}] = ${x}`;
  forEachIndex(machine, { length: matrix.length, most: matrix.most }, (i) => {
    const value = matrix.at(i, i);
    const [min, max] = isUnit ? [1 - SLACK, 1 + SLACK] : [0, Number.MAX_VALUE];
    const rule = `have ${isUnit ? '1' : 'finite numbers, 0 or more,'} on its diagonal`;
    machine.require({
      value,
      min,
      max,
      place,
      shown: [i],
      describe: (x, [k]) => `${must(rule, [k, k, x])}.`,
    });
    forEachBefore(machine, i, (j) => {
      const [entry, mirror] = [matrix.at(i, j), matrix.at(j, i)];
      const unit = machine.apply('multiply', sdOf(i), sdOf(j));
      const requireWithin = (
        x: S,
        share: number,
        last: S,
        say: (shown: readonly number[]) => string,
      ): void => {
        const most = machine.apply('multiply', unit, machine.constant(share));
        const holds = machine.apply('lessOrEqual', machine.apply('abs', x), most);
        const shown = [i, j, entry, last];
        machine.require({ value: holds, min: 1, max: 1, place, shown, describe: (_, own) => say(own) });
      };
      requireWithin(entry, 1 + SLACK, unit, (shown) =>
        isUnit
          ? `${must('have entries from -1 to 1', shown)}.`
          : `${must('be positive semidefinite', shown)}, where the diagonal allows ${-shown[3]} to ${shown[3]}.`,
      );
      requireWithin(
        machine.apply('subtract', entry, mirror),
        SLACK,
        mirror,
        (shown) => `${must('be symmetric', shown)} but ${name}[${shown[1]}, ${shown[0]}] = ${shown[3]}.`,
      );
    });
  });
}

/** From a checked correlation, perhaps of ranks, to that of the latent normals. */
function latentOf<S>(machine: Machine<S>, { name, df }: Role<S>): (r: S) => S {
  const clamp = (r: S): S =>
    machine.apply('max', machine.apply('min', r, machine.constant(1)), machine.constant(-1));
  if (name === 'correlation' || df === undefined) return clamp;
  if (machine.known(df) === Infinity)
    return (rho) => {
      const angle = machine.apply('multiply', clamp(rho), machine.constant(Math.PI / 6));
      return machine.apply('multiply', machine.apply('sin', angle), machine.constant(2));
    };
  const converter = remembering(([degrees]) => latentCorrelation(degrees));
  const convert = (rho: number, degrees: number): number =>
    degrees >= 0.1 && Math.abs(rho) <= 1 ? converter([degrees])(rho) : NaN;
  return (rho) => machine.call(convert, [clamp(rho), df]);
}

/** Checks a square matrix whose entries may be anything, and finds its factor row by row. */
export function cholesky<S>(
  machine: Machine<S>,
  given: Elements<S>,
  role: Role<S>,
  place: Place,
): Elements<S> {
  const size = given.columns as number;
  const matrix = given.isStored ? given : stored(machine, given, place);
  checkEntries(machine, matrix, role, place);
  const isUnit = isCorrelation(role);
  const convert = isUnit ? latentOf(machine, role) : (entry: S): S => entry;
  const lower = machine.temporary({ length: size, columns: size }, place);
  const one = machine.constant(1);
  const residual = (i: S, j: S, entry: S): S =>
    machine.fold(machine.apply('subtract', j, one), [entry], (k, [rest]) => [
      machine.apply('subtract', rest, machine.apply('multiply', lower.at(i, k), lower.at(j, k))),
    ])[0];
  const converted = role.name === 'rankCorrelation' ? ' once converted to latent correlations' : '';
  const describe = (x: number, [i]: readonly number[]): string =>
    `in ${role.law}, ${role.name} must be positive semidefinite${converted}, and is not: row ${i} does not fit the rows before it, which leave it a variance of ${x}.`;
  forEachIndex(machine, shapeOf(machine, { length: size }), (i) => {
    forEachBefore(machine, i, (j) => {
      // Beside a variance of 0, the residual is 0 too.
      const divisor = machine.apply('max', lower.at(j, j), machine.constant(1e-300));
      lower.set(i, j, machine.apply('divide', residual(i, j, convert(matrix.at(i, j))), divisor));
    });
    const raised = machine.apply(
      'multiply',
      isUnit ? one : matrix.at(i, i),
      machine.constant(1 + size * NUDGE),
    );
    const value = residual(i, i, raised);
    machine.require({ value, min: 0, max: Number.MAX_VALUE, place, shown: [i], describe });
    lower.set(i, i, machine.apply('sqrt', value));
  });
  return new Elements(shapeOf(machine, { length: size, columns: size }), lower.at, true);
}

/** A matrix that is the same in every run is checked and factored once, by the library's rules. */
export function factorOf<S>(evaluator: Evaluator<S>, expression: Expression, role: Role<S>): Factor<S> {
  const { machine } = evaluator;
  const { place } = expression;
  const subject = `the ${role.name} of ${role.law}`;
  const matrix = evaluator.value(expression);
  if (!(matrix instanceof Elements) || matrix.columns === undefined) {
    const got = describeShape(machine, matrix instanceof Elements ? matrix : undefined);
    throw mistake(place, `${subject} must be a square matrix, such as [[1, 0.5], [0.5, 1]]; got ${got}.`);
  }
  const size = matrix.columns;
  const describe = (a: number, b: number): string =>
    `${subject} must be square; got a matrix of ${a} by ${b}.`;
  requireEqual(machine, matrix.length, machine.constant(size), place, describe);
  if (size < 1 || size > MOST_DIMENSIONS)
    throw mistake(place, `${subject} must have 1 to ${MOST_DIMENSIONS} rows; got ${size}.`);
  const table = evaluator.fixedTable(expression);
  const df = role.name === 'rankCorrelation' ? machine.known(role.df as S) : Infinity;
  if (!table || df === undefined || !(df >= 0.1))
    return { size, lower: cholesky(machine, matrix, role, place) };
  return factorOfTable(machine, table, role, df, place);
}

/** Of a square matrix of numbers. `df` is that of the role, where ranks have to be converted. */
export function factorOfTable<S>(
  machine: Machine<S>,
  table: Table,
  role: Role<S>,
  df: number,
  place: Place,
): Factor<S> {
  const size = table.length;
  const found = factorOnce(table, role, df);
  if (typeof found !== 'string') return { size, lower: machine.table(found.rows), fixed: found.fixed };
  machine.require({ value: machine.constant(0), min: 1, max: 1, place, describe: () => found });
  return { size, lower: machine.table(table) };
}
