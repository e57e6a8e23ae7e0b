// The part of a model that some of its variables depend on.
import type { Statement, Variable } from '../../model/syntax/tree.js';
import { childrenOf, expressionsOf, mentionsIn } from '../../model/syntax/walk.js';

export function sliceFor(statements: readonly Statement[], wanted: Iterable<Variable>): Statement[] {
  const setters = new Map<Variable, Statement[]>();
  const parents = new Map<Statement, Statement>();
  const breaks = new Map<Statement, Statement[]>();
  const index = (list: readonly Statement[], parent?: Statement, loop?: Statement): void => {
    for (const statement of list) {
      if (parent) parents.set(statement, parent);
      if ('target' in statement)
        setters.set(statement.target.variable, [
          ...(setters.get(statement.target.variable) ?? []),
          statement,
        ]);
      if (statement.kind === 'break') breaks.get(loop as Statement)?.push(statement);
      if ('body' in statement) breaks.set(statement, []);
      index(childrenOf(statement), statement, 'body' in statement ? statement : loop);
    }
  };
  index(statements);

  const settersOf = (variables: Iterable<Variable>): Statement[] =>
    [...new Set(variables)].flatMap((variable) => setters.get(variable) ?? []);
  const needed = new Set(settersOf(wanted));
  for (const statement of needed) {
    const parent = parents.get(statement);
    if (parent) needed.add(parent);
    for (const other of [
      ...settersOf(mentionsIn(expressionsOf(statement))),
      ...(breaks.get(statement) ?? []),
    ])
      needed.add(other);
  }
  return rewritten(statements, (statement) => (needed.has(statement) ? [statement] : []));
}

/** Replaces each statement by those that `replace` gives, and then does the same inside them. */
export function rewritten(
  statements: readonly Statement[],
  replace: (statement: Statement) => Statement[],
): Statement[] {
  return statements.flatMap(replace).map((statement) => {
    if (statement.kind === 'if')
      return { ...statement, yes: rewritten(statement.yes, replace), no: rewritten(statement.no, replace) };
    return 'body' in statement ? { ...statement, body: rewritten(statement.body, replace) } : statement;
  });
}
