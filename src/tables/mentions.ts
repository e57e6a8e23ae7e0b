// Which names a model's text needs from outside. Tokens suffice, and a text with errors is left for the parser.
import { type Token, tokenize } from '../formula/tokens.js';

export interface Mentions {
  /** Names that are read before the text sets them. */
  readonly read: ReadonlySet<string>;
  /** Names that stand as a whole index, as `g` does in `a[g]` and `a[g[i]]`. */
  readonly indices: ReadonlySet<string>;
}

export function mentionsIn(text: string): Mentions {
  const tokens = tokenize(text);
  const [read, indices, bound] = [new Set<string>(), new Set<string>(), new Set<string>()];
  /** For each open bracket, whether it holds indices. */
  const open: boolean[] = [];
  /** A statement's right side may read the name that it sets, so the name is bound only from the next one on. */
  let setting: string | undefined;
  const startStatement = (name?: string): void => {
    if (setting !== undefined) bound.add(setting);
    setting = name;
  };
  const isSign = (token?: Token): boolean =>
    !!token && (/^(=|<-)$/.test(token.text) || text[token.start] === '~');
  const afterIndices = (start: number): number => {
    let i = start;
    for (let depth = 0; i < tokens.length && (depth > 0 || (i === start && tokens[i].text === '[')); i++)
      depth += Number(/^[[(]$/.test(tokens[i].text)) - Number(/^[\])]$/.test(tokens[i].text));
    return i;
  };
  for (const [i, { kind, text: word }] of tokens.entries()) {
    const [before, next] = [tokens[i - 1], tokens[i + 1]];
    if (word === '(') open.push(false);
    else if (word === '[') open.push(before?.kind === 'name' || /^[\])]$/.test(before?.text));
    else if (word === ')' || word === ']') open.pop();
    if (kind !== 'name') continue;
    if (next.text === '(') {
      if (/^(for|if|while)$/.test(word)) startStatement();
    } else if (next.text === 'in' && tokens[i - 2]?.text === 'for') startStatement(word);
    else if (word === 'in' && tokens[i - 3]?.text === 'for') continue;
    else if (open.length === 0 && isSign(tokens[afterIndices(i + 1)]))
      startStatement(next.text === '[' ? undefined : word);
    else if (next.text !== '=' && !bound.has(word)) {
      read.add(word);
      if (open.at(-1) && /^[[,]$/.test(before.text) && /^[[\],]$/.test(next.text)) indices.add(word);
    }
  }
  return { read, indices };
}
