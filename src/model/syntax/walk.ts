// What the parts of a model hold, read and write.
import type { Expression, Law, Statement, Variable } from './tree.js';

const isPresent = (expression: Expression | undefined): expression is Expression => expression !== undefined;

export function operandsOf(expression: Expression): readonly Expression[] {
  if (expression.kind === 'index') return [expression.base, ...expression.indices.filter(isPresent)];
  return 'args' in expression ? expression.args : [];
}

export function argumentsOf(law: Law): readonly Expression[] {
  // biome-ignore format: a table
  switch (law.kind) {
    case 'family': return law.args;
    case 'truncated': return [...argumentsOf(law.law), law.min, law.max];
    case 'mixture': return [...law.laws.flatMap(argumentsOf), law.weights];
    case 'categorical': return [law.weights, law.values].filter(isPresent);
    case 'joint': return [...law.laws.flatMap(argumentsOf), ...Object.values(law.args)];
    case 'given': return [];
  }
}

/** A statement's own expressions, without those of the statements inside it. */
export function expressionsOf(statement: Statement): readonly Expression[] {
  const indices = 'target' in statement ? (statement.target.indices?.filter(isPresent) ?? []) : [];
  // biome-ignore format: a table
  switch (statement.kind) {
    case 'assign': return [...indices, statement.value];
    case 'draw': return [...indices, ...argumentsOf(statement.law)];
    case 'for': return [statement.from, statement.to];
    case 'break': return [];
    default: return [statement.test];
  }
}

export function childrenOf(statement: Statement): readonly Statement[] {
  if (statement.kind === 'if') return [...statement.yes, ...statement.no];
  return 'body' in statement ? statement.body : [];
}

/** Some statements and all that are inside them, in the order of the text. */
export function allStatements(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) => [statement, ...allStatements(childrenOf(statement))]);
}

/** Some expressions and all their parts. */
export function allExpressions(roots: readonly Expression[]): Expression[] {
  const found = [...roots];
  for (let i = 0; i < found.length; i++) for (const operand of operandsOf(found[i])) found.push(operand);
  return found;
}

/** The variable of each mention of a name. */
export function mentionsIn(roots: readonly Expression[]): Variable[] {
  return allExpressions(roots).flatMap((part) => (part.kind === 'name' ? [part.variable] : []));
}

/** What a statement does, with all that is inside it. */
export interface Effects {
  readonly reads: ReadonlySet<Variable>;
  readonly writes: ReadonlySet<Variable>;
  readonly draws: boolean;
  /** Whether it sets some elements of an array. */
  readonly fills: boolean;
  /** Whether it can leave the loop around it. */
  readonly breaks: boolean;
}

const known = /* @__PURE__ */ new WeakMap<Statement, Effects>();

export function effectsOf(statement: Statement): Effects {
  let effects = known.get(statement);
  if (effects) return effects;
  const inner = childrenOf(statement).map(effectsOf);
  const own =
    'target' in statement ? [statement.target.variable] : statement.kind === 'for' ? [statement.counter] : [];
  effects = {
    reads: new Set([...mentionsIn(expressionsOf(statement)), ...inner.flatMap(({ reads }) => [...reads])]),
    writes: new Set([...own, ...inner.flatMap(({ writes }) => [...writes])]),
    draws: statement.kind === 'draw' || inner.some(({ draws }) => draws),
    fills:
      ('target' in statement && statement.target.indices !== undefined) || inner.some(({ fills }) => fills),
    breaks: statement.kind === 'break' || (statement.kind === 'if' && inner.some(({ breaks }) => breaks)),
  };
  known.set(statement, effects);
  return effects;
}

/** The draws, and the loops with draws, that are in no further loop. Each has its own random words. */
export function sitesIn(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) => {
    if (statement.kind === 'if') return sitesIn(childrenOf(statement));
    return effectsOf(statement).draws ? [statement] : [];
  });
}
