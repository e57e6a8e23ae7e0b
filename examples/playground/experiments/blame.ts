import { inPageTerms } from './advice.js';

/** An error that belongs beside a field. */
export class FieldError extends Error {
  constructor(
    readonly key: string,
    message: string,
  ) {
    super(message);
  }
}

/** The library's errors name the argument at fault. Gives the error to the field named first, or to the first field. */
export function fieldError(error: unknown, keys: Readonly<Record<string, string>>): FieldError {
  const message = (error as Error).message.replace(/^\w+: (in \w+: )?/, '');
  const named =
    error instanceof SyntaxError ? (error.message.match(/in (\w+)/)?.slice(1) ?? []) : message.split(/\W+/);
  const name = named.find((word) => Object.hasOwn(keys, word)) ?? Object.keys(keys)[0];
  return new FieldError(keys[name], inPageTerms(message));
}

/** @param keys the field for each argument of the library that `work` passes on */
export function blame<Result>(keys: Readonly<Record<string, string>>, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw fieldError(error, keys);
  }
}
