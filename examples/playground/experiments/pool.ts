import { createPool, type Pool } from 'variates/parallel';

let pool: Pool | undefined;

/** The pool of the page or the worker that calls, started on first use. */
export function sharedPool(): Pool {
  pool ??= createPool();
  return pool;
}
