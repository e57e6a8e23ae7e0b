// The multivariate t law, and its limit the normal, as a function of independent standard normals.
import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import { BLOCK, type Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import { POSITIVE_LINE, type Recipe, type Sampler, type Step } from '../rng/sampler.js';
import type { Constraint } from '../validation/arguments.js';
import { chiSquared } from './chi-squared.js';
import type { Factoring } from './covariance.js';
import { LOG_SQRT_2PI, normal } from './normal.js';
import { ScaleMatrix } from './scale-matrix.js';
import { ScoreTable } from './score-table.js';
import { matchTail } from './scores.js';

/** With fewer degrees of freedom, the chi-squared variable would underflow in a share of draws that could be seen. */
export const DEGREES: Constraint = { allowed: 'a number, 0.1 or more', holds: (df) => df >= 0.1 };

/** Past this, sqrt(df / w) rounds to 1. */
const NORMAL_DEGREES = 1e36;
/** The ziggurat's tail ends before this. */
const NORMAL_REACH = 13;
const KEPT_TABLES = 16;
/** 2^-600, in which unit the square of any double is finite. */
const SMALL_UNIT = 2.409919865102884e-181;

/** A program that makes a new law for each draw mostly keeps its df. */
const stretchTables = /* @__PURE__ */ new Map<number, ScoreTable>();

/** The table of sqrt(df / w), where w is the chi-squared quantile at a normal score's probability. */
function stretchTable(df: number): ScoreTable {
  let table = stretchTables.get(df);
  if (table) return table;
  const [scores, law] = [normal(), chiSquared({ df })];
  const at = (z: number): number =>
    Math.sqrt(df) / Math.sqrt(Math.max(matchTail(scores, law, z, z < 0), Number.MIN_VALUE));
  table = new ScoreTable({ at, range: POSITIVE_LINE }, NORMAL_REACH);
  if (stretchTables.size === KEPT_TABLES) stretchTables.clear();
  stretchTables.set(df, table);
  return table;
}

/** log(gamma(k + h) / (gamma(k) k^h)), by Stirling's series where the gamma functions would cancel. */
function logGammaRatio(k: number, h: number): number {
  if (k < 10) return math.lgamma(k + h) - math.lgamma(k) - h * math.log(k);
  return (k + h - 0.5) * math.log1p(h / k) - h + math.stirlingError(k + h) - math.stirlingError(k);
}

export class Elliptical implements Recipe {
  readonly matrix: ScaleMatrix;
  /** The normal behind the chi-squared variable, unless the law is normal, and then one for each coordinate. */
  readonly parts: readonly Sampler[];
  private readonly isNormal: boolean;
  private readonly logPeak: number;

  constructor(
    factoring: Factoring,
    readonly centre: Float64Array,
    readonly df: number,
  ) {
    const size = centre.length;
    this.isNormal = df > NORMAL_DEGREES;
    this.matrix = new ScaleMatrix(factoring, this.isNormal ? centre : new Float64Array(size));
    this.parts = new Array(this.isNormal ? size : size + 1).fill(normal());
    this.logPeak = this.matrix.lower.reduce(
      (sum, column, i) => sum - math.log(column[i]) - LOG_SQRT_2PI,
      df === Infinity ? 0 : logGammaRatio(df / 2, size / 2),
    );
  }

  /** At a finite point, for a matrix of full rank. */
  logDensity(point: Float64Array): number {
    const { matrix, centre, df } = this;
    const squares = matrix.squaredDistance(point, centre);
    if (df === Infinity) return squares < Infinity ? this.logPeak - squares / 2 : -Infinity;
    let logBase = math.log1p(squares / df);
    for (let unit = SMALL_UNIT, tries = 0; !(logBase < Infinity) && tries < 2; unit *= 1e-140, tries++)
      logBase = math.log(matrix.squaredDistance(point, centre, unit)) - math.log(df) - 2 * math.log(unit);
    return logBase < Infinity ? this.logPeak - ((df + matrix.size) / 2) * logBase : -Infinity;
  }

  bind(workspace: Workspace, normals: readonly Block[], columns: readonly Block[]): Step {
    if (this.isNormal) return this.matrix.bind(workspace, normals, columns);
    const { centre } = this;
    const stretches = workspace.block();
    const findStretches = stretchTable(this.df).bind(workspace, normals[0], stretches);
    const correlate = this.matrix.bind(workspace, normals.slice(1), columns);
    return (count) => {
      findStretches(count);
      correlate(count);
      for (let j = 0; j < columns.length; j++)
        kernel.stretchBlock(columns[j], columns[j], stretches, count, centre[j]);
    };
  }
}

/** Draws by a recipe whose parts are standard normals. It takes them point by point, so a request may be split. */
export function openOnNormals(
  recipe: Recipe,
  workspace: Workspace,
  source: Source,
  columns: readonly Block[],
): Step {
  const width = recipe.parts.length;
  const normals = workspace.columns(width);
  const [piece, rows] = [workspace.block(), workspace.block(width * BLOCK)];
  const finish = recipe.bind(workspace, normals, columns);
  return (count) => {
    for (let done = 0; done < count * width; done += BLOCK) {
      const length = Math.min(BLOCK, count * width - done);
      kernel.fillNormal(source.handle(), piece, length);
      kernel.copyValues(rows, done, piece, 0, length);
    }
    for (let j = 0; j < width; j++) kernel.gatherColumn(normals[j], rows, count, j, width);
    finish(count);
  };
}
