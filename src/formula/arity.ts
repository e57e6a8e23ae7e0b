import type { FormulaContext } from './read.js';

type Callback = (...values: number[]) => unknown;

/** Whether a result is NaN, or is a state that holds one. */
function hasNaN(result: unknown): boolean {
  return typeof result === 'object' && result
    ? Object.values(result).some(Number.isNaN)
    : Number.isNaN(result);
}

/** Whether the NaN that `f` gave at `values` goes once its further arguments are numbers too. */
function needsMore(f: Callback, values: number[]): boolean {
  try {
    return !hasNaN(f(...Array.from({ length: f.length }, (_, i) => values[i] ?? 0.5)));
  } catch {
    return false;
  }
}

/**
 * A function may declare arguments that it does not need, so having more than there are variables is no error in
 * itself. This gives such a function in a form that explains the NaN of a missing argument, and any other as it is.
 */
export function guardArity(f: Callback, { caller, name, variables }: FormulaContext): Callback {
  if (f.length <= variables.length) return f;
  return (...values) => {
    const result = f(...values);
    if (!hasNaN(result) || !needsMore(f, values)) return result;
    throw new RangeError(
      `${caller}: ${name} gives NaN because it takes ${f.length} arguments and is given ${variables.length}, ` +
        `(${variables.join(', ')}). Each argument must be a variable; a constant can come from the enclosing scope.`,
    );
  };
}
