import { show, suggestion } from '../validation/messages.js';
import { type Builtin, CONSTANTS, FUNCTIONS, NAMESPACE } from './builtins.js';
import { LINE_BREAK } from './tokens.js';

/** A formula's text, with the function and the argument that it was given to. */
export interface Source {
  readonly caller: string;
  readonly name: string;
  readonly text: string;
}

/** Characters shown on each side of the caret. */
const REACH = 50;

/** What to write in place of a word or symbol from another language, by the spellings that call for it. */
const FIXES: readonly (readonly [string, string])[] = [
  ['%', 'JavaScript and Python differ on it. Write mod(a, b), which has the sign of b.'],
  ['%/%', 'Write floor(a / b).'],
  ['//', 'Write floor(a / b) to divide, or # to start a comment.'],
  ['~~', 'Write floor(x), or sign(x) * floor(abs(x)).'],
  ['/*', 'Close the comment with */.'],
  ['[ ] { } %*%', 'Group with ( and ); every value is a single number.'],
  ['||', 'For an absolute value write abs(x).'],
  ['!', 'For a factorial write exp(lgamma(n + 1)).'],
  ['=', 'To compare write ==, <= or >=. A binding is name = value, on its own line or before a ";".'],
  ['<-', 'To compare with a negative number add a space: x < -1.'],
  ['+= -= *= /=', 'Write it in full, as in s = s + 1.'],
  [',', 'Write decimals with a point, as in 0.5, and no commas between thousands.'],
  ['if else', 'Write test ? yes : no, or ifelse(test, yes, no).'],
  ['function lambda def return =>', 'Write only the expression, as in x^2.'],
  ['\\', 'Write LaTeX as plain text, as in sqrt(x) / 2.'],
  ['Math.round', 'Write floor(x + 0.5), or round(x) to send halves to the even number.'],
  ['gamma', 'For the gamma function write exp(lgamma(x)).'],
  ['factorial', 'Write exp(lgamma(n + 1)).'],
  ['erf', 'Write 2 * pnorm(x * sqrt(2)) - 1.'],
];

/** The advice for a word or symbol, after a space, or nothing. */
export function fixFor(text: string): string {
  const row = FIXES.find(([spellings]) => spellings.split(' ').includes(text));
  return row ? ` ${row[1]}` : '';
}

/** A message that shows the line of the text with a caret under `position`. */
export function located({ caller, name, text }: Source, position: number, problem: string): string {
  const lines = text.slice(0, position).replaceAll('\r\n', '\n').split(LINE_BREAK);
  const before = [...lines[lines.length - 1]];
  const after = [...text.slice(position).split(LINE_BREAK, 1)[0]];
  const left = (before.length > REACH ? '...' : '') + before.slice(-REACH).join('');
  const right = after.slice(0, REACH).join('') + (after.length > REACH ? '...' : '');
  const line = (left + right).replace(/\p{Cc}/gu, ' ');
  const indent = left.replace(/[\p{M}\p{Cf}]/gu, '').replace(/./gu, ' ');
  const place = LINE_BREAK.test(text) ? `${name}, line ${lines.length}` : name;
  return `${caller}: in ${place}: ${problem}\n  ${line}\n  ${indent}^`;
}

export function syntaxError(source: Source, position: number, problem: string): SyntaxError {
  return new SyntaxError(located(source, position, problem));
}

export function unknownName(name: string, scope: readonly string[], variables: readonly string[]): string {
  if (FUNCTIONS.has(name.replace(NAMESPACE, ''))) {
    return `${name} is a function. Write ${name}(x), and ${name}(x)^2 for its square.`;
  }
  const known = [...scope, ...CONSTANTS.keys()];
  const factor = known.find((start) => name.startsWith(start) && known.includes(name.slice(start.length)));
  const product = factor && ` Did you mean ${factor} * ${name.slice(factor.length)}?`;
  const listed = variables.slice(0, 10).join(', ') + (variables.length > 10 ? ', ...' : '');
  const overview = ` Variables: ${listed || 'none'}. Other values go in params.`;
  return `unknown name ${show(name)}.${fixFor(name) || product || suggestion(name, known)}${overview}`;
}

export function unknownFunction(name: string): string {
  const bare = name.replace(NAMESPACE, '');
  const fix = fixFor(name) || fixFor(bare) || suggestion(bare, FUNCTIONS.keys());
  return `unknown function ${show(name)}.${fix || ' The functions are listed in docs/language.md.'}`;
}

export function wrongCount(
  name: string,
  { signature, least, most }: Omit<Builtin, 'build'>,
  count: number,
): string {
  const range = most === least ? '' : most === Infinity ? ' or more' : ` to ${most}`;
  return `${name}(${signature}) takes ${least}${range} argument${most > 1 ? 's' : ''}; got ${count}.`;
}
