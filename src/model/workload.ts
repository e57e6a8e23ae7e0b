// About how many numbers one run computes. It sizes the chunks of an estimate, so seeded results depend on it.
import type { Compiled } from './compiled.js';
import { type Expression, elementsIn, type Statement, type Variable } from './syntax/tree.js';
import { childrenOf, expressionsOf, operandsOf } from './syntax/walk.js';

/** The most that any statement handles: its longest array, times the turns of the loops of fixed length around it. */
export function workloadOf({ parsed, survey }: Compiled): number {
  const lengthOf = (variable: Variable): number => {
    const size = survey.sizeOf(variable) ?? (typeof variable.given === 'object' ? variable.given : undefined);
    return size && 'length' in size ? elementsIn(size) : 1;
  };
  const turns = (from: Expression, to: Expression): number => {
    const [first, last] = [from, to].map((end) => survey.constants.lookUp(end));
    return typeof first === 'number' && typeof last === 'number' ? last - first + 1 : 1;
  };
  const most = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b || 1), 1);
  const ofExpression = (expression: Expression | undefined): number => {
    if (!expression) return 1;
    if (expression.kind === 'call' && expression.name === ':')
      return turns(expression.args[0], expression.args[1]);
    if (expression.kind === 'name') return lengthOf(expression.variable);
    if (typeof survey.constants.lookUp(expression) === 'number') return 1;
    return most(
      (expression.kind === 'index' ? expression.indices : operandsOf(expression)).map(ofExpression),
    );
  };
  const ofStatement = (statement: Statement): number => {
    const inner = most(childrenOf(statement).map(ofStatement));
    if (statement.kind === 'for') return turns(statement.from, statement.to) * inner;
    return most([inner, ...expressionsOf(statement).map(ofExpression)]);
  };
  return most(parsed.statements.filter((own) => !survey.fixed.hasStatement(own)).map(ofStatement));
}
