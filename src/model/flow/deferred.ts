// Arrays that need no memory. One that a single later statement reads, once and from end to end, is computed there.
import type { Expression, Statement, Variable } from '../syntax/tree.js';
import { allExpressions, effectsOf, expressionsOf, mentionsIn, operandsOf } from '../syntax/walk.js';

/** The most parts of an expression that is left to its reader, with those left to it. The reader recurses through them. */
const LARGEST = 400;

/** These read an element of their argument more than once, or out of order. */
const REREADING = /^(rep|%\*%|var|sd|cov|cor|length|nrow|ncol|:)$/;

function inOrderMentions(expression: Expression): Variable[] {
  if (expression.kind === 'name') return [expression.variable];
  if (expression.kind === 'call' && REREADING.test(expression.name)) return [];
  if (expression.kind === 'index')
    return expression.indices.length === 1 ? operandsOf(expression).slice(1).flatMap(inOrderMentions) : [];
  return operandsOf(expression).flatMap(inOrderMentions);
}

function inOrderReads(statement: Statement): Variable[] {
  if (statement.kind === 'assign') return inOrderMentions(statement.value);
  return statement.kind === 'draw' && statement.law.kind === 'family'
    ? statement.law.args.flatMap(inOrderMentions)
    : [];
}

/**
 * The statements whose arrays may be left to their readers.
 * @param statements those outside all loops and branches
 * @param kept the variables that must have their values at the end
 */
export function deferrable(statements: readonly Statement[], kept: ReadonlySet<Variable>): Set<Statement> {
  const count = (counts: Map<Variable, number>, variables: Iterable<Variable>, each: number): void => {
    for (const variable of variables) counts.set(variable, (counts.get(variable) ?? 0) + each);
  };
  const [writers, reads, inOrder, lastWrite, sizes] = Array.from(
    { length: 5 },
    () => new Map<Variable, number>(),
  );
  for (const [k, statement] of statements.entries()) {
    const effects = effectsOf(statement);
    count(writers, effects.writes, 1);
    for (const variable of effects.writes) lastWrite.set(variable, k);
    if ('target' in statement) count(reads, mentionsIn(expressionsOf(statement)), 1);
    else count(reads, effects.reads, 2);
    count(inOrder, inOrderReads(statement), 1);
  }
  return new Set(
    statements.filter((statement, k) => {
      if (!('target' in statement)) return false;
      const { variable } = statement.target;
      const isAlone = writers.get(variable) === 1 && variable.given === undefined && !kept.has(variable);
      const isSteady = [...effectsOf(statement).reads].every((read) => (lastWrite.get(read) ?? -1) < k);
      let size = allExpressions(expressionsOf(statement)).length;
      for (const read of effectsOf(statement).reads) size += sizes.get(read) ?? 0;
      const isDeferred =
        isAlone && isSteady && reads.get(variable) === 1 && inOrder.get(variable) === 1 && size <= LARGEST;
      if (isDeferred) sizes.set(variable, size);
      return isDeferred;
    }),
  );
}
