import { expect, vi } from 'vitest';

export const LONG = ['exp(-x^2) * sin(x)', { x: [0, 2] }, { n: 6e7, seed: 5 }];
export const ENDLESS = ['exp(-x^2)', { x: [0, 2] }, { n: 1e14, seed: 5 }];
export const SHORT = ['x^2', { x: [0, 3] }, { n: 1e6, seed: 1 }];

export const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 20 });
export const untimed = (estimate) => ({ ...estimate, seconds: expect.any(Number) });
export const adding = ([f, bounds, options], more) => [f, bounds, { ...options, ...more }];

/** Starts an integral, and resolves once part of it is done. */
export function underWay(cluster, args, more) {
  return new Promise((resolve, reject) => {
    const result = cluster.integrate(...adding(args, { ...more, onProgress: () => resolve({ result }) }));
    result.catch(reject);
  });
}
