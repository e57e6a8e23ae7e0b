import type { Estimate } from 'variates';
import { fieldError } from './blame.js';
import { literal } from './code.js';
import { sharedPool } from './pool.js';

export interface Settings {
  readonly integrand: string;
  readonly bounds: Record<string, [number, number]>;
  readonly n: number;
  readonly seed: number;
}

export const METHODS = {
  plain: {},
  antithetic: { antithetic: true },
  latin: { method: 'latin' },
  stratified: { method: 'stratified' },
  sobol: { method: 'sobol' },
} as const;

export type MethodName = keyof typeof METHODS;
export const METHOD_NAMES = Object.keys(METHODS) as MethodName[];

/** Runs every method at once on a pool of workers, and reports each estimate as it improves. */
export async function converge(
  { integrand, bounds, n, seed }: Settings,
  signal: AbortSignal,
  report: (method: MethodName, estimate: Estimate, share: number) => void,
): Promise<void> {
  const failure = new AbortController();
  const options = { n, seed, trace: true, signal: AbortSignal.any([signal, failure.signal]) };
  const run = async (method: MethodName): Promise<void> => {
    const last = await sharedPool().integrate(integrand, bounds, {
      ...options,
      ...METHODS[method],
      onProgress: ({ estimate, done, total }) => estimate && report(method, estimate, done / total),
    });
    report(method, last, 1);
  };
  try {
    await Promise.all(METHOD_NAMES.map(run));
  } catch (error) {
    failure.abort();
    if (!signal.aborted) throw fieldError(error, { integrand: 'integrand', bounds: 'bounds', n: 'n' });
  }
}

export function integralCode({ integrand, bounds, n, seed }: Settings): string {
  return `import { createPool } from 'variates/parallel';

const integrand = ${literal(integrand)};
const bounds = ${literal(bounds)};
const methods = {
${METHOD_NAMES.map((name) => `  ${name}: ${literal(METHODS[name]).replace('{  }', '{}')},`).join('\n')}
};

const pool = createPool();
for (const [name, method] of Object.entries(methods)) {
  const options = { n: ${n}, seed: ${seed}, trace: true, ...method };
  const { value, standardError } = await pool.integrate(integrand, bounds, options);
  console.log({ [name]: value, [name + 'Error']: standardError });
}
await pool.close();`;
}
