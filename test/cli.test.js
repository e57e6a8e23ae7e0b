import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import * as variates from 'variates';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { EXITS_SAFELY } from '../scripts/node-flags.js';
import { POSITIONAL, readDistribution } from '../src/cli/distribution-text.js';
import { freeAddress, kill, REDIS, startRedis } from './support/cluster/redis.js';
import { describeWith } from './support/programs.js';

const { createRng, gamma, normal } = variates;
const COMMAND = JSON.parse(readFileSync('package.json', 'utf8')).bin.variates;
const folder = mkdtempSync(join(tmpdir(), 'variates-cli-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Words split at spaces, but for those in double quotes. */
const words = (line) => line.match(/"[^"]*"|\S+/g).map((word) => word.replace(/^"|"$/g, ''));

function run(line) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [EXITS_SAFELY, COMMAND, ...words(line)], {
    maxBuffer: 1e8,
  });
  return { status, bytes: stdout, out: String(stdout), err: String(stderr) };
}

const json = (line) => JSON.parse(run(`${line} --json`).out);

describe('estimates', () => {
  it.each([
    [
      'integrate "-x^2 * exp(-x^2)" --over x=-Inf:Inf -n 1_000_000',
      () => variates.integrate('-x^2 * exp(-x^2)', { x: [-Infinity, Infinity] }, { n: 1e6, seed: -5 }),
    ],
    [
      'integrate "dnorm(x, 0.3, 0.001)" --over x=0:1 --method vegas -n 1e5',
      () => variates.integrate('dnorm(x, 0.3, 0.001)', { x: [0, 1] }, { method: 'vegas', n: 1e5, seed: -5 }),
    ],
    [
      'integrate --over x=0:k --over y=0:1 "-exp(x + y)" --param k=1/2 --method sobol --antithetic --control y=0.5 --relative-tolerance 1e-9 -n 2^18 --level 0.9 --threads 1',
      () =>
        variates.integrate(
          '-exp(x + y)',
          { x: [0, 0.5], y: [0, 1] },
          {
            n: 2 ** 18,
            seed: -5,
            method: 'sobol',
            antithetic: true,
            controls: { f: 'y', mean: 0.5 },
            tolerance: { relative: 1e-9 },
            level: 0.9,
          },
        ),
    ],
    [
      'expect "x < 3" --var "x=exponential(rate=1/3)"',
      () => variates.expectation('x < 3', { x: variates.exponential({ rate: 1 / 3 }) }, { seed: -5 }),
    ],
    [
      'expect "z > 6" --var z=normal --proposal "z=normal(6)"',
      () =>
        variates.expectation('z > 6', { z: normal() }, { seed: -5, proposal: { z: normal({ mean: 6 }) } }),
    ],
    [
      'expect x^2 --var "x=cauchy()" --log-density -x^4',
      () => variates.expectation('x^2', { x: variates.cauchy() }, { seed: -5, logDensity: '-x^4' }),
    ],
  ])('%s equals the library', (line, direct) => {
    expect(json(`${line} --seed -5`)).toEqual({ ...direct(), seconds: expect.any(Number), seed: -5 });
  });

  it.each([
    'integrate x*y^2+k*c --over x=0:1,y=0:max(1,2) --param k=1,c=k/2 -n=1000',
    'integrate --over x=0:1 y=0:2 x*y^2+k*c --param k=1 c=k/2 --n 1000',
    'integrate x*y^2+k*c --over "x = 0:1 y = 0:2" --param=k=1, c=0.5 --n=1e3',
  ])('takes several assignments after one flag: %s', (line) => {
    const options = { n: 1000, seed: 1, params: { k: 1, c: 0.5 } };
    const { value } = variates.integrate('x*y^2+k*c', { x: [0, 1], y: [0, 2] }, options);
    expect(json(`${line} --seed 1`).value).toBe(value);
  });

  it('tells the names of one law from the next assignment', () => {
    const variables = { z: normal(), 'x,y': variates.dirichlet({ alpha: [1, 2] }) };
    expect(json('expect x*z --var z=normal,x,y=dirichlet([1,2]) -n 1000 --seed 1').value).toBe(
      variates.expectation('x*z', variables, { n: 1000, seed: 1 }).value,
    );
  });

  it('says that a seed such as 1e3 is text, and keeps its values', () => {
    expect(run('sample normal -n 1 --seed 1e3')).toMatchObject({
      out: `${createRng('1e3').sample(normal(), 1)}\n`,
      err: expect.stringContaining('"1e3" is taken as text'),
    });
  });

  it('prints a seed that repeats the run, and keeps all but the result off standard output', () => {
    const line = 'expect "x > 9" x --var "x=normal()" -n 1000';
    const { status, out, err } = run(line);
    const timeless = (report) => report.replace(/ in .* s/g, '');
    expect([status, err]).toEqual([0, expect.stringMatching(/^seed \d+\nwarning: .*never fired.*\n$/)]);
    expect(out).toMatch(/^x > 9\nvalue +0\n.*\nx\nvalue .*95% interval +\[/s);
    expect(timeless(run(`${line} --seed ${err.match(/\d+/)}`).out)).toBe(timeless(out));
  });

  it('goes on after Ctrl-C to the same bits, and leaves other files alone', async () => {
    const path = join(folder, 'run.json');
    const line = `integrate "exp(x^2)" --over x=0:1 -n 3e8 --checkpoint "${path}"`;
    const child = spawn(process.execPath, [COMMAND, ...words(line)]);
    const outputs = Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
    while (!existsSync(path) && child.exitCode === null) await sleep(10);
    child.kill('SIGINT');
    expect(await outputs).toEqual(['', expect.stringContaining('Run the same command'), [130, null]]);
    const saved = readFileSync(path, 'utf8');
    expect(run(`${line} --seed 1`)).toMatchObject({ status: 2, err: expect.stringContaining('another job') });
    expect(readFileSync(path, 'utf8')).toBe(saved);

    writeFileSync(path, Buffer.from(`\ufeff${saved}`, 'utf16le'));
    const { value, seed } = json(line);
    expect(String(seed)).toBe(JSON.parse(saved).seed);
    expect(value).toBe(variates.integrate('exp(x^2)', { x: [0, 1] }, { n: 3e8, seed }).value);
    expect(readdirSync(folder)).toEqual(['run.json']);

    writeFileSync(path, 'my notes');
    expect([run(line).status, readFileSync(path, 'utf8')]).toEqual([2, 'my notes']);
  });
});

describe('sample and bytes', () => {
  const line = 'sample "gamma(shape=2)" -n 20000 --seed 1';
  const expected = createRng(1).sample(gamma({ shape: 2 }), 20_000);
  const doubles = (bytes) => new Float64Array(new Uint8Array(bytes).buffer);

  it("writes the library's values in each format", () => {
    expect(run(line).out).toBe(`${expected.join('\n')}\n`);
    expect(json(line)).toEqual({ seed: 1, values: [...expected] });
    expect(doubles(run(`${line} --format raw`).bytes)).toEqual(expected);
    const { bytes } = run(`${line} --format npy`);
    // What numpy.save writes for this shape.
    const header =
      "\x93NUMPY\x01\x00v\x00{'descr': '<f8', 'fortran_order': False, 'shape': (20000,), }".padEnd(127);
    expect(bytes.toString('latin1', 0, 128)).toBe(`${header}\n`);
    expect(doubles(bytes.subarray(128))).toEqual(expected);
  });

  it('writes rows, densities and summaries', () => {
    const [a, b, c, d] = createRng(1).sample(variates.dirichlet({ alpha: [1, 2] }), 2);
    expect(run('sample "dirichlet(c(1, 2))" -n 2 --seed 1 --format csv').out).toBe(
      `x1,x2\n${a},${b}\n${c},${d}\n`,
    );
    const law = variates.fromDensity({ density: '-x', support: [-1, 0] });
    expect(json('sample --density -x --support -1:0 -n 3 --seed 1').values).toEqual([
      ...createRng(1).sample(law, 3),
    ]);
    expect(json(`${line} --summary`)).toMatchObject({ n: 20_000, max: Math.max(...expected) });
    expect(run('sample "integers(1, 3)" -n 3000 --summary --seed 1').out).toMatch(
      /median +2\n.*\nbin centre +count\n1 +[\d,]+ +█+\n2 .*\n3 [^\n]*\n$/s,
    );
  });

  it('writes raw words', () => {
    const words = createRng({ seed: 1, algorithm: 'pcg64' }).stream(2).words(10_001);
    expect(run('bytes -n 80003 --seed 1 --algorithm pcg64 --stream 2').bytes).toEqual(
      Buffer.from(words.buffer, 0, 80_003),
    );
  });

  it.each(['bytes --seed 1', 'sample normal -n 1e15 --seed 1'])(
    'ends quietly when the pipe of %s closes',
    async (endless) => {
      const child = spawn(process.execPath, [COMMAND, ...words(endless)]);
      await once(child.stdout, 'data');
      child.stdout.destroy();
      expect(await Promise.all([text(child.stderr), once(child, 'exit')])).toEqual(['', [0, null]]);
    },
  );
});

describeWith(REDIS, 'variates worker', (program) => {
  it('serves an estimate on a cluster, and stops when asked', async () => {
    const address = await freeAddress();
    const server = await startRedis(program, address);
    const url = `redis://${address.host}:${address.port}`;
    const worker = spawn(process.execPath, [COMMAND, ...words(`worker --redis ${url} --threads 1 --json`)]);
    onTestFinished(() => Promise.all([worker, server].map(kill)));
    expect(String(await once(worker.stdout, 'data'))).toBe('{"ready":true}\n');
    const line = 'integrate x^2 --over x=0:1 --seed 1';
    expect(json(`${line} --cluster ${url}`).value).toBe(json(line).value);
    worker.kill('SIGTERM');
    expect(await once(worker, 'exit')).toEqual([0, null]);
  });
});

it('benchmarks every generator', () => {
  const { generators, samplers } = json('bench --time 5');
  expect(generators.map(({ name }) => name)).toEqual(['xoshiro256++', 'pcg64', 'sfc64', 'philox', 'mt19937']);
  expect(samplers.filter(({ nanoseconds }) => nanoseconds > 0)).toHaveLength(11);
});

it.each(['run', 'fit', 'integrate', 'expect', 'sample', 'bytes', 'bench', 'worker'])(
  'has help with examples for %s',
  (name) => {
    expect(run(`${name} --help`)).toMatchObject({
      status: 0,
      out: expect.stringContaining(`Examples:\n  variates ${name}`),
    });
  },
);

it.each([
  ['integrat x', /Did you mean integrate/],
  ['integrate x', /--over/],
  ['integrate 2x --over x=0:1', /2x\n +\^/],
  ['integrate x --over x=0,1', /colon/],
  ['integrate x --over x=0:1 -n 1.5', /-n must be a whole number/],
  ['integrate x --over x=0:1 --threads 0', /threads/],
  ['integrate x --over x=0:1 --checkpoint /no/such/folder/run.json', /folder/],
  ['expect "log(x)" --var x=normal', /NaN at x = -/],
  ['expect x --var "x=normal(sigma=2)"', /"sigma"/],
  ['sample "gama(2)"', /Did you mean "gamma"/],
  ['sample --density x', /negative/],
  ['sample', /give either/],
])('exits with 2 and a short message for: %s', (line, message) => {
  const { status, out, err } = run(line);
  expect([status, out, err]).toEqual([2, '', expect.stringMatching(message)]);
  expect(err).not.toMatch(/\n +at |node:/);
});

describe('the reader of distributions', () => {
  it('takes names, positions, lists, nesting and formulas', () => {
    const expected = variates.mixture({
      components: [
        normal({ mean: 1, sd: 2, method: 'inversion' }),
        variates.truncated(gamma({ shape: 2, rate: 0.5 }), { max: 3 }),
      ],
      weights: [1, 3],
    });
    const read = readDistribution(
      'test',
      "mixture([normal({ mean: 1, sd: k, method: 'inversion' }), truncated(gamma(2, 1/k), max = min(3, 4))], c(1, 3))",
      { k: 2 },
    );
    expect(createRng(1).sample(read, 99)).toEqual(createRng(1).sample(expected, 99));
  });

  it('gives a sampler or a clear error for any text', () => {
    const pieces = fc.constantFrom(
      ...Object.keys(POSITIONAL),
      ...'()()[],,=1120-.e^:"{',
      'Inf',
      '1e300',
      'sd',
      'c',
      '__proto__',
      ' ',
    );
    const inside = fc.array(pieces, { maxLength: 8 }).map((parts) => parts.join(''));
    const call = fc
      .tuple(fc.constantFrom(...Object.keys(POSITIONAL)), inside)
      .map(([name, rest]) => `${name}(${rest})`);
    const property = fc.property(fc.oneof(call, inside, fc.string()), (input) => {
      let outcome;
      try {
        outcome = createRng(1).sample(readDistribution('test', input), 3).some(Number.isNaN)
          ? 'NaN'
          : 'drawn';
      } catch (error) {
        outcome = `${error.name} ${error.message}`;
      }
      expect(outcome).toMatch(/^(drawn$|(Type|Range|Syntax)Error \w+(:| must| gives) )/);
    });
    fc.assert(property, { seed: 1, numRuns: 20_000 });
  });
});
