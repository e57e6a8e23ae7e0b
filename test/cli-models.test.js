import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gamma, model, simulate } from 'variates';
import { posterior } from 'variates/mcmc';
import { afterAll, describe, expect, it } from 'vitest';
import { EXITS_SAFELY } from '../scripts/node-flags.js';
import { barsOf, figure, sparkline } from '../src/cli/figures.js';

const COMMAND = resolve(JSON.parse(readFileSync('package.json', 'utf8')).bin.variates);
const folder = mkdtempSync(join(tmpdir(), 'variates-models-'));
afterAll(() => rmSync(folder, { recursive: true }));

const COSTS = '# Größen\r\nk ~ law\r\ncost ~ normal(k * unit_price, spread)\r\ntotal = sum(cost)';
const GROUPS = 'a[1:max(site)] ~ normal(0, 10 * sd(y)); s ~ exponential(1); y ~ normal(a[site], s)';
const FILES = {
  'costs.model': Buffer.from(`\ufeff${COSTS}`, 'utf16le'),
  'groups.model': GROUPS,
  'data.csv': Buffer.from(
    'Report\r\n\r\nsite;unit price;Sales (\x80);note;doubt\r\nS\xfcd;1,5;3,1;;1,200\r\n=Nord;2;4;n/a;1\r\nS\xfcd;1.000,25;2,9;x;1\r\n=Nord;4;4,4;x;1\r\n',
    'latin1',
  ),
};
for (const [name, content] of Object.entries(FILES)) writeFileSync(join(folder, name), content);
const contentOf = (name) => readFileSync(join(folder, name));

function run(line, input) {
  const words = line.match(/"[^"]*"|\S+/g).map((word) => word.replace(/^"|"$/g, ''));
  const options = { cwd: folder, input, encoding: 'utf8', maxBuffer: 1e8 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [EXITS_SAFELY, COMMAND, ...words], options);
  return { status, out: stdout, err: stderr };
}

const asJson = (result) => ({
  ...JSON.parse(JSON.stringify(result, (_, item) => (item instanceof Float64Array ? [...item] : item))),
  seconds: expect.any(Number),
  seed: 1,
});
const rowsOf = (csv) =>
  String(csv)
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));

describe('variates run', () => {
  const line = 'run costs.model --data data.csv --param spread=1/2 law=gamma(2) --outputs total,cost[2]';
  const params = { unit_price: [1.5, 2, 1000.25, 4], spread: 0.5, law: gamma({ shape: 2 }) };
  const costs = model(COSTS, { params, outputs: ['total', 'cost[2]'] });

  it("gives the library's result, again from its checkpoint", () => {
    const expected = asJson(simulate(costs, { n: 1e4, seed: 1, quantiles: [0.1, 0.995], level: 0.9 }));
    const whole = `${line} -n 1e4 --quantiles 0.1,99.5% --level 0.9 --json --checkpoint run.json`;
    expect(JSON.parse(run(`${whole} --seed 1`).out)).toEqual(expected);
    const { out, err } = run(whole);
    expect([JSON.parse(out), err]).toEqual([expected, expect.stringContaining('resuming')]);
  });

  it('saves the very runs that it summarised, over several chunks', () => {
    const { outputs } = JSON.parse(run(`${line} -n 150000 --json --save-draws runs.csv`).out);
    const [header, ...rows] = rowsOf(contentOf('runs.csv'));
    const totals = Float64Array.from(rows, ([total]) => total).sort();
    expect([header, totals.length]).toEqual([['total', 'cost[2]'], 150_000]);
    expect([totals[0], totals[7499], totals.at(-1)]).toEqual([
      outputs.total.min,
      outputs.total.quantiles[0].value,
      outputs.total.max,
    ]);
    expect(totals.reduce((sum, x) => sum + x) / 150_000).toBeCloseTo(outputs.total.mean.value, 7);
  });

  it('prints a table, for a model from standard input', () => {
    const { out, err } = run(
      'run - -n 1e5 --quantiles 0.9 --param p=1 --seed 1',
      'p = 2; die ~ integers(1, 6)',
    );
    expect(out).toMatch(
      /^output +mean +error +sd +90% +histogram\np +2 +0 +0 +2\ndie +3\.[45]\d+ +0\.0054 +1\.7\d+ +6 +1 +█{6} +6\n/,
    );
    expect(out).toMatch(/\ndie +90% +6 +\[6, 6\] +6 +0\n\n100,000 runs in/);
    expect(err).toContain('does not read --param p');
  });
});

describe('variates fit', () => {
  const line =
    'fit groups.model --data data.csv --observed y --column "y=Sales (€)" --seed 1 --chains 2 -n 50';
  const y = [3.1, 4, 2.9, 4.4];

  it("gives the library's result and draws, with the groups' numbers", () => {
    const fitted = model(GROUPS, { params: { site: [2, 1, 2, 1], y } });
    const expected = posterior(fitted, { observed: { y }, seed: 1, chains: 2, draws: 50 });
    const { out, err } = run(`${line} --json --save-draws draws.csv`);
    expect(JSON.parse(out)).toEqual({ ...asJson(expected), groups: { site: ['=Nord', 'Süd'] } });
    expect(err).toMatch(/warning: .*Raise --/);
    const [header, ...rows] = rowsOf(contentOf('draws.csv'));
    expect(header).toEqual(['.chain', '.iteration', 'a[1]', 'a[2]', 's']);
    expect(rows[50].slice(0, 2)).toEqual(['2', '1']);
    expect(rows.map((row) => Number(row[4]))).toEqual([...expected.draws.s]);
    expect(run(line).out).toMatch(
      /ESS +R-hat +histogram\na\[1\] .*█.*site is numbered: 1 = =Nord, 2 = Süd\n$/s,
    );
  });

  it('takes an observation on the command line', () => {
    const { out } = run(
      'fit - --observed heads=14 --seed 1 --json',
      'p ~ beta(1, 1); heads ~ binomial(20, p)',
    );
    const { mean, standardError } = JSON.parse(out).summary.p;
    expect(Math.abs(mean - 15 / 22)).toBeLessThan(4 * standardError);
  });
});

it.each([
  ['run missing.model', '', /cannot read missing.model: there is no such file/],
  [
    'run - --data data.csv',
    'a = 1\nb = price',
    /standard input, line 2: unknown name "price".*--param.*unit_price for "unit price"/,
  ],
  ['run - --data data.csv', 'a = note', /data.csv, row 4, column "note": the value is missing/],
  ['run - --data data.csv', 'a = doubt', /"1,200" is ambiguous.*--decimal comma/],
  ['run - --quantiles 95', 'a ~ normal()', /--quantiles must be a probability/],
  ['run - --data data.csv --save-draws ./data.csv', 'a ~ normal()', /would overwrite/],
  ['run - --save-draws no/folder.csv', 'a ~ normal()', /folder that exists/],
  ['fit groups.model --data data.csv --observed sales', '', /no column "sales". Did you mean "Sales"/],
  ['fit groups.model --observed y', '', /needs --data/],
])('exits with 2 and the cause for: %s, %j', (line, input, message) => {
  expect(run(line, input)).toEqual({ status: 2, out: '', err: expect.stringMatching(message) });
  expect(contentOf('data.csv')).toEqual(FILES['data.csv']);
});

it('rounds a figure to its error, and scales a histogram to its values', () => {
  expect([figure(1e6 + 0.01234, 0.002), figure(123_456.7, 900), figure(1.234e-9, 1), figure(7, 3)]).toEqual([
    '1000000.012',
    '123500',
    '1.23e-9',
    '7',
  ]);
  expect(sparkline(barsOf(Float64Array.of(2, 2, 4, 5, 5, 5, 5, Infinity)))).toEqual(['2', '▄ ▂█', '5']);
});
