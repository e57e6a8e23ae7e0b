// The outputs of a fit. Those that are not unknowns come from running the model forward, once for each posterior draw,
// with the unknowns and the data in place of their draws.
import { view } from '../engine/memory.js';
import { writeBlock } from '../engine/transfer.js';
import { withWorkspace } from '../engine/workspace.js';
import { Compiled } from '../model/compiled.js';
import { Survey } from '../model/meaning/survey.js';
import { Outputs } from '../model/outputs.js';
import {
  type Draw,
  type Expression,
  elementsIn,
  type Given,
  Input,
  type Size,
  type Statement,
  type Variable,
} from '../model/syntax/tree.js';
import type { Rng } from '../rng/rng.js';
import type { Problem } from './problem.js';
import { nameOf } from './trace/ledger.js';
import { CALLER } from './trace/observations.js';
import { rewritten, sliceFor } from './trace/slice.js';

/** The part of some given values that a draw's target covers. */
function partOf(variable: Variable, { target: { indices }, place }: Draw): Expression {
  const whole = { kind: 'name', variable, place } as const;
  return indices ? { kind: 'index', base: whole, indices, place } : whole;
}

const assigned = ({ target, place }: Draw, value: Expression): Statement => ({
  kind: 'assign',
  target,
  value,
  place,
});

const flatPlace = (size: Size | undefined, [i = 1, j = 1]: readonly number[]): number =>
  (i - 1) * (size?.columns ?? 1) + j - 1;

export class Predictions {
  /** The outputs that are not observed. */
  readonly names: readonly string[];
  /** The place of each unknown number, by its name. */
  private readonly unknown: ReadonlyMap<string, number>;
  private readonly sizes = new Map<Variable, Size | undefined>();
  private readonly forward: Compiled | undefined = undefined;

  constructor(private readonly problem: Problem) {
    const { parsed, observations, unknowns, model } = problem;
    const { maxIterations } = model.compiled;
    this.unknown = new Map(unknowns.map(({ variable, indices }, k) => [nameOf(variable.name, indices), k]));
    const data = new Map([...observations].map(([name, given]) => [name, { name, given }]));
    const withData = rewritten(parsed.statements, (statement) => {
      const source = statement.kind === 'draw' && data.get(statement.target.variable.name);
      return [source ? assigned(statement, partOf(source, statement)) : statement];
    });
    const survey = new Survey(withData, maxIterations);
    const isUsual = (variable: Variable, isDrawn: boolean): boolean =>
      !observations.has(variable.name) && (isDrawn || !survey.sizeOf(variable));
    const { list, variables } = new Outputs(CALLER, withData, parsed.names, survey, model.wanted, isUsual);
    const wanted = list.filter(({ port }) => !observations.has(variables[port].name));
    // An array with gaps is no output of the model, but its unknown elements are still what the fit is about.
    this.names = [
      ...new Set([...wanted.map(({ name }) => name), ...(model.wanted ? [] : this.unknown.keys())]),
    ];
    if (this.names.length === 0)
      throw new RangeError(
        `${CALLER}: all of the model's outputs are observed. Name some of its unknowns in outputs.`,
      );

    const computed = wanted.filter(({ name }) => !this.unknown.has(name));
    if (computed.length === 0) return;
    for (const { variable } of unknowns) this.sizes.set(variable, survey.sizeOf(variable));
    const statements = sliceFor(
      this.withUnknowns(withData),
      computed.map(({ port }) => variables[port]),
    );
    this.forward = new Compiled(
      CALLER,
      { ...parsed, statements: statements.length > 0 ? statements : withData },
      computed.map(({ name }) => name),
      maxIterations,
    );
  }

  /**
   * @param values the draws of each unknown
   * @param rng gives a word for each draw
   */
  compute(values: readonly Float64Array[], rng: Rng): Record<string, Float64Array> {
    const { forward, unknown } = this;
    const { length } = values[0];
    const computed = new Map(forward?.outputs.list.map(({ name }) => [name, new Float64Array(length)]));
    if (forward) {
      withWorkspace((workspace) => {
        const runs = forward.open(workspace, length);
        const inputs = this.problem.unknowns.map(({ variable, indices }) =>
          runs.input(variable.name, flatPlace(this.sizes.get(variable), indices)),
        );
        for (let done = 0; done < length; done += runs.width) {
          const count = Math.min(runs.width, length - done);
          for (const [k, input] of inputs.entries())
            if (input) writeBlock(input, values[k].subarray(done, done + count));
          runs.takeKeys(rng.source, count);
          // A NaN gets a warning in the result, where an error would lose the whole fit.
          runs.runUnchecked(count);
          for (const [j, out] of [...computed.values()].entries()) out.set(view(runs.column(j), count), done);
        }
      });
    }
    return Object.fromEntries(
      this.names.map((name) => [name, computed.get(name) ?? values[unknown.get(name) as number]]),
    );
  }

  /** Where only some of an array's elements are unknowns, the others are still drawn. */
  private withUnknowns(statements: readonly Statement[]): Statement[] {
    const given = (name: string, value: Given): Variable => ({ name, given: value });
    const inputs = new Map(
      [...this.sizes].map(([variable, size]) => [variable, given(variable.name, new Input(size))]),
    );
    const masks = new Map(
      [...this.sizes].map(([variable, size]) => [variable, new Float64Array(size ? elementsIn(size) : 1)]),
    );
    for (const { variable, indices } of this.problem.unknowns)
      (masks.get(variable) as Float64Array)[flatPlace(this.sizes.get(variable), indices)] = 1;
    return rewritten(statements, (statement) => {
      if (statement.kind !== 'draw' || !inputs.has(statement.target.variable)) return [statement];
      const { variable } = statement.target;
      const [input, values] = [
        partOf(inputs.get(variable) as Variable, statement),
        masks.get(variable) as Float64Array,
      ];
      if (!values.includes(0)) return [assigned(statement, input)];
      const mask = partOf(given(variable.name, { ...(this.sizes.get(variable) as Size), values }), statement);
      return [
        statement,
        assigned(statement, {
          kind: 'apply',
          op: 'ifelse',
          args: [mask, input, partOf(variable, statement)],
          place: statement.place,
        }),
      ];
    });
  }
}
