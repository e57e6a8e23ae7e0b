// `variates run`.
import type { Model } from '../model/model.js';
import { takeKey } from '../montecarlo/options.js';
import { OutputJob } from '../montecarlo/outputs/job.js';
import { readOutputSettings, type SimulateModelOptions } from '../montecarlo/outputs/options.js';
import type { OutputSummary, QuantileEstimate } from '../montecarlo/outputs/report.js';
import type { Simulation } from '../montecarlo/outputs/run.js';
import { createRng, type Rng } from '../rng/rng.js';
import { csvLine } from '../tables/index.js';
import { errorFigure, figure, percent, sparkline } from './figures.js';
import { openEstimators, runJob } from './job.js';
import { type ModelFlags, withModelFile } from './model-file.js';
import { grouped, table } from './output.js';
import { readCount, readNumber } from './values.js';

export interface RunFlags extends ModelFlags {
  readonly count?: string;
  readonly level?: string;
}

const WRITE_CHARACTERS = 1 << 16;

/** About a standard error. */
const errorOf = ({ interval: [low, high] }: QuantileEstimate): number => (high - low) / 4;

function histogramOf({ histogram: { breaks, counts }, min, max }: OutputSummary): string[] {
  if (min === max) return ['', '', ''];
  const [from, width] = [breaks[0], breaks[1] - breaks[0]];
  const isWhole = width >= 1 && Number.isInteger(from + 0.5);
  return sparkline({ counts, from, width, isWhole });
}

function overview(outputs: readonly [string, OutputSummary][]): string {
  const probabilities = outputs[0][1].quantiles.map(({ p }) => percent(p));
  const rows = outputs.map(([name, output]) => [
    name,
    figure(output.mean.value, output.mean.standardError),
    errorFigure(output.mean.standardError),
    figure(output.sd, output.mean.standardError),
    ...output.quantiles.map((quantile) => figure(quantile.value, errorOf(quantile))),
    ...histogramOf(output),
  ]);
  const header = ['output', 'mean', 'error', 'sd', ...probabilities, '', 'histogram', ''];
  return table([header, ...rows], (j) => j > 0 && j < header.length - 2);
}

function tails(outputs: readonly [string, OutputSummary][], level: number): string {
  const rows = outputs.flatMap(([name, { quantiles }]) =>
    quantiles.map((quantile) => [
      name,
      percent(quantile.p),
      figure(quantile.value, errorOf(quantile)),
      `[${quantile.interval.map((end) => figure(end, errorOf(quantile))).join(', ')}]`,
      figure(quantile.tailMean.value, quantile.tailMean.standardError),
      errorFigure(quantile.tailMean.standardError),
    ]),
  );
  const header = ['output', 'quantile', 'value', `${percent(level)} interval`, 'tail mean', 'error'];
  return table([header, ...rows], (j) => j > 0);
}

function describe({ outputs, n, seconds }: Simulation, { quantiles, level }: SimulateModelOptions): string {
  const entries = Object.entries(outputs);
  const details = quantiles?.length || level ? `${tails(entries, level ?? 0.95)}\n` : '';
  return `${overview(entries)}\n${details}${grouped(n)} runs in ${seconds.toFixed(2)} s\n`;
}

/** The very runs that were summarised, made again chunk by chunk. */
function* csvOf(model: Model, options: SimulateModelOptions, { seed, algorithm }: Rng): Generator<string> {
  const width = model.dimension;
  const job = new OutputJob(model, readOutputSettings(options, width));
  const key = takeKey(createRng({ seed, algorithm }));
  let text = csvLine(model.outputs);
  for (let chunk = 0; chunk < job.chunks; chunk++) {
    for (const block of key
      .stream(chunk)
      .blocks(model, job.evaluationsIn(chunk + 1) - job.evaluationsIn(chunk))) {
      for (let i = 0; i < block.length; i++) text += block[i] + ((i + 1) % width === 0 ? '\n' : ',');
      if (text.length < WRITE_CHARACTERS) continue;
      yield text;
      text = '';
    }
  }
  yield text;
}

export function runCommand(path: string, flags: RunFlags): Promise<void> {
  return withModelFile(path, flags, async ({ model, quantiles }) => {
    const options = {
      n: flags.count === undefined ? undefined : readCount('-n', flags.count),
      level: flags.level === undefined ? undefined : readNumber('--level', flags.level),
      quantiles,
    };
    const name = model.outputs[model.outputs.length - 1];
    const done = await runJob(flags, {
      unit: 'runs',
      canResume: true,
      open: openEstimators,
      start: (estimators, shared) => estimators.simulate(model, { ...options, ...shared }),
      glance({ outputs }: Simulation): string {
        const { value, standardError } = outputs[name].mean;
        return `${name} ${figure(value, standardError)} ± ${errorFigure(standardError)}`;
      },
    });
    return (
      done && {
        ...done,
        table: () => describe(done.result, options),
        csv: () => csvOf(model, options, done.rng),
      }
    );
  });
}
