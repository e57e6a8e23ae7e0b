// The columns of values that an estimate sums: the integrands and controls, each times the point's weight.

import type { Block } from '../engine/memory.js';
import type { MomentShape } from '../engine/moments.js';
import type { Workspace } from '../engine/workspace.js';
import { type CompiledFormula, compileFormula, type FormulaContext, type Params } from '../formula/index.js';
import { REAL_LINE, type Step } from '../rng/sampler.js';
import { inSequence } from '../sampling/variables.js';
import { checkNumber, checkOptions, FINITE, invalid } from '../validation/arguments.js';
import { type Domain, type Integrand, lawsOfCoordinates } from './domain.js';
import { FormulaBounds } from './formula-bounds.js';
import type { Control } from './options.js';
import { bindOverflowRepair } from './overflow.js';
import type { Supply } from './supply.js';

const MOST_COLUMNS = 64;

interface Column extends Integrand {
  /** For an error. */
  readonly name: string;
  /** The text or function that it was compiled from. */
  readonly source: unknown;
  /** From the formula's value f and the weight w, the column; undefined if it is f. */
  readonly finish: CompiledFormula | undefined;
  /** For a control, the size of the known value that was taken from it. */
  readonly known?: number;
}

const integrandsOf = (role: string, f: unknown): [name: string, source: unknown][] =>
  Array.isArray(f) ? Array.from(f, (formula, i) => [`${role} ${i}`, formula]) : [[role, f]];
const listOf = (controls: unknown = []): unknown[] => (Array.isArray(controls) ? controls : [controls]);

/** The integrands and the controls' formulas, unchecked, under the names that `Integrands` gives them. */
export function formulasOf(role: string, f: unknown, controls: unknown): [name: string, source: unknown][] {
  return [
    ...integrandsOf(role, f),
    ...listOf(controls).map((control, i): [string, unknown] => [
      `controls[${i}].f`,
      (control as Control | null)?.f,
    ]),
  ].slice(0, MOST_COLUMNS);
}

/** The columns, linked to blocks. */
export interface BoundIntegrands {
  readonly point: readonly Block[];
  /** `all.width` blocks. */
  readonly outputs: readonly Block[];
  /** Draws points and fills the outputs. */
  readonly step: Step;
  /** Computes a column again, with 0 for its formula where that has overflowed to no harm. */
  repair(column: number, count: number): void;
}

/**
 * The columns are the integrands; the controls, less their known means; then with importance weights, the weight,
 * and each integrand's weighted square. The first `joint.width` of them make the estimate, and the rest judge it.
 */
export class Integrands {
  readonly count: number;
  readonly columns: readonly Column[];
  readonly joint: MomentShape;
  readonly all: MomentShape;
  private readonly square: CompiledFormula | undefined;
  private readonly bounds: FormulaBounds[] = [];

  /** @param role what the caller names the integrand */
  constructor(
    private readonly caller: string,
    private readonly domain: Domain,
    role: string,
    f: unknown,
    controls: unknown,
    private readonly params: Params | undefined = undefined,
  ) {
    const formulas = integrandsOf(role, f);
    const listed = listOf(controls);
    if (formulas.length === 0 || formulas.length + listed.length > MOST_COLUMNS) {
      throw invalid(
        RangeError,
        caller,
        'the number of integrands and controls',
        `from 1 to ${MOST_COLUMNS}`,
        formulas.length + listed.length,
      );
    }
    this.count = formulas.length;
    const finish = domain.weighting === 'none' ? undefined : this.weigh('f * w');
    this.columns = [
      ...formulas.map(([name, source]) => ({ ...this.compile(name, source), finish })),
      ...listed.map((control, i) => this.readControl(`controls[${i}]`, control)),
    ];
    const hasWeights = domain.weighting === 'importance';
    const hasSquares = hasWeights && domain.mass !== undefined && !domain.isSelfNormalized;
    this.square = hasSquares ? this.weigh('min(f * w * f, 1e300)') : undefined;
    this.joint = { width: this.columns.length + (domain.isSelfNormalized ? 1 : 0), isJoint: true };
    this.all = {
      width: this.columns.length + (hasWeights ? 1 : 0) + (hasSquares ? this.count : 0),
      isJoint: false,
    };
  }

  get controlCount(): number {
    return this.columns.length - this.count;
  }

  get weightColumn(): number {
    return this.columns.length;
  }

  /** The column of an integrand's weighted square, if there is one. */
  squareColumn(integrand: number): number | undefined {
    return this.square && this.weightColumn + 1 + integrand;
  }

  /** What an integrand's text says of its values; nothing for a function. */
  boundsOf(i: number): FormulaBounds | undefined {
    const {
      formula: { parsed },
      supports,
    } = this.columns[i];
    if (!parsed) return undefined;
    const { domain } = this;
    this.bounds[i] ??= new FormulaBounds(
      parsed,
      () =>
        supports ??
        lawsOfCoordinates(domain)?.map(({ support }) => support) ??
        domain.names.map(() => REAL_LINE),
    );
    return this.bounds[i];
  }

  /** Whether an integrand that is a function answers true or false, as an event does. */
  givesBoolean(i: number, point: readonly number[]): boolean {
    return typeof (this.columns[i].source as (...values: number[]) => unknown)(...point) === 'boolean';
  }

  bind(workspace: Workspace, supply: Supply): BoundIntegrands {
    const { domain } = this;
    const point = workspace.columns(domain.names.length);
    const outputs = workspace.columns(this.all.width);
    const weights = outputs[this.weightColumn] ?? workspace.block();
    const draw = domain.open(workspace, supply, point, weights);
    const bound = this.columns.map(({ formula, finish }, i) => {
      const values = finish ? workspace.block() : outputs[i];
      const weighing = finish ? [finish.bind(workspace, [values, weights], outputs[i])] : [];
      if (this.square && i < this.count)
        weighing.push(
          this.square.bind(workspace, [values, weights], outputs[this.squareColumn(i) as number]),
        );
      return { values, evaluate: formula.bind(workspace, point, values), weighing };
    });
    const repairs: ((count: number) => unknown)[] = [];
    return {
      point,
      outputs,
      step: inSequence([draw, ...bound.flatMap(({ evaluate, weighing }) => [evaluate, ...weighing])]),
      repair: (i, count) => {
        if (!domain.measure || !bound[i]) return;
        const { values, weighing } = bound[i];
        repairs[i] ??= bindOverflowRepair(
          workspace,
          this.columns[i].formula,
          domain.measure(),
          point,
          values,
        );
        repairs[i](count);
        for (const step of weighing) step(count);
      },
    };
  }

  private contextOf(name: string): FormulaContext {
    return { caller: this.caller, name, variables: this.domain.names, params: this.params };
  }

  private compile(name: string, source: unknown): Omit<Column, 'finish'> {
    const own = this.domain.integrand?.(name, source);
    return { name, source, ...(own ?? { formula: compileFormula(source, this.contextOf(name)) }) };
  }

  /** Where a proposal's weight is 0, the integrand need not be defined. */
  private weigh(text: string, rest = '', params?: Params): CompiledFormula {
    const guarded = this.domain.weighting === 'importance' ? `(w == 0 ? 0 : ${text})` : text;
    return compileFormula(guarded + rest, {
      caller: this.caller,
      name: 'weight',
      variables: ['f', 'w'],
      params,
    });
  }

  private readControl(name: string, control: unknown): Column {
    const { caller, domain } = this;
    const isIntegral = caller === 'integrate';
    checkOptions(`${caller}: ${name}`, control, isIntegral ? ['f', 'mean', 'integral'] : ['f', 'mean']);
    const { f, mean, integral } = control as Control;
    const compiled = this.compile(`${name}.f`, f);
    const w = domain.weighting === 'none' ? '' : ' * w';
    if (integral !== undefined) {
      if (mean !== undefined)
        throw new TypeError(`${caller}: give ${name} a mean or an integral, but not both.`);
      const known = checkNumber(caller, `${name}.integral`, integral, FINITE) / (domain.factor || 1);
      return { ...compiled, known, finish: this.weigh(`f${w}`, ' - known', { known }) };
    }
    const known = checkNumber(caller, `${name}.mean`, mean, FINITE);
    if (isIntegral && domain.mass === undefined) {
      throw new RangeError(`${caller}: ${name} has no mean over infinite bounds. Give its integral instead.`);
    }
    // A map's weights are large where the integrand is small, so the known value must not be multiplied by them.
    if (domain.isAdaptive && domain.mass !== undefined && !domain.isSelfNormalized) {
      const whole = known * domain.mass;
      return { ...compiled, known: whole, finish: this.weigh('f * w', ' - known', { known: whole }) };
    }
    return { ...compiled, known, finish: this.weigh(`(f - known)${w}`, '', { known }) };
  }
}
