// What is the same in every run, judged from the text alone.
import { type Expression, Input, type Statement, type Variable } from '../syntax/tree.js';
import { effectsOf, operandsOf } from '../syntax/walk.js';

/**
 * A statement is fixed if it draws nothing and all its variables are fixed. A variable is fixed if only fixed
 * statements set it, and they are done before any other reads it. Fixed statements run once, as the model is built.
 */
export class Fixed {
  private readonly varying = new Set<Variable>();
  private readonly varyingStatements = new Set<Statement>();
  private readonly expressions = new Map<Expression, boolean>();

  /** @param statements those outside all loops and branches */
  constructor(statements: readonly Statement[]) {
    const users = new Map<Variable, number[]>();
    const lastWrite = new Map<Variable, number>();
    const queue: number[] = [];
    for (const [k, statement] of statements.entries()) {
      const { reads, writes, draws } = effectsOf(statement);
      for (const variable of writes) lastWrite.set(variable, k);
      for (const variable of new Set([...reads, ...writes])) {
        if (!users.has(variable)) users.set(variable, []);
        users.get(variable)?.push(k);
        if (variable.given instanceof Input) {
          this.varying.add(variable);
          queue.push(k);
        }
      }
      if (draws) queue.push(k);
    }
    for (const k of queue) {
      if (this.varyingStatements.has(statements[k])) continue;
      this.varyingStatements.add(statements[k]);
      const { reads, writes } = effectsOf(statements[k]);
      for (const variable of [...writes, ...[...reads].filter((read) => (lastWrite.get(read) ?? -1) > k)]) {
        if (this.varying.has(variable)) continue;
        this.varying.add(variable);
        for (const user of users.get(variable) ?? []) queue.push(user);
      }
    }
  }

  hasStatement(statement: Statement): boolean {
    return !this.varyingStatements.has(statement);
  }

  hasVariable(variable: Variable): boolean {
    return !this.varying.has(variable);
  }

  hasExpression(expression: Expression): boolean {
    if (expression.kind === 'name') return this.hasVariable(expression.variable);
    let isFixed = this.expressions.get(expression);
    if (isFixed === undefined) {
      isFixed = operandsOf(expression).every((operand) => this.hasExpression(operand));
      this.expressions.set(expression, isFixed);
    }
    return isFixed;
  }
}
