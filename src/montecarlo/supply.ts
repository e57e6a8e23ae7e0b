// How a model's random variables get their values: by their own samplers, or from a design's uniforms.
import { Distribution } from '../distributions/distribution.js';
import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import type { CompiledFormula } from '../formula/index.js';
import type { Sampler, Step } from '../rng/sampler.js';
import { columnsOf, inSequence, type VariableSet } from '../sampling/variables.js';
import type { MappedPoints } from './vegas/mapped.js';

/** Writes the next coordinate of the design's current points. */
export type Coordinates = (out: Block, count: number) => void;

function leavesOf(sampler: Sampler): Sampler[] {
  return sampler.recipe?.parts.flatMap(leavesOf) ?? [sampler];
}

const MOST_KEPT = 64;
const keptQuantiles = /* @__PURE__ */ new Map<string, CompiledFormula>();

/** Jobs often make the same laws anew. Those that a few numbers define share one compiled quantile. */
function quantileOf(law: Distribution): CompiledFormula {
  let key = law.family;
  for (const [name, value] of Object.entries(law.parameters)) {
    if (typeof value !== 'number' && name !== 'method') return law.compile('quantile');
    key += ` ${name} ${Object.is(value, -0) ? '-0' : value}`;
  }
  let quantile = keptQuantiles.get(key);
  if (!quantile) {
    quantile = law.compile('quantile');
    if (keptQuantiles.size === MOST_KEPT) keptQuantiles.clear();
    keptQuantiles.set(key, quantile);
  }
  return quantile;
}

/** The quantile of each distribution that the variables are built from. */
export class Quantiles {
  private readonly compiled = new Map<Sampler, CompiledFormula>();

  /** @param need what asks for quantiles, for an error */
  constructor(
    private readonly caller: string,
    private readonly need: string,
  ) {}

  /** Whether `admit` would accept these variables. */
  static reaches({ groups }: VariableSet): boolean {
    return groups.every(({ sampler }) => leavesOf(sampler).every((leaf) => leaf instanceof Distribution));
  }

  /** The law behind each uniform of one draw, with the key of its variable. */
  static lawsOf({ groups }: VariableSet): { key: string; law: Distribution }[] {
    const laws: { key: string; law: Distribution }[] = [];
    for (const { key, sampler } of groups)
      for (const law of leavesOf(sampler)) laws.push({ key, law: law as Distribution });
    return laws;
  }

  /** Prepares a set of variables, and returns how many uniforms one draw of them takes. */
  admit(variables: VariableSet): number {
    const laws = Quantiles.lawsOf(variables);
    for (const { key, law } of laws) this.admitOne(key, law);
    return laws.length;
  }

  of(sampler: Sampler): CompiledFormula {
    return this.compiled.get(sampler) as CompiledFormula;
  }

  private admitOne(key: string, sampler: Sampler): void {
    if (!(sampler instanceof Distribution)) {
      const hint =
        'outputs' in sampler
          ? ' A model among variables has one only if its draws are few and fixed in number.'
          : '';
      throw new TypeError(
        `${this.caller}: ${this.need} needs a quantile function, and ${sampler.family}, in the variable ${key}, has none.${hint}`,
      );
    }
    if (!this.compiled.has(sampler)) this.compiled.set(sampler, quantileOf(sampler));
  }
}

export interface QuantileSource {
  of(sampler: Sampler): Pick<CompiledFormula, 'bind'>;
}

export class Supply {
  readonly coordinates: Coordinates | undefined;
  /** For an adaptive domain, which takes its weights. */
  readonly mapped: MappedPoints | undefined;

  /**
   * @param isAntithetic whether the second half of every block mirrors the first
   * @param design gives the uniforms; left out, points are independent
   * @param total how many points will be asked for, or 0 if that is not known
   */
  constructor(
    private readonly workspace: Workspace,
    readonly source: Source,
    private readonly quantiles: QuantileSource | undefined,
    readonly isAntithetic: boolean,
    design?: Coordinates | MappedPoints,
    readonly total: number = 0,
  ) {
    this.mapped = typeof design === 'object' ? design : undefined;
    this.coordinates = typeof design === 'object' ? design.coordinates : design;
  }

  /** Each call of the step takes further coordinates of the same points. */
  open({ groups }: VariableSet, columns: readonly Block[]): Step {
    return inSequence(groups.map((group) => this.openOne(group.sampler, columnsOf(group, columns))));
  }

  private openOne(sampler: Sampler, columns: readonly Block[]): Step {
    const { workspace, source, quantiles, coordinates } = this;
    if (!quantiles) return sampler.open(workspace, source, columns);
    const { recipe } = sampler;
    if (recipe) {
      const inputs = recipe.parts.map((part) => workspace.columns(part.dimension));
      const steps = recipe.parts.map((part, i) => this.openOne(part, inputs[i]));
      return inSequence([...steps, recipe.bind(workspace, inputs.flat(), columns)]);
    }
    const centre = (sampler as Distribution).centreOfSymmetry;
    if (!coordinates && centre !== undefined)
      return this.mirrored(sampler.open(workspace, source, columns), columns[0], centre);
    const isUniform = (sampler as Distribution).isStandardUniform;
    const uniforms = isUniform ? columns[0] : workspace.block();
    const draw: Step = (count) =>
      coordinates ? coordinates(uniforms, count) : kernel.takeUniforms(source.handle(), uniforms, count);
    const step = this.mirrored(draw, uniforms, 0.5);
    return isUniform
      ? step
      : inSequence([step, quantiles.of(sampler).bind(workspace, [uniforms], columns[0])]);
  }

  private mirrored(draw: Step, block: Block, centre: number): Step {
    if (!this.isAntithetic) return draw;
    return (count) => {
      draw(count / 2);
      kernel.appendMirror(block, count / 2, centre);
    };
  }
}
