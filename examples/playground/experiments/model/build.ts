// From the texts of the form to a model.
import { type Model, model } from 'variates';
import { inPageTerms } from '../advice.js';
import { FieldError } from '../blame.js';
import { literal } from '../code.js';
import type { Data } from './data.js';

export interface Source {
  readonly text: string;
  readonly table: string;
  /** Empty for the model's usual outputs. */
  readonly outputs: readonly string[];
}

/** These keep the memory of a run, and the time to draw its results, small. */
const MOST_OUTPUTS = 1000;
const MOST_NUMBERS_IN_CODE = 2000;
const LONGEST_PROBLEM = 1000;

/** Gives an error of the library to the field that it is about. */
export function modelError(error: unknown): FieldError {
  if (error instanceof FieldError) return error;
  const [first, ...quote] = (error as Error).message.split('\n');
  const problem = first
    .slice(0, LONGEST_PROBLEM)
    .replace(/^[\w.]+: /, '')
    .replace(/^in (?:text|the model)(?:, line (\d+))?:/, (_, line = 1) => `Line ${line}:`);
  const key = /^the output /.test(problem) ? 'outputs' : /^observed\b/.test(problem) ? 'table' : 'text';
  return new FieldError(key, inPageTerms([problem, ...quote].join('\n')));
}

export function build({ text, outputs }: Source, { columns, overview }: Data): Model {
  try {
    return model(text, { params: columns, outputs: outputs.length > 0 ? outputs : undefined });
  } catch (error) {
    // The name may be meant for a column whose header is spelled otherwise.
    const { key, message } = modelError(error);
    throw new FieldError(
      key,
      message.replace(/^.*\bunknown name\b.*/, (line) => `${line} ${overview}`.trim()),
    );
  }
}

export function checkWidth(outputs: readonly string[]): void {
  if (outputs.length <= MOST_OUTPUTS) return;
  throw new FieldError(
    'outputs',
    `The model gives ${outputs.length} numbers, and the page shows ${MOST_OUTPUTS} at most. Name those that you want.`,
  );
}

/** The names that statements set, in the order of the text, each with whether it is drawn. */
export function settersIn(text: string): { name: string; isDrawn: boolean }[] {
  const setter = /(?<![\p{L}\d_.])([\p{L}_][\p{L}\d_.]*)(?:\[[^\n=~]*\])? *(~|<-|[-+*/]?=(?!=))/gu;
  return Array.from(text.replace(/#.*/g, '').matchAll(setter), ([, name, sign]) => ({
    name,
    isDrawn: sign === '~',
  }));
}

function sizeOf(values: Data['columns'][string]): number {
  if (typeof values === 'number') return 1;
  return Array.isArray(values) ? values.length * values[0].length : values.length;
}

/** Code that declares `data` and `built`. */
export function buildCode({ text, outputs }: Source, { columns }: Data): string {
  const entries = Object.entries(columns);
  const isShort = entries.reduce((sum, [, values]) => sum + sizeOf(values), 0) <= MOST_NUMBERS_IN_CODE;
  const lines = entries.map(([name, values]) => {
    const key = /^[a-z]\w*$/i.test(name) ? name : `[${literal(name)}]`;
    return `  ${key}: ${isShort ? literal(values) : `[/* its ${sizeOf(values)} values */]`},\n`;
  });
  const options = [
    ...(lines.length > 0 ? ['params: data'] : []),
    ...(outputs.length > 0 ? [`outputs: ${literal(outputs)}`] : []),
  ];
  return `const text = \`${text.replace(/[\\`]|\$(?=\{)/g, '\\$&')}\`;
${lines.length > 0 ? `const data = {\n${lines.join('')}};\n` : ''}const built = model(text${options.length > 0 ? `, { ${options.join(', ')} }` : ''});`;
}
