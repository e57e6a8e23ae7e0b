import { Distribution } from '../distributions/distribution.js';
import { Independent } from '../distributions/independent.js';
import { Multivariate } from '../distributions/multivariate.js';
import { BLOCK, type Block } from '../engine/memory.js';
import type { Workspace } from '../engine/workspace.js';
import { type CompiledFormula, compileFormula } from '../formula/index.js';
import type { Step } from '../rng/sampler.js';
import { columnsOf, type Group, inSequence, type VariableSet } from './variables.js';

type DensityCurve = 'pdf' | 'logPdf';

function checkSpread(
  caller: string,
  subject: string,
  { support: [low, high], discrete }: Distribution,
): void {
  if (low === high && !discrete)
    throw new RangeError(`${caller}: ${subject} must have a density, and this one is always ${low}.`);
}

function densityOf(
  caller: string,
  { key, sampler }: Group,
  curve: DensityCurve,
  subject: string,
): CompiledFormula {
  if (sampler instanceof Independent) {
    for (const [j, name] of key.split(',').entries())
      checkSpread(caller, `${subject} ${name.trim()}`, sampler.at(j));
  }
  if (sampler instanceof Multivariate) return sampler.compile(curve);
  if (!(sampler instanceof Distribution)) {
    throw new TypeError(`${caller}: ${subject} ${key} must have a density, and ${sampler.family} has none.`);
  }
  checkSpread(caller, `${subject} ${key}`, sampler);
  return sampler.compile(curve);
}

/** The density of independent variables, at points drawn from them. */
export class JointDensity {
  private readonly factors: CompiledFormula[];
  private readonly product: CompiledFormula;

  constructor(
    caller: string,
    private readonly variables: VariableSet,
    curve: DensityCurve,
    subject = 'the proposal for',
  ) {
    this.factors = variables.groups.map((group) => densityOf(caller, group, curve, subject));
    const names = this.factors.map((_, i) => `f${i}`);
    this.product = compileFormula(names.join(curve === 'pdf' ? '*' : '+'), {
      caller,
      name: 'proposal',
      variables: names,
    });
  }

  get isConstant(): boolean {
    return this.factors.every((factor) => factor.isConstant);
  }

  /** If the density is constant, this fills `output` at once and the step does nothing. */
  bind(workspace: Workspace, columns: readonly Block[], output: Block): Step {
    const { factors } = this;
    const blocks = factors.length === 1 ? [output] : workspace.columns(factors.length);
    const steps: Step[] = [];
    factors.forEach((factor, i) => {
      const step = factor.bind(workspace, columnsOf(this.variables.groups[i], columns), blocks[i]);
      if (factor.isConstant) step(BLOCK);
      else steps.push(step);
    });
    if (factors.length > 1) {
      const multiply = this.product.bind(workspace, blocks, output);
      if (steps.length === 0) multiply(BLOCK);
      else steps.push(multiply);
    }
    return inSequence(steps);
  }
}
