// A model's text, taken through every pass.
import type { Workspace } from '../engine/workspace.js';
import type { Source } from '../formula/errors.js';
import { invalid } from '../validation/arguments.js';
import type { Mode } from './flow/draws.js';
import { lower } from './flow/lower.js';
import { LONGEST_TEXT } from './limits.js';
import { Survey } from './meaning/survey.js';
import { Outputs } from './outputs.js';
import { Params } from './params.js';
import type { Plan } from './run/plan.js';
import { planOf } from './run/planner.js';
import { Runs } from './run/runs.js';
import { parseFormula, parseModel } from './syntax/parse.js';
import { Scope } from './syntax/scope.js';
import type { Statement, Variable } from './syntax/tree.js';

import { allStatements } from './syntax/walk.js';
import { workloadOf } from './workload.js';

/** What a loop of random length is taken to cost, in turns. */
const RAGGED_TURNS = 256;

/** Statements, with what each name means after them. */
export interface Parsed {
  readonly statements: readonly Statement[];
  readonly names: ReadonlyMap<string, Variable>;
  readonly params: Params;
}

function checkLength({ caller, name, text }: Source): void {
  if (text.length > LONGEST_TEXT)
    throw invalid(
      RangeError,
      caller,
      `the length of ${name}`,
      `at most ${LONGEST_TEXT} characters`,
      text.length,
    );
}

export function readModel(source: Source, given: unknown): Parsed {
  checkLength(source);
  const params = new Params(source.caller, given);
  const scope = new Scope(params);
  return { statements: parseModel(source, scope), names: scope.current, params };
}

/**
 * Adds formulas, in the language of models, after some statements. Each is assigned to its source's name, and may use
 * the earlier names and further params. What one binds is its own.
 */
export function withFormulas(
  earlier: Parsed | undefined,
  formulas: readonly Source[],
  given: unknown,
): Parsed {
  const params = new Params(formulas[0].caller, given, earlier?.params);
  const statements = [...(earlier?.statements ?? [])];
  const names = new Map(earlier?.names);
  for (const source of formulas) {
    checkLength(source);
    const scope = new Scope(params, earlier?.names);
    statements.push(...parseFormula(source, scope, source.name));
    names.set(source.name, scope.current.get(source.name) as Variable);
  }
  return { statements, names, params };
}

export class Compiled {
  readonly survey: Survey;
  readonly outputs: Outputs;
  private readonly plans = new Map<Mode, Plan>();
  private knownCost: number | undefined;

  constructor(
    caller: string,
    readonly parsed: Parsed,
    wanted: unknown,
    readonly maxIterations: number,
  ) {
    this.survey = new Survey(parsed.statements, maxIterations);
    this.outputs = new Outputs(caller, parsed.statements, parsed.names, this.survey, wanted);
    this.plan('words');
  }

  /** About how many numbers a run computes, with a guess for loops of random length. Seeded summaries depend on it. */
  get cost(): number {
    const { survey } = this;
    const isRagged = (statement: Statement): boolean =>
      !survey.fixed.hasStatement(statement) &&
      (statement.kind === 'while' ||
        (statement.kind === 'for' &&
          [statement.from, statement.to].some((end) => typeof survey.constants.lookUp(end) !== 'number')));
    this.knownCost ??=
      workloadOf(this) * ([...allStatements(this.parsed.statements)].some(isRagged) ? RAGGED_TURNS : 1);
    return this.knownCost;
  }

  /** Whether the text shows that an output is the same in every run. */
  isConstant(output: number): boolean {
    const { port, element } = this.outputs.list[output];
    return this.survey.isConstant(this.outputs.variables[port], element);
  }

  plan(mode: Mode): Plan {
    const { survey, maxIterations, outputs, plans } = this;
    if (!plans.has(mode))
      plans.set(
        mode,
        planOf(lower(this.parsed.statements, { survey, maxIterations, mode, outputs: outputs.variables })),
      );
    return plans.get(mode) as Plan;
  }

  /** @param wanted the most runs that the caller has use for at a time */
  open(workspace: Workspace, wanted: number, mode: Mode = 'words'): Runs {
    return new Runs(this.plan(mode), this.outputs.list, workspace, wanted);
  }
}
