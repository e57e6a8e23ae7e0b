import type { Text } from '@codemirror/state';

/**
 * The word that an error's caret points at, or nothing if the text has changed since. The place is read from the
 * message, which is all that an error keeps on its way from a pool's thread.
 */
export function placeOf(message: string, text: Text): { from: number; to: number } | undefined {
  const [problem, quoted, caret] = message.split('\n');
  const number = Number(problem.match(/^Line (\d+):/)?.[1] ?? 1);
  if (caret === undefined || number > text.lines) return undefined;
  // The quote is indented by two, counts code points, and has dots where a long line was cut.
  const characters = [...quoted];
  const before = characters
    .slice(2, caret.length - 1)
    .join('')
    .replace(/^\.{3}/, '');
  const after = characters
    .slice(caret.length - 1)
    .join('')
    .replace(/\.{3}$/, '');
  const line = text.line(number);
  const start = line.text.replace(/\p{Cc}/gu, ' ').indexOf(before + after);
  if (start < 0) return undefined;
  const from = line.from + start + before.length;
  return { from, to: from + (after.match(/^([\p{L}\d_.]+|.)/u)?.[0].length ?? 0) };
}
