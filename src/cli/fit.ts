// `variates fit`.
import type { Posterior } from '../mcmc/result.js';
import { csvLine } from '../tables/index.js';
import { barsOf, errorFigure, figure, percent, sparkline } from './figures.js';
import { openPool, runJob } from './job.js';
import { type ModelFlags, withModelFile } from './model-file.js';
import { grouped, table } from './output.js';
import { readCount, readNumber } from './values.js';

export interface FitFlags extends ModelFlags {
  readonly chains?: string;
  readonly warmup?: string;
  readonly draws?: string;
  readonly targetAcceptance?: string;
  readonly maxTreeDepth?: string;
}

const lengthOf = ({ draws, chains }: Posterior): number =>
  (Object.values(draws)[0]?.length ?? 0) / chains.length;

function describe(fit: Posterior): string {
  const { summary, draws, chains, divergences, seconds } = fit;
  const entries = Object.entries(summary);
  const rows = entries.map(([name, { mean, standardError, sd, quantiles, ess, essTail, rHat }]) => [
    name,
    figure(mean, standardError),
    errorFigure(standardError),
    figure(sd, standardError),
    ...quantiles.map(({ value }) => figure(value, standardError)),
    figure(Math.floor(Math.min(ess, essTail || Infinity))),
    Number.isNaN(rHat) ? '-' : rHat.toFixed(3),
    ...(sd === 0 ? ['', '', ''] : sparkline(barsOf(draws[name]))),
  ]);
  const probabilities = entries[0]?.[1].quantiles.map(({ p }) => percent(p)) ?? [];
  const header = ['output', 'mean', 'error', 'sd', ...probabilities, 'ESS', 'R-hat', '', 'histogram', ''];
  const size = `${chains.length} chain${chains.length > 1 ? 's' : ''} of ${grouped(lengthOf(fit))} draws`;
  const body = table([header, ...rows], (j) => j > 0 && j < header.length - 2);
  return `${body}\n${size} in ${seconds.toFixed(2)} s, ${grouped(divergences)} divergent\n`;
}

/** The first two columns are named as in R's package posterior, and as no name in a model can be. */
function* csvOf(fit: Posterior): Generator<string> {
  const [columns, length] = [Object.values(fit.draws), lengthOf(fit)];
  yield csvLine(['.chain', '.iteration', ...Object.keys(fit.draws)]);
  for (let i = 0; i < length * fit.chains.length; i++)
    yield `${Math.floor(i / length) + 1},${(i % length) + 1},${columns.map((column) => column[i])}\n`;
}

export function fitCommand(path: string, flags: FitFlags): Promise<void> {
  return withModelFile(path, flags, async ({ model, observed, quantiles }) => {
    const read = (flag: string, text?: string, reader = readCount): number | undefined =>
      text === undefined ? text : reader(flag, text);
    const options = {
      observed,
      quantiles,
      chains: read('--chains', flags.chains),
      warmup: read('--warmup', flags.warmup),
      draws: read('--draws', flags.draws),
      targetAcceptance: read('--target-acceptance', flags.targetAcceptance, readNumber),
      maxTreeDepth: read('--max-tree-depth', flags.maxTreeDepth),
    };
    const done = await runJob(flags, {
      unit: 'iterations',
      canResume: false,
      open: openPool,
      start: (pool, shared) => pool.posterior(model, { ...options, ...shared }),
    });
    return done && { ...done, table: () => describe(done.result), csv: () => csvOf(done.result) };
  });
}
