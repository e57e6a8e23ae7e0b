import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { EXITS_SAFELY } from '../scripts/node-flags.js';

// The lengths leave each remainder of a compiled loop's turn, and the last takes more than a block.
const SCRIPT = `
  import { model } from 'variates';
  import { posterior } from 'variates/mcmc';
  const programs = { allow: 0, refuse: 0 };
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(Instance, [module, imports]) {
      if (imports?.engine?.interpret && ++programs[process.argv[1]] && process.argv[1] === 'refuse') throw new Error('forbidden');
      return new Instance(module, imports);
    },
  });
  const text = 'a ~ normal(); u[1:3] ~ normal(); s ~ exponential(1); y ~ studentT(5, location = a * x + u[g], scale = s)';
  const draws = [8, 9, 10, 11, 515].map((length) => {
    const [x, g, y] = [7, 3, 5].map((period) => Array.from({ length }, (_, i) => 1 + (i % period)));
    return [...posterior(model(text, { params: { x, g } }), { observed: { y }, chains: 1, warmup: 40, draws: 10, seed: 1 }).draws.a];
  });
  console.log(JSON.stringify({ programs, draws }));`;

const run = (mode) =>
  JSON.parse(
    execFileSync(process.execPath, [EXITS_SAFELY, '--input-type=module', '-e', SCRIPT, mode], {
      encoding: 'utf8',
    }),
  );

it('gives the same draws where the host refuses to compile', () => {
  const [compiled, interpreted] = [run('allow'), run('refuse')];
  expect(compiled.programs.allow).toBeGreaterThan(0);
  expect(interpreted.programs.refuse).toBe(1);
  expect(new Set(compiled.draws.flat()).size).toBeGreaterThan(25);
  expect(interpreted.draws).toEqual(compiled.draws);
});
