import type { Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import { checkSampler, type Interval, type Recipe, type Sampler, type Step } from '../rng/sampler.js';
import { checkNumber, checkOptions, type Ignored, invalid } from '../validation/arguments.js';
import { type Margin, pairCorrelation } from './copula-moments.js';
import { Correlations } from './correlation.js';
import { Distribution } from './distribution.js';
import { DEGREES, Elliptical, openOnNormals } from './elliptical.js';
import { Multivariate } from './multivariate.js';
import { normal } from './normal.js';
import { rowsOf } from './scale-matrix.js';
import type { ScoreTable } from './score-table.js';
import { matchTail, quantilesByScore } from './scores.js';
import { latentCorrelation } from './spearman.js';
import { studentT } from './student-t.js';

const CALLER = 'copula';
const KEYS = ['marginals', 'correlation', 'rankCorrelation', 'df'];

/** The options of {@link copula}. */
export interface CopulaOptions {
  /** The law of each coordinate: any distribution that has a quantile. */
  readonly marginals: readonly Sampler<number>[];
  /** The correlations of the latent normals, as an array of rows. Give this or `rankCorrelation`. */
  readonly correlation?: readonly ArrayLike<number>[];
  /** Spearman's correlations, as an array of rows. Ties in a discrete marginal weaken those of its values. */
  readonly rankCorrelation?: readonly ArrayLike<number>[];
  /** The degrees of freedom of a t copula, 0.1 or more. The default, Infinity, is the Gaussian copula. */
  readonly df?: number;
}

function checkMarginals(given: unknown): Distribution[] {
  if (!Array.isArray(given) || given.length === 0) {
    const Kind = Array.isArray(given) ? RangeError : TypeError;
    throw invalid(Kind, CALLER, 'marginals', 'an array of one or more distributions', given);
  }
  return Array.from(given, (item, i) => {
    const sampler = checkSampler(CALLER, `marginals[${i}]`, item);
    if (sampler instanceof Distribution) return sampler;
    throw new TypeError(
      `${CALLER}: marginals[${i}] must be the law of one number, with a quantile function, and this ${sampler.family} is not.`,
    );
  });
}

/** Correlated values, each with a law of its own. Make one with {@link copula}. */
export class Copula extends Multivariate {
  private readonly laws: readonly Distribution[];
  /** @internal */
  private readonly given: Correlations;
  private readonly latentEntries: Float64Array;
  /** The joint law of the scores. @internal */
  private readonly latent: Elliptical;
  /** The law of one score. */
  private readonly scores: Distribution;
  /** @internal */
  private readonly tables = new Map<Distribution, ScoreTable>();
  private covariances: number[][] | undefined;

  constructor({ marginals, correlation, rankCorrelation, df = Infinity }: CopulaOptions) {
    super();
    this.laws = checkMarginals(marginals);
    checkNumber(CALLER, 'df', df, DEGREES);
    const isByRank = rankCorrelation !== undefined;
    if (isByRank === (correlation !== undefined)) {
      throw new TypeError(
        `${CALLER}: give either correlation or rankCorrelation${isByRank ? ', not both' : ''}.`,
      );
    }
    const size = this.laws.length;
    this.given = isByRank
      ? new Correlations(CALLER, 'rankCorrelation', rankCorrelation, size)
      : new Correlations(CALLER, 'correlation', correlation, size);
    this.latentEntries = this.given.cleaned(isByRank ? latentCorrelation(df) : undefined);
    this.latent = new Elliptical(this.given.factor(this.latentEntries), new Float64Array(size), df);
    this.scores = df === Infinity ? normal() : studentT({ df });
  }

  get family(): string {
    return CALLER;
  }

  get parameters(): CopulaOptions {
    const { name, given } = this.given;
    return { marginals: this.marginals, [name]: rowsOf(given, this.dimension), df: this.latent.df };
  }

  override get dimension(): number {
    return this.laws.length;
  }

  /** The law of each coordinate. */
  get marginals(): Distribution[] {
    return [...this.laws];
  }

  /** The correlations of the latent normals, also when `rankCorrelation` was given. */
  get correlation(): number[][] {
    return rowsOf(this.latentEntries, this.dimension);
  }

  /** The rows of the lower triangular root of `correlation`. */
  get factor(): number[][] {
    return this.latent.matrix.factor;
  }

  /** The rank of `correlation`. */
  get rank(): number {
    return this.latent.matrix.rank;
  }

  /** The share by which the correlations were shrunk, if rounding had left them indefinite; else 0. */
  get shrinkage(): number {
    return this.latent.matrix.shrinkage;
  }

  /** The mean of each coordinate. */
  get mean(): number[] {
    return this.laws.map((law) => law.mean);
  }

  override get variance(): number[] {
    return this.laws.map((law) => law.variance);
  }

  /** By quadrature, which takes tens of milliseconds for each pair. NaN beside a variance that is not finite. */
  get covariance(): number[][] {
    this.covariances ??= this.findCovariances();
    return this.covariances.map((row) => [...row]);
  }

  private findCovariances(): number[][] {
    const { variance, correlation, shrinkage } = this;
    const { df } = this.latent;
    const margins = this.laws.map(
      (law, i): Margin => ({
        table: this.tableOf(law),
        mean: law.mean,
        sd: Math.sqrt(variance[i]),
        hasSteps: !isContinuous(law),
      }),
    );
    const between = (x: Margin, y: Margin, r: number): number => {
      if (x.sd === 0 || y.sd === 0) return 0;
      if (!(x.sd < Infinity && y.sd < Infinity)) return Number.NaN;
      return r === 0 && df === Infinity ? 0 : pairCorrelation([x, y], r, df) * x.sd * y.sd;
    };
    const rows = variance.map((own) => variance.map(() => own));
    for (let i = 0; i < rows.length; i++)
      for (let j = 0; j < i; j++)
        rows[i][j] = rows[j][i] = between(margins[i], margins[j], correlation[i][j] * (1 - shrinkage));
    return rows;
  }

  /** @internal */
  override get continuousRange(): Interval | undefined {
    if (this.rank < this.dimension || !this.laws.every(isContinuous)) return undefined;
    const ends = this.laws.flatMap((law) => law.support);
    return [Math.min(...ends), Math.max(...ends)];
  }

  /** @internal */
  override coordinateRange(index: number): Interval | undefined {
    return this.continuousRange && this.laws[index].support;
  }

  /** @internal */
  override get mayHaveGaps(): boolean {
    return true;
  }

  /** @internal */
  protected override checkHasDensity(): void {
    this.latent.matrix.checkHasDensity(CALLER, 'correlation');
    const lumpy = this.laws.findIndex((law) => !isContinuous(law));
    if (lumpy >= 0)
      throw new TypeError(`${CALLER}: there is no density, as marginals[${lumpy}] is not continuous.`);
  }

  /** @internal */
  protected innerLogDensity(point: Float64Array): number {
    this.checkHasDensity();
    const { laws, scores } = this;
    const latentPoint = new Float64Array(point.length);
    let sum = 0;
    for (let j = 0; j < point.length; j++) {
      const logMarginal = laws[j].densityAt(point[j], true);
      if (logMarginal === -Infinity) return logMarginal;
      const score = matchTail(laws[j], scores, point[j], laws[j].tailAt(point[j], true, false) < 0.5);
      // At an end of a marginal's support the limit depends on the way there.
      if (!Number.isFinite(score)) return -Infinity;
      latentPoint[j] = score;
      sum += logMarginal - scores.densityAt(score, true);
    }
    return sum + this.latent.logDensity(latentPoint);
  }

  /** @internal */
  private tableOf(law: Distribution): ScoreTable {
    const table = this.tables.get(law) ?? quantilesByScore(this.scores, law);
    this.tables.set(law, table);
    return table;
  }

  /** @internal */
  override get recipe(): Recipe {
    return {
      parts: this.latent.parts,
      bind: (workspace, normals, columns) => {
        const scores = workspace.columns(columns.length);
        const steps = [
          this.latent.bind(workspace, normals, scores),
          ...this.laws.map((law, j) => this.tableOf(law).bind(workspace, scores[j], columns[j])),
        ];
        return (count) => {
          for (const step of steps) step(count);
        };
      },
    };
  }

  /** @internal */
  open(workspace: Workspace, source: Source, columns: readonly Block[]): Step {
    return openOnNormals(this.recipe, workspace, source, columns);
  }
}

function isContinuous(law: Distribution): boolean {
  return law.continuousRange !== undefined && law.support[0] < law.support[1];
}

/**
 * Dependent values with the given marginal laws, joined by a Gaussian copula or, with `df`, a t copula. Each value is
 * its marginal's quantile at the probability of a latent normal or t score. There is a density if the marginals are
 * continuous and the correlations are not singular.
 *
 * @example
 * const marginals = [gamma({ shape: 2 }), poisson({ lambda: 4 })];
 * rng.sample(copula({ marginals, rankCorrelation: [[1, 0.6], [0.6, 1]], df: 4 }), 1000);
 */
export function copula(options: CopulaOptions, extra?: Ignored): Copula {
  checkOptions(CALLER, options, KEYS, extra);
  return new Copula(options);
}
