// `variates integrate` and `variates expect`.
import type { Params } from '../formula/index.js';
import type { Estimate, Estimates } from '../montecarlo/estimate.js';
import type { Estimators } from '../parallel/estimators.js';
import type { Variables } from '../sampling/variables.js';
import { readDistribution } from './distribution-text.js';
import { type JobFlags, openEstimators, runJob } from './job.js';
import { grouped, printable, say, table, write, writeJson } from './output.js';
import { badArgument, readAssignments, readCount, readInterval, readNumber, readParams } from './values.js';

export interface EstimateFlags extends JobFlags {
  readonly over?: string[];
  readonly var?: string[];
  readonly proposal?: string[];
  readonly control?: string[];
  readonly param?: string[];
  readonly count?: string;
  readonly level?: string;
  readonly tolerance?: string;
  readonly relativeTolerance?: string;
  readonly method?: string;
  readonly antithetic?: boolean;
  readonly trace?: boolean;
  readonly density?: string;
  readonly logDensity?: string;
  readonly selfNormalize?: boolean;
}

type Result = Estimate | Estimates;
type Call = (estimators: Estimators, options: object) => Promise<Result>;

function readVariables(flag: string, texts: string[] | undefined, params: Params): Variables {
  return readAssignments(flag, 'x=normal()', texts, (text) => readDistribution(flag, text, params));
}

function readControl(text: string, params: Params): { f: string; mean: number } {
  const [, f, mean] = /^(.*[^<>=!])=([^=]+)$/s.exec(text) ?? [];
  if (!f) throw badArgument('--control', 'a formula, = and its mean, such as x=0.5', text);
  return { f: f.trim(), mean: readNumber('--control', mean, params) };
}

function readOptions(flags: EstimateFlags, params: Params): object {
  const number = (flag: string, text?: string): number | undefined =>
    text === undefined ? text : readNumber(flag, text);
  const [absolute, relative] = [
    number('--tolerance', flags.tolerance),
    number('--relative-tolerance', flags.relativeTolerance),
  ];
  const { method, antithetic, trace, selfNormalize } = flags;
  return {
    n: flags.count === undefined ? undefined : readCount('-n', flags.count),
    level: number('--level', flags.level),
    tolerance: absolute === undefined && relative === undefined ? undefined : { absolute, relative },
    controls: flags.control?.map((text) => readControl(text, params)),
    proposal: flags.proposal && readVariables('--proposal', flags.proposal, params),
    density: flags.density?.trim(),
    logDensity: flags.logDensity?.trim(),
    ...{ params, method, antithetic, trace, selfNormalize },
  };
}

/** To the place of the error's second digit. */
function rounded(value: number, error: number): string {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(error)) + 2;
  return Number.isFinite(digits) ? value.toPrecision(Math.max(2, Math.min(17, digits))) : String(value);
}

function describe(estimate: Estimate, level: number): string {
  const { value, standardError, interval, n, seconds, varianceRatio, effectiveSampleSize, trace } = estimate;
  const stages = trace?.map((point) => [
    grouped(point.n),
    rounded(point.value, point.standardError),
    point.standardError.toPrecision(2),
  ]);
  const rows = [
    ['value', rounded(value, standardError)],
    ['standard error', standardError.toPrecision(2)],
    [
      `${Number((100 * level).toPrecision(12))}% interval`,
      `[${interval.map((end) => rounded(end, standardError || Math.abs(end))).join(', ')}]`,
    ],
    ['evaluations', `${grouped(n)} in ${seconds.toFixed(2)} s`],
    ...(varianceRatio === undefined ? [] : [['variance ratio', varianceRatio.toPrecision(3)]]),
    ...(effectiveSampleSize === undefined
      ? []
      : [['effective size', grouped(Math.round(effectiveSampleSize))]]),
  ];
  return (stages ? `${table([['n', 'value', 'standard error'], ...stages])}\n` : '') + table(rows);
}

const listOf = (result: Result): Estimate[] => ('estimates' in result ? result.estimates : [result]);

function glance(result: Result): string {
  const [{ value, standardError }] = listOf(result);
  return `${rounded(value, standardError)} ± ${standardError.toPrecision(2)}`;
}

async function estimate(formulas: string[], flags: EstimateFlags, params: Params, call: Call): Promise<void> {
  const options = readOptions(flags, params);
  const done = await runJob(flags, {
    unit: 'evaluations',
    canResume: true,
    open: openEstimators,
    start: (estimators, shared) => call(estimators, { ...options, ...shared }),
    glance,
  });
  if (!done) return;
  const { result, rng } = done;
  const estimates = listOf(result);
  for (const warning of new Set(estimates.flatMap(({ warnings }) => warnings))) say(`warning: ${warning}`);
  if (flags.json) return writeJson({ ...result, seed: rng.seed });
  const level = (options as { level?: number }).level ?? 0.95;
  const title = (i: number): string => (formulas.length > 1 ? `${printable(formulas[i])}\n` : '');
  await write(estimates.map((each, i) => title(i) + describe(each, level)).join('\n'));
}

export function integrateCommand(texts: string[], flags: EstimateFlags): Promise<void> {
  const formulas = texts.map((text) => text.trim());
  const params = readParams(flags.param);
  const bounds = readAssignments('--over', 'x=0:1', flags.over, (text) =>
    readInterval('--over', text, params),
  );
  return estimate(formulas, flags, params, (on, options) =>
    formulas.length > 1
      ? on.integrate(formulas, bounds, options)
      : on.integrate(formulas[0], bounds, options),
  );
}

export function expectCommand(texts: string[], flags: EstimateFlags): Promise<void> {
  const formulas = texts.map((text) => text.trim());
  const params = readParams(flags.param);
  const variables = readVariables('--var', flags.var, params);
  return estimate(formulas, flags, params, (on, options) =>
    formulas.length > 1
      ? on.expectation(formulas, variables, options)
      : on.expectation(formulas[0], variables, options),
  );
}
