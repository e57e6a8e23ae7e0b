// The densities of the laws of arrays, and the maps from the real line to their supports.
import { Dirichlet } from '../../distributions/dirichlet.js';
import { Independent } from '../../distributions/independent.js';
import { Multinomial } from '../../distributions/multinomial.js';
import { MultivariateNormal } from '../../distributions/multivariate-normal.js';
import { MultivariateT } from '../../distributions/multivariate-t.js';
import { fixedWeights } from '../../model/flow/library-laws.js';
import { tableOf } from '../../model/flow/lists.js';
import { reduce } from '../../model/meaning/array-functions.js';
import { shapeOf } from '../../model/meaning/arrays.js';
import { type Factor, factorOf, factorOfTable } from '../../model/meaning/cholesky.js';
import { type JointLaw, jointLaw } from '../../model/meaning/joint-laws.js';
import type { Elements } from '../../model/meaning/machine.js';
import { type Draw, type Expression, mistake, type Place } from '../../model/syntax/tree.js';
import { mentionsIn } from '../../model/syntax/walk.js';
import { nameOf } from './ledger.js';
import type { Real, Site, Traced, TracingMachine } from './machine.js';
import type { Tracer } from './tracer.js';

type Joint = JointLaw<Real>;
type Kind<Name> = Joint & { readonly kind: Name };

/** A law of arrays, as a fit uses it. */
interface Density {
  /** But for a constant. */
  at(x: readonly Real[]): Real;
  /** A point of the support, from new coordinates, and its log density with the Jacobian. A discrete law has none. */
  unknown?(): { leaves: Traced[]; values: Real[]; logPrior: Real };
}

/** What all the rows that have one matrix share. */
interface Whitening {
  readonly reciprocals: readonly Real[];
  readonly logDeterminant: Real;
}

/** How far the sum of observed shares may be from 1. Stan allows the same. */
const SIMPLEX_SLACK = 1e-8;
/** Past this df, the gamma functions of the t law cancel, and the first term of their series takes over. */
const MANY_DEGREES = 1e6;

const listOf = (array: Elements<Real>): Real[] =>
  Array.from({ length: array.length as number }, (_, k) => array.at(k + 1, k + 1));

const sumOf = (machine: TracingMachine, terms: readonly Real[]): Real =>
  terms.reduce((a, b) => (a === 0 ? b : b === 0 ? a : machine.apply('add', a, b)), 0);

function elliptical(
  machine: TracingMachine,
  { centre, factor: { lower, size }, df }: Kind<'elliptical'>,
  { reciprocals, logDeterminant }: Whitening,
): Density {
  const of = machine.apply.bind(machine);
  const means = listOf(centre);
  let radial = (squares: Real): Real => of('multiply', squares, -0.5);
  if (df !== Infinity) {
    const nu = of('min', df, 1e100);
    const [half, power] = [of('multiply', nu, 0.5), of('multiply', of('add', nu, size), 0.5)];
    const ratio = of('subtract', of('lgamma', power), of('lgamma', half));
    const exact = of('subtract', ratio, of('multiply', of('log', half), size / 2));
    const peak = of('ifelse', of('less', nu, MANY_DEGREES), exact, of('divide', (size * (size - 2)) / 4, nu));
    radial = (squares) => of('subtract', peak, of('multiply', power, of('log1p', of('divide', squares, nu))));
  }
  const at = (x: readonly Real[]): Real => {
    const scores: Real[] = [];
    for (let i = 0; i < size; i++) {
      let rest = of('subtract', x[i], means[i]);
      for (let j = 0; j < i; j++) {
        const entry = lower.at(i + 1, j + 1);
        if (entry !== 0) rest = of('subtract', rest, of('multiply', entry, scores[j]));
      }
      scores.push(of('multiply', rest, reciprocals[i]));
    }
    const squares = scores.map((z) => of('multiply', z, z));
    return of('subtract', radial(sumOf(machine, squares)), logDeterminant);
  };
  const unknown: Density['unknown'] = () => {
    const leaves = means.map(() => machine.unknown());
    return { leaves, values: leaves, logPrior: at(leaves) };
  };
  return { at, unknown };
}

function dirichlet(machine: TracingMachine, law: Kind<'dirichlet'>): Density {
  const of = machine.apply.bind(machine);
  const alpha = listOf(law.alpha);
  const gammas = alpha.map((a) => of('lgamma', a));
  const constant = of('subtract', of('lgamma', law.total), sumOf(machine, gammas));
  const at = (x: readonly Real[]): Real => {
    const shares = x as number[];
    const total = shares.reduce((a, b) => a + b);
    if (shares.some((share) => share < 0) || !(Math.abs(total - 1) <= SIMPLEX_SLACK)) return -Infinity;
    const terms = alpha.map((a, k) => (a === 1 ? 0 : of('multiply', of('subtract', a, 1), of('log', x[k]))));
    return of('add', sumOf(machine, terms), constant);
  };
  // Stick breaking, in logarithms. Its coordinates are independent under any Dirichlet law, and its Jacobian is the
  // product of the shares.
  const unknown: Density['unknown'] = () => {
    const leaves = alpha.slice(1).map(() => machine.unknown());
    let rest: Real = 0;
    const logs = leaves.map((u, k) => {
      const odds = of('subtract', u, of('log', leaves.length - k));
      const own = of('add', rest, machine.logLogistic(odds, false));
      rest = of('add', rest, machine.logLogistic(odds, true));
      return own;
    });
    logs.push(rest);
    const values = logs.map((log) =>
      machine.probability(of('exp', log), (isComplement) =>
        isComplement ? of('log', of('negate', of('expm1', log))) : log,
      ),
    );
    const terms = logs.map((log, k) => of('multiply', alpha[k], log));
    return { leaves, values, logPrior: of('add', sumOf(machine, terms), constant) };
  };
  return { at, unknown };
}

function multinomial(
  { machine, densities }: Tracer,
  { trials, weights, total, place }: Kind<'multinomial'>,
): Density {
  const of = machine.apply.bind(machine);
  const at = (x: readonly Real[]): Real => {
    if (typeof trials !== 'number') return machine.refuseWhole(trials, 'the size of multinomial', place);
    const counts = x as number[];
    const areCounts = counts.every((count) => Number.isInteger(count) && count >= 0);
    const all = listOf(weights);
    const isPossible = counts.every((count, k) => count === 0 || all[k] !== 0);
    if (!areCounts || !isPossible || counts.reduce((a, b) => a + b) !== trials) return -Infinity;
    const terms = counts.map((count, k) => (count === 0 ? 0 : of('multiply', count, of('log', all[k]))));
    return of(
      'subtract',
      sumOf(machine, terms),
      of('multiply', trials, densities.summed({ weights, total }).logTotal),
    );
  };
  return { at };
}

/** A sampler from `params` as if the text had named its family, where the text could have. */
function asWritten(machine: TracingMachine, law: Joint): Joint {
  if (law.kind !== 'given') return law;
  const { sampler, shape, place } = law;
  const given = sampler.parameters as Record<string, number & number[] & number[][]>;
  if (sampler instanceof Dirichlet) {
    const alpha = machine.table(tableOf(given.alpha));
    return { kind: 'dirichlet', alpha, total: reduce(machine, alpha, 'add', 0), shape, place };
  }
  if (sampler instanceof Multinomial)
    return { kind: 'multinomial', trials: given.size, ...fixedWeights(machine, given.weights), shape, place };
  if (!(sampler instanceof MultivariateNormal || sampler instanceof MultivariateT)) return law;
  const { dimension } = sampler;
  const values = Float64Array.from((given.covariance ?? given.scale).flatMap((row: number[]) => [...row]));
  const matrix = { values, length: dimension, columns: dimension };
  const factor = factorOfTable(machine, matrix, { law: sampler.family, name: 'covariance' }, Infinity, place);
  const centre = machine.table(tableOf(given.mean ?? given.location));
  return { kind: 'elliptical', centre, factor, df: given.df ?? Infinity, shape, place };
}

export class JointDraws {
  /** The last factor of each matrix in the text, whether the matrix is valid, and when it was found. */
  private readonly factors = new Map<Expression, { factor: Factor<Real>; isValid: Real; time: number }>();
  private readonly whitenings = new WeakMap<Factor<Real>, Whitening>();
  private readonly given = new Map<Draw, Joint>();

  constructor(private readonly tracer: Tracer) {}

  trace(statement: Draw): void {
    const { tracer } = this;
    const { machine, densities } = tracer;
    const { target, place } = statement;
    const { variable } = target;
    const [law, isValid] = this.lawOf(statement);
    const size = law.shape.length as number;
    const data = tracer.observations.get(variable.name);
    // One law serves each row of an observed matrix.
    const hasRows = !target.indices && typeof data === 'object' && data.columns === size;
    const shape = hasRows ? shapeOf(machine, data) : tracer.shapeOfDraw(statement, law.shape);
    const siteOf = (indices: readonly Real[]): Site => ({ variable, indices: indices as number[], place });
    if (law.kind === 'given' && law.sampler instanceof Independent) {
      const { sampler } = law;
      tracer.set(statement, {
        shape,
        at: (i, j, _, indices) => {
          const own = sampler.at(((hasRows ? j : i) as number) - 1);
          return tracer.drawOne({ kind: 'given', sampler: own, place: law.place }, siteOf(indices));
        },
      });
      return;
    }

    const density = this.densityOf(law);
    const sites: Site[] = [];
    const setFrom = (valueAt: (site: Site, k: number) => Real): void =>
      tracer.set(statement, {
        shape,
        at: (_i, _j, _, indices) => valueAt(siteOf(indices), sites.push(siteOf(indices)) - 1),
      });
    if (data !== undefined) {
      setFrom((site) => tracer.observedAt(site) as number);
      for (let start = 0; start < sites.length; start += size) {
        const row = sites.slice(start, start + size);
        const x = row.map((site) => tracer.observedAt(site) as number);
        const logDensity = x.every(Number.isFinite) ? density.at(x) : -Infinity;
        tracer.observe(
          densities.where(isValid, () => logDensity),
          place,
          () => describeRow(row, x, law),
        );
      }
      return;
    }
    const point = density.unknown?.();
    const leaves = point?.leaves ?? Array.from({ length: size }, () => machine.unknown());
    const values = point?.values ?? leaves;
    setFrom((_, k) => values[k]);
    if (!point) for (const [k, { id }] of leaves.entries()) machine.discrete.set(id, sites[k]);
    tracer.latents.push({
      leaves,
      elements: sites.map((site, k) => ({ ...site, value: values[k] })),
      logPrior: point && densities.where(isValid, () => point.logPrior),
    });
  }

  /** A draw's law, and a test of whether its arguments are valid. */
  private lawOf(statement: Draw): [Joint, Real] {
    const { machine, evaluator, densities } = this.tracer;
    if (statement.law.kind === 'given') {
      if (!this.given.has(statement))
        this.given.set(statement, asWritten(machine, jointLaw(evaluator, statement.law)));
      return [this.given.get(statement) as Joint, 1];
    }
    const tests: Real[] = [];
    const [law, isValid] = densities.checking(() =>
      jointLaw(evaluator, statement.law, (_, expression, role) => {
        let last = this.factors.get(expression);
        if (!last || mentionsIn([expression]).some((own) => machine.isSetSince(own, last?.time as number))) {
          const [factor, isValid] = densities.checking(() => factorOf(evaluator, expression, role));
          last = { factor, isValid, time: machine.time };
          this.factors.set(expression, last);
        }
        tests.push(last.isValid);
        return last.factor;
      }),
    );
    if (typeof law.shape.length !== 'number') machine.refuse('length');
    return [law, densities.all([...tests, isValid])];
  }

  private densityOf(law: Joint): Density {
    const { machine } = this.tracer;
    if (law.kind === 'elliptical') return elliptical(machine, law, this.whiteningOf(law.factor, law.place));
    if (law.kind === 'dirichlet') return dirichlet(machine, law);
    if (law.kind === 'multinomial') return multinomial(this.tracer, law);
    const fix = 'Write it with multivariateNormal, or with a law for each element given the earlier ones.';
    const name = law.kind === 'given' ? law.sampler.family : law.kind;
    throw mistake(law.place, `a fit has no density for this ${name}. ${fix}`);
  }

  private whiteningOf(factor: Factor<Real>, place: Place): Whitening {
    const { machine } = this.tracer;
    let whitening = this.whitenings.get(factor);
    if (whitening) return whitening;
    const diagonal = Array.from({ length: factor.size }, (_, k) => factor.lower.at(k + 1, k + 1));
    if (diagonal.includes(0) || (factor.fixed && factor.fixed.rank < factor.size))
      throw mistake(
        place,
        'the matrix is singular, so this law has no density. Draw fewer elements and compute the rest, or add a little to the diagonal.',
      );
    const logs = diagonal.map((entry) => machine.apply('log', entry));
    const reciprocals = diagonal.map((entry) => machine.apply('divide', 1, entry));
    whitening = { reciprocals, logDeterminant: sumOf(machine, logs) };
    this.whitenings.set(factor, whitening);
    return whitening;
  }
}

/** Such as "Y[2,1] to Y[2,3] = [1, 0, 4], with a sum of 5,". */
function describeRow(row: readonly Site[], x: readonly number[], { kind }: Joint): string {
  const [first, last] = [row[0], row[row.length - 1]].map(({ variable, indices }) =>
    nameOf(variable.name, indices),
  );
  const shown = `${x.slice(0, 20).join(', ')}${x.length > 20 ? ', ...' : ''}`;
  const sum = kind === 'elliptical' ? '' : `, with a sum of ${x.reduce((a, b) => a + b)},`;
  return `the observed ${first} to ${last} = [${shown}]${sum}`;
}
