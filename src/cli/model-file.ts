// What `run` and `fit` share: a model from its file, with its data and flags, and where the results go.
import { normalName } from '../formula/tokens.js';
import { type Model, model } from '../model/model.js';
import type { ModelParam } from '../model/params.js';
import type { Rng } from '../rng/rng.js';
import {
  dataFor,
  decodeText,
  describeColumns,
  nameFor,
  readTable,
  type Table,
  type Values,
} from '../tables/index.js';
import { readValue } from './distribution-text.js';
import { checkWritable, labelOf, readBytes, writePieces } from './files.js';
import type { JobFlags } from './job.js';
import { printable, say, write, writeJson } from './output.js';
import { readAssignments, readCount, readNumber, splitList } from './values.js';

export interface ModelFlags extends JobFlags {
  readonly data?: string[];
  readonly column?: string[];
  readonly decimal?: 'point' | 'comma';
  readonly param?: string[];
  readonly observed?: string[];
  readonly outputs?: string[];
  readonly quantiles?: string[];
  readonly maxIterations?: string;
  readonly saveDraws?: string;
}

export interface Loaded {
  readonly model: Model;
  readonly observed: Record<string, Values>;
  readonly groups: Record<string, string[]>;
  readonly quantiles: number[] | undefined;
}

export interface Report {
  readonly result: { readonly warnings: readonly string[] };
  readonly rng: Rng;
  table(): string;
  /** The draws as CSV. */
  csv(): Iterable<string>;
}

const MODEL_MEGABYTES = 1;
const DATA_MEGABYTES = 200;

/** The library's advice, and the same for a command line. */
const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/^(?:model|simulate|(?:pool\.)?posterior): /, ''],
  [/model\(text, \{ outputs: .*?\}\), or take the runs .*|the model's outputs(?=, or ask)/, '--outputs'],
  [/\btargetAcceptance:?/g, '--target-acceptance'],
  [/\bmaxTreeDepth\b/g, '--max-tree-depth'],
  [/\bmaxIterations\b/g, '--max-iterations'],
  [/\bRaise warmup and draws/, 'Raise --warmup and --draws'],
  [/\bRaise draws/, 'Raise --draws'],
  [/\bRaise n\b/, 'Raise -n'],
  [/(?<=(?:data|transposes) )in params/, 'with --data'],
  [/^(chains|warmup|draws|level|threads|observed|outputs)(?= must| has)/, '--$1'],
  [/^quantiles\[\d+\]/, 'each of --quantiles'],
  [/^n(?= must)/, '-n'],
  [/(?<=Say which decimal mark the file has)\./, ': --decimal point, or --decimal comma.'],
];

const reword = (message: string): string =>
  REWORDINGS.reduce((text, [pattern, wording]) => text.replace(pattern, wording), message);

/** Each is a probability, or a percentage such as 99.5%. */
function readQuantiles(texts: readonly string[]): number[] {
  return texts.flatMap(splitList).map((text) => {
    const percent = /^([\d.]+)\s*%$/.exec(text)?.[1];
    return readNumber('--quantiles', percent ? `${percent}e-2` : text);
  });
}

/** Numbers, lists and distributions. A number may use the numbers before it. */
function readGiven(flag: string, texts: readonly string[] = []): Record<string, ModelParam> {
  const given = readAssignments<unknown>(flag, 'k=2', texts, (text, earlier) => {
    const numbers = Object.entries(earlier).filter(
      (entry): entry is [string, number] => typeof entry[1] === 'number',
    );
    return readValue(flag, text.trim(), Object.fromEntries(numbers));
  });
  return Object.fromEntries(
    Object.entries(given).map(([name, value]) => [normalName(name), value as ModelParam]),
  );
}

function build(text: string, tables: readonly Table[], flags: ModelFlags): Loaded {
  const observations = flags.observed ?? [];
  const headers = new Set(tables.flatMap(({ columns }) => columns.map(({ header }) => header)));
  const items = observations.flatMap((item) => (headers.has(item) ? [item] : splitList(item)));
  const isInline = (item: string): boolean => item.includes('=') && !headers.has(item);
  const inline = readGiven('--observed', items.filter(isInline));
  const given = { ...readGiven('--param', flags.param), ...inline };
  const names = [...items.filter((item) => !isInline(item)).map(nameFor), ...Object.keys(inline)];
  const fromData = names.filter((name) => !Object.hasOwn(given, name));
  if (tables.length === 0 && fromData.length > 0)
    throw new RangeError(
      `--observed ${fromData[0]} needs --data FILE, or values, as in --observed "${fromData[0]}=[1.2, 0.7]".`,
    );
  const aliases = Object.assign({}, ...(flags.column ?? []).map(readAlias));
  const decimal = flags.decimal && (flags.decimal === 'point' ? '.' : ',');
  const data = dataFor(text, tables, { observed: fromData, aliases, decimal, except: Object.keys(given) });
  for (const warning of data.warnings) say(`warning: ${reword(warning)}`);
  const params = { ...data.params, ...given };
  const built = model(text, {
    params,
    outputs: flags.outputs?.flatMap(splitList),
    maxIterations:
      flags.maxIterations === undefined ? undefined : readCount('--max-iterations', flags.maxIterations),
  });
  const used = new Set([...Object.keys(built.parameters.params ?? {}), ...names]);
  for (const name of Object.keys(given).filter((own) => !used.has(own)))
    say(`warning: the model does not read --param ${name}. If it sets ${name} itself, remove that line.`);
  if (tables.length > 0 && Object.keys(data.params).length === 0)
    say(`warning: the model uses no column. ${describeColumns(tables)}`);
  return {
    model: built,
    observed: Object.fromEntries(names.map((name) => [name, params[name] as Values])),
    groups: data.groups,
    quantiles: flags.quantiles && readQuantiles(flags.quantiles),
  };
}

/** A header may hold commas and equals signs, so it is taken whole. */
function readAlias(text: string): Record<string, string> {
  const [, name, header] = /^\s*([^=]+?)\s*=(.+)$/s.exec(text) ?? [];
  if (!name)
    throw new RangeError(`--column must be a name, = and a header, such as "y=Sales (EUR)"; got "${text}".`);
  return { [name]: header.trim() };
}

function describeGroups(groups: Loaded['groups']): string[] {
  return Object.entries(groups).map(
    ([name, labels]) => `${name} is numbered: ${labels.map((label, i) => `${i + 1} = ${label}`).join(', ')}`,
  );
}

async function deliver(
  { result, rng, table, csv }: Report,
  { groups }: Loaded,
  flags: ModelFlags,
): Promise<void> {
  const numbering = describeGroups(groups);
  if (flags.json) await writeJson({ ...result, ...(numbering.length > 0 && { groups }), seed: rng.seed });
  else if (flags.saveDraws === '-') numbering.forEach(say);
  else await write(table() + printable(numbering.map((line) => `${line}\n`).join('')));
  // They come last, so that a long table does not scroll them away.
  for (const warning of result.warnings) say(`warning: ${reword(warning)}`);
  if (flags.saveDraws !== undefined) await writePieces(flags.saveDraws, csv());
}

/** Reads the model, gives it to `work`, and writes the report, if `work` was not stopped. */
export async function withModelFile(
  path: string,
  flags: ModelFlags,
  work: (loaded: Loaded) => Promise<Report | undefined>,
): Promise<void> {
  const { data = [], saveDraws, checkpoint } = flags;
  const inputs = [path, ...data];
  if (inputs.filter((input) => input === '-').length > 1)
    throw new TypeError('only one file can come from standard input.');
  if (saveDraws === '-' && flags.json) throw new TypeError('give --json or --save-draws -, but not both.');
  if (saveDraws !== undefined)
    checkWritable('--save-draws', saveDraws, checkpoint ? [...inputs, checkpoint] : inputs);
  const text = decodeText(await readBytes(path, MODEL_MEGABYTES), labelOf(path));
  const tables: Table[] = [];
  for (const file of data) tables.push(readTable(await readBytes(file, DATA_MEGABYTES), labelOf(file)));
  try {
    const loaded = build(text, tables, flags);
    const report = await work(loaded);
    if (report) await deliver(report, loaded, flags);
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const columns = tables.length > 0 ? ` ${describeColumns(tables)}` : '';
    error.message = reword(error.message)
      .replace(/^in (?:text|the model)\b/, () => labelOf(path))
      .replace('or pass it in params.', () => `or give it with --param or --data.${columns}`);
    throw error;
  }
}
