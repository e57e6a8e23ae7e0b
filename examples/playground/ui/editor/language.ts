// Colours and completions for a model's text. The library's parser, on a worker, is what judges it.
import { type Completion, type CompletionSource, snippetCompletion } from '@codemirror/autocomplete';
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { LAWS, VOCABULARY, type Word } from '../../experiments/vocabulary.js';

const LAW_NAMES = new Set(LAWS.map(({ name }) => name));

const completionOf = ({ name, signature }: Word): Completion =>
  snippetCompletion(`${name}(#{})`, { label: name, detail: `(${signature})` });

const LAW_COMPLETIONS = LAWS.map(completionOf);
const ALL_COMPLETIONS = Object.values(VOCABULARY).flat().map(completionOf);

/** Laws are offered after a ~. Elsewhere a new name is likelier than a function, so they wait for Ctrl-Space. */
const complete: CompletionSource = (context) => {
  if (context.matchBefore(/#.*/)) return null;
  const isLaw = context.matchBefore(/~\s*\w*/) !== null;
  if (!isLaw && !context.explicit) return null;
  const from = context.matchBefore(/\w+/)?.from ?? context.pos;
  return { from, options: isLaw ? LAW_COMPLETIONS : ALL_COMPLETIONS, validFor: /^\w*$/ };
};

const language = StreamLanguage.define<{ depth: number }>({
  startState: () => ({ depth: 0 }),
  token(stream, state) {
    if (stream.match(/^#.*/)) return 'comment';
    if (stream.match(/^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/i)) return 'number';
    if (stream.match(/^(~|(for|in|while|if|else|break)\b)/)) return 'keyword';
    if (stream.match(/^[\p{L}_][\p{L}\d_.]*/u))
      return LAW_NAMES.has(stream.current()) && stream.peek() === '(' ? 'typeName' : null;
    const symbol = stream.next();
    state.depth = Math.max(0, state.depth + Number(symbol === '{') - Number(symbol === '}'));
    return null;
  },
  indent: ({ depth }, after, { unit }) => unit * Math.max(0, depth - Number(after.startsWith('}'))),
  languageData: { commentTokens: { line: '#' }, indentOnInput: /^\s*\}$/, autocomplete: complete },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, class: 'comment' },
  { tag: tags.keyword, class: 'keyword' },
  { tag: tags.number, class: 'number' },
  { tag: tags.typeName, class: 'law' },
]);

export const modelLanguage: Extension = [language, syntaxHighlighting(colours)];
