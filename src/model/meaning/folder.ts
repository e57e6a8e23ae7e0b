// Works out, once each, the expressions that are the same in every run.
import type { Expression, Statement, Table, Variable } from '../syntax/tree.js';
import { effectsOf, operandsOf } from '../syntax/walk.js';
import { type Constants, Evaluator } from './evaluator.js';
import type { Fixed } from './fixed.js';
import type { Stepper } from './stepper.js';

export class Folder<U> implements Constants {
  /** For fixed statements and expressions, whose variables may still be changing; and for the others. */
  private readonly plain: Evaluator<number | U>;
  private readonly folding: Evaluator<number | U>;
  private readonly folded = new Map<Expression | Variable, number | Table | undefined>();

  constructor(
    private readonly machine: Stepper<U>,
    private readonly fixed: Fixed,
  ) {
    this.plain = new Evaluator(machine, { isFixed: (own) => this.isFixed(own), lookUp: () => undefined });
    this.folding = new Evaluator(machine, this);
  }

  /** For a statement outside all loops and branches, and all that is inside it. */
  evaluatorFor(statement: Statement): Evaluator<number | U> {
    if (!this.fixed.hasStatement(statement)) return this.folding;
    if ('target' in statement) return this.plain;
    // A call such as mean(x) is worked out once, and not in every turn, if the statement leaves its names alone.
    const { writes } = effectsOf(statement);
    const steady = new Map<Expression, boolean>();
    const isSteady = (part: Expression): boolean => {
      if (!steady.has(part))
        steady.set(
          part,
          part.kind === 'name' ? !writes.has(part.variable) : operandsOf(part).every(isSteady),
        );
      return steady.get(part) as boolean;
    };
    return new Evaluator(this.machine, {
      isFixed: (own) => this.isFixed(own),
      lookUp: (own) => (own.kind === 'call' && isSteady(own) ? this.lookUp(own) : undefined),
    });
  }

  isFixed(expression: Expression): boolean {
    return this.fixed.hasExpression(expression);
  }

  lookUp(expression: Expression): number | Table | undefined {
    if (!this.isFixed(expression) || (expression.kind === 'call' && expression.name === ':'))
      return undefined;
    if (expression.kind === 'name') return this.valueOfFixed(expression.variable);
    if (this.folded.has(expression)) return this.folded.get(expression);
    const { machine } = this;
    const { uncertainty } = machine;
    machine.uncertainty = 0;
    try {
      this.folded.set(expression, machine.settle(this.plain.value(expression)));
    } catch (error) {
      if (!(error instanceof RangeError || error instanceof SyntaxError)) throw error;
      // The error comes again in its turn, if a run gets there.
      this.folded.set(expression, undefined);
    }
    machine.uncertainty = uncertainty;
    return this.folded.get(expression);
  }

  /** NaN stands for what is not set. */
  valueOfFixed(variable: Variable): number | Table {
    const cells = this.machine.variables.get(variable);
    if (!cells) return (variable.given ?? NaN) as number | Table;
    if (!this.folded.has(variable)) {
      const values = new Float64Array(cells.count);
      let k = 0;
      cells.forEach((cell) => {
        values[k++] = typeof cell === 'number' ? cell : NaN;
      });
      this.folded.set(variable, cells.size ? { ...cells.size, values } : values[0]);
    }
    return this.folded.get(variable) as number | Table;
  }
}
