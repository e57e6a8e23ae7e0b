import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import { type Block, valueAt, view } from '../engine/memory.js';
import { type CompiledFormula, compileFormula, type Formula, type Params } from '../formula/index.js';
import { treeOf } from '../formula/jumps.js';
import { quadrature } from '../numerics/quadrature.js';
import { type Interval, REAL_LINE } from '../rng/sampler.js';
import { checkEach, checkOptions, type Ignored, invalid } from '../validation/arguments.js';
import { cutsOf, landmarksOf } from './grid.js';
import { InvertedDistribution } from './inverted.js';
import type { MassTable } from './mass-table.js';
import { errorOf } from './panels.js';
import type { Survey } from './survey.js';
import { type Curves, curvesOf, piecesOf, tabulate, tabulateDeeply } from './tabulate.js';
import { chain, checkSupport, chooseFormula, snapshot, withCurve } from './user-curve.js';

/** The options of {@link fromDensity}. */
export interface FromDensityOptions {
  /** In `x`; it need not be normalised. Give this or `logDensity`. */
  readonly density?: Formula;
  /** The density's logarithm, in its place, for a density that would overflow or underflow. */
  readonly logDensity?: Formula;
  /** Default the real line. */
  readonly support?: Interval | readonly number[];
  /** Places to search closely: narrow modes, or poles inside the support. */
  readonly center?: number | ArrayLike<number>;
  /** Named constants for the formula. */
  readonly params?: Params;
}

const CALLER = 'fromDensity';
const MOST_CENTERS = 100;
/** A smaller tail comes from the deep table; and so small a part of a panel, from the density itself. */
const SMALL = 1e-3;

/** Puts `zero` for NaN, which after the survey can come only from overflow or from an end. */
function mend(block: Block, count: number, zero: number): void {
  for (let i = kernel.findNaN(block, count); i >= 0 && i < count; i++) {
    if (Number.isNaN(valueAt(block, i))) view(block, count)[i] = zero;
  }
}

export class FromDensity extends InvertedDistribution {
  private deepTable: MassTable | undefined;
  private readonly densities: CompiledFormula[] = [];

  constructor(
    private readonly options: FromDensityOptions & { readonly support: Interval },
    private readonly curves: Curves,
    private readonly found: Survey,
    private readonly table: MassTable,
  ) {
    const pieces = piecesOf(CALLER, table);
    super(pieces, options.support, pieces.error + errorOf(table.panels));
  }

  get family(): string {
    return CALLER;
  }

  get parameters(): FromDensityOptions {
    return snapshot(this.options);
  }

  private get deep(): MassTable {
    this.deepTable ??= tabulateDeeply(this.curves, this.found);
    return this.deepTable;
  }

  protected moment(about: number, order: number): number {
    return this.deep.moment(about, order);
  }

  protected compileDensity(log: boolean): CompiledFormula {
    this.densities[+log] ??= this.normalise(log);
    return this.densities[+log];
  }

  private normalise(log: boolean): CompiledFormula {
    const { name, given, logarithm } = this.curves;
    const { logTotal } = this.table;
    const params = { logTotal, scale: math.exp(-logTotal) };
    const canScale = !log && name === 'density' && Math.abs(logTotal) < 700;
    const formula = canScale
      ? chain(given, 'y * scale', params)
      : chain(logarithm, log ? 'y - logTotal' : 'exp(y - logTotal)', params);
    return {
      isConstant: false,
      bind(workspace, inputs, output) {
        const step = formula.bind(workspace, inputs, output);
        return (count) => {
          step(count);
          mend(output, count, log ? -Infinity : 0);
        };
      },
    };
  }

  protected innerTail(x: number, lower: boolean, log: boolean): number {
    const isLow = this.table.tail(x, true) < 0.5;
    let tail = this.table.tail(x, isLow);
    if (tail < SMALL && (log || isLow === lower)) tail = this.smallTail(x, isLow);
    if (isLow === lower) return log ? math.log(tail) : tail;
    return log ? math.log1p(-tail) : 1 - tail;
  }

  private smallTail(x: number, lower: boolean): number {
    const { deep } = this;
    const { low, high, mass, shape } = deep.panels[deep.placeOf(x)];
    const tail = deep.tail(x, lower);
    if ('edge' in shape || x < low || x > high || tail * deep.total >= SMALL * mass) return tail;
    const part = withCurve(this.compileDensity(false), (_, pdf) =>
      quadrature(pdf, lower ? [low, x] : [x, high]),
    );
    return deep.tail(lower ? low : high, lower) + part;
  }
}

function checkCenters(center: unknown, [low, high]: Interval): number[] {
  const inside = {
    allowed: `a finite number from ${low} to ${high}`,
    holds: (x: number) => x >= low && x <= high && Math.abs(x) <= 1e300,
  };
  const centers = checkEach(CALLER, 'center', typeof center === 'number' ? [center] : center, inside);
  if (centers.length <= MOST_CENTERS) return Array.from(centers);
  throw invalid(RangeError, CALLER, 'the length of center', `at most ${MOST_CENTERS}`, centers.length);
}

/**
 * The distribution with a given density, which need not be normalised. It samples by numerical inversion, one
 * uniform a value, with an error in u of at most 1e-10. A density that cannot be tabled so is a RangeError.
 *
 * @example
 * rng.sample(fromDensity({ density: 'x * (1 - x)^2', support: [0, 1] }), 1000);
 */
export function fromDensity(options: FromDensityOptions, extra?: Ignored): InvertedDistribution {
  checkOptions(CALLER, options, ['density', 'logDensity', 'support', 'center', 'params'], extra);
  const name = chooseFormula(CALLER, options, ['density', 'logDensity']);
  const { support: ends = REAL_LINE, center: centers = [], params } = options;
  const support = checkSupport(CALLER, ends);
  const center = Object.freeze(checkCenters(centers, support));
  const context = { caller: CALLER, name, variables: ['x'], params };
  const curves = curvesOf({
    name,
    given: compileFormula(options[name], context),
    tree: treeOf(options[name], context),
    landmarks: landmarksOf(options[name], params),
  });
  const { found, table } = tabulate(curves, cutsOf(support, center));
  return new FromDensity(snapshot({ ...options, support, center }), curves, found, table);
}
