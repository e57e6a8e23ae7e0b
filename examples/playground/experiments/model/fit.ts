import { histogram } from 'variates/diagnostics';
import type { PosteriorSummary } from 'variates/mcmc';
import { inPageTerms } from '../advice.js';
import { FieldError } from '../blame.js';
import { literal } from '../code.js';
import { sharedPool } from '../pool.js';
import { build, buildCode, checkWidth, modelError, type Source, settersIn } from './build.js';
import { readData } from './data.js';
import { type Bins, byVariable, CHAINS, QUANTILES } from './shapes.js';

interface Settings extends Source {
  readonly warmup: number;
  readonly draws: number;
  readonly targetAcceptance: number;
  readonly seed: number;
}

export type Fitted = PosteriorSummary & { readonly name: string };

export interface Traced extends Fitted {
  /** Undefined if the draws are too far apart or too close together for bins. */
  readonly bins: Bins | undefined;
  /** Every `stride`th draw of each chain. */
  readonly chains: number[][];
  readonly stride: number;
}

export interface Fit {
  readonly variables: [name: string, outputs: Fitted[]][];
  readonly traced: Traced[];
  readonly divergences: number;
  readonly warnings: string[];
  /** How the table was read. */
  readonly notes: string[];
  readonly code: string;
}

const MOST_TRACED = 6;
const POINTS_IN_TRACE = 250;
const BINS = 40;

const NO_DATA = 'A fit needs data: a column that the model draws, such as y for y ~ normal(m, s).';

function binsOf(draws: Float64Array): Bins | undefined {
  const sorted = draws.slice().sort();
  const [low, high] = [0.002, 0.998].map((p) => sorted[Math.floor(p * draws.length)]);
  const isWhole = draws.every(Number.isInteger);
  const width = isWhole ? Math.ceil((high - low + 1) / BINS) : (high - low) / BINS;
  const length = 1 + (isWhole ? Math.ceil((high - low + 1) / width) : BINS);
  const breaks = Array.from({ length: length || 0 }, (_, i) => low - (isWhole ? 0.5 : 0) + i * width);
  const isSound =
    breaks.length > 1 && breaks.every((edge, i) => Number.isFinite(edge) && edge !== breaks[i - 1]);
  return isSound ? { breaks, density: histogram(draws, { breaks }).density } : undefined;
}

function trace(output: Fitted, draws: Float64Array): Traced {
  const length = draws.length / CHAINS;
  const stride = Math.ceil(length / POINTS_IN_TRACE);
  const chains = Array.from({ length: CHAINS }, (_, c) =>
    Array.from({ length: Math.floor(length / stride) }, (_, i) => draws[c * length + i * stride]),
  );
  return { ...output, bins: binsOf(draws), chains, stride };
}

/** The single numbers, or failing those the first elements; and the output whose chains agree least, if it is in doubt. */
function worthTracing(outputs: Fitted[]): Fitted[] {
  const varying = outputs.filter(({ sd }) => sd !== 0);
  const single = varying.filter(({ name }) => !name.includes('['));
  const worst = varying.filter(({ rHat }) => rHat > 1.01).sort((a, b) => b.rHat - a.rHat);
  return [
    ...new Set([...(single.length > 0 ? single : varying).slice(0, MOST_TRACED), ...worst.slice(0, 1)]),
  ];
}

export async function fitModel(settings: Settings, report: (share: number) => void): Promise<Fit> {
  try {
    const drawn = settersIn(settings.text).flatMap(({ name, isDrawn }) => (isDrawn ? [name] : []));
    const data = readData(settings.table, settings.text, drawn);
    const names = data.observed;
    if (names.length === 0) throw new FieldError('table', `${NO_DATA} ${data.overview}`.trim());
    const built = build(settings, data);
    checkWidth(built.outputs.filter((output) => !names.includes(output.split('[')[0])));
    const { warmup, draws, targetAcceptance, seed } = settings;
    const options = { chains: CHAINS, warmup, draws, targetAcceptance, seed, quantiles: QUANTILES };
    const result = await sharedPool().posterior(built, {
      ...options,
      observed: Object.fromEntries(names.map((name) => [name, data.columns[name]])),
      onProgress: ({ done, total }) => report(done / total),
    });
    const code = `import { model } from 'variates';
import { posterior } from 'variates/mcmc';

${buildCode(settings, data)}
const observed = Object.fromEntries(${literal(names)}.map((name) => [name, data[name]]));
const options = ${literal(options)};
const { summary, divergences } = posterior(built, { observed, ...options });
console.log({ divergences });
for (const [name, { mean, sd, quantiles, ess, rHat }] of Object.entries(summary)) {
  console.log({ [name + ' mean']: mean, [name + ' sd']: sd, [name + ' ess']: ess, [name + ' rHat']: rHat });
  for (const { p, value } of quantiles) console.log({ [name + ' ' + p]: value });
}`;
    const outputs = Object.entries(result.summary).map(([name, summary]) => ({ name, ...summary }));
    return {
      variables: [...byVariable(outputs)],
      traced: worthTracing(outputs).map((output) => trace(output, result.draws[output.name])),
      divergences: result.divergences,
      warnings: result.warnings.map(inPageTerms),
      notes: [`Observed: ${names.join(', ')}.`, ...data.notes],
      code,
    };
  } catch (error) {
    throw modelError(error);
  }
}
