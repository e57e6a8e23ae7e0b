/**
 * For the short programs that the tests and the manual run. Node can deadlock as it exits, if its optimiser is then
 * waiting for a garbage collection on another thread (https://github.com/nodejs/node/issues/54918).
 */
export const EXITS_SAFELY = '--no-concurrent-recompilation';
