// Reads a distribution as it is written on a command line: gamma(shape=2, rate=1/3), or as in R, gamma(2, 1/3).
import { families } from '../distributions/families.js';
import { positionalNames } from '../distributions/family.js';
import type { Params } from '../formula/index.js';
import { normalName } from '../formula/tokens.js';
import { CATALOG } from '../parallel/catalog.js';
import type { Sampler } from '../rng/sampler.js';
import { show, suggestion } from '../validation/messages.js';
import { badArgument, readNumber } from './values.js';

/** The parameters that may go without their names, in order. */
export const POSITIONAL: Readonly<Record<string, readonly string[]>> = {
  ...Object.fromEntries(Array.from(families(), ([name, family]) => [name, positionalNames(family)])),
  categorical: ['weights', 'values'],
  multivariateNormal: ['mean', 'covariance'],
  multivariateT: ['location', 'scale', 'df'],
  copula: ['marginals', 'correlation', 'df'],
  multinomial: ['size', 'weights'],
  dirichlet: ['alpha'],
  truncated: ['dist', 'min', 'max'],
  mixture: ['components', 'weights'],
  sumOf: ['dist', 'k'],
};

/** Parameters whose values are text, with or without quotes. */
const TEXT = ['method', 'factor', 'density', 'logDensity', 'quantile', 'cdf', 'pmf'];
const CALL = /^(\p{ID_Start}[\p{ID_Continue}.]*)\s*(?:\((.*)\))?$/su;
const NAMED = /^(\p{ID_Continue}+)\s*[=:](?!=)\s*(.*)$/su;
const DEEPEST = 20;

/** Splits at the commas that are outside all brackets. */
function splitItems(flag: string, text: string): string[] {
  const items = [''];
  let depth = 0;
  for (const character of text) {
    depth += Number('([{'.includes(character)) - Number(')]}'.includes(character));
    if (depth < 0 || depth > DEEPEST) break;
    if (character === ',' && depth === 0) items.push('');
    else items[items.length - 1] += character;
  }
  if (depth !== 0) throw badArgument(flag, `text whose brackets match, at most ${DEEPEST} deep`, text);
  return (items.at(-1)?.trim() === '' ? items.slice(0, -1) : items).map((item) => item.trim());
}

/** The name and the text in brackets of `name(...)`, or of a bare name. Names are compared as in formulas. */
function readCall(text: string): { name: string; inside?: string } {
  const [, name = '', inside] = CALL.exec(text.trim()) ?? [];
  return { name: normalName(name), inside };
}

/** A number, a distribution, or a list of them. */
export function readValue(flag: string, text: string, params: Params): unknown {
  const { name, inside } = readCall(text);
  const list = name === 'c' ? inside : /^\[(.*)\]$/s.exec(text)?.[1];
  if (list !== undefined) return splitItems(flag, list).map((item) => readValue(flag, item, params));
  return CATALOG.has(name) && !Object.keys(params).map(normalName).includes(name)
    ? readDistribution(flag, text, params)
    : readNumber(flag, text, params);
}

export function readDistribution(flag: string, text: string, params: Params = {}): Sampler {
  const { name: family, inside = '' } = readCall(text);
  if (!family) throw badArgument(flag, 'a distribution, such as "gamma(shape=2)"', text);
  const make = CATALOG.get(family);
  if (!make) {
    const known = `The distributions are ${Object.keys(POSITIONAL).join(', ')}.`;
    throw new RangeError(
      `${flag}: unknown distribution ${show(family)}.${suggestion(family, CATALOG.keys())} ${known}`,
    );
  }
  const positions = POSITIONAL[family] ?? [];
  const values = new Map<string, unknown>();
  for (const item of splitItems(flag, inside.replace(/^\s*\{(.*)\}\s*$/s, '$1'))) {
    const [, given, rest = item] = NAMED.exec(item) ?? [];
    const name = given ? normalName(given) : positions.find((key) => !values.has(key));
    if (name === undefined)
      throw new RangeError(
        `${flag}: ${show(item)} needs a name: ${family} takes ${positions.join(', ') || 'none'} by position.`,
      );
    if (values.has(name)) throw new RangeError(`${flag}: ${family} is given ${name} twice.`);
    values.set(
      name,
      TEXT.includes(name) ? rest.replace(/^(["'])(.*)\1$/s, '$2') : readValue(flag, rest, params),
    );
  }
  // Only the samplers that are written as formulas lack positional parameters.
  if (positions.length === 0) values.set('params', params);
  return make(Object.fromEntries(values));
}
