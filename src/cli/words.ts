// Puts the words of a command line as the flag parser takes them.

/** Flags start with two minus signs, but for these. Anything else with one is a formula, which a space protects. */
const SHORT_FLAG = /^-(h|V|n|n\d[\d_.e+^]*)$/;
const COUNT = /^--?n=(?!=)(.*)$/s;
/** Flags whose value is any text. */
const VERBATIM = /^--(seed|checkpoint|data|save-draws)$/;
const TAKES_ASSIGNMENTS = /^--(over|var|proposal|param|column|observed)(=|$)/;
/** It is no formula, as a formula ends in an expression. */
const ASSIGNMENT = /^[\p{ID_Continue}$., ]+=(?!=)[^;\n\r]*$/u;

/** Accepts `-n=1000`, `--over x=0:1 y=0:1`, and a formula that starts with a minus sign. */
export function arrange(words: readonly string[]): string[] {
  const takesFormulas = words[0] === 'integrate' || words[0] === 'expect';
  const arranged: string[] = [];
  /** The flag that a further assignment would belong to. */
  let listing: string | undefined;
  for (const [i, word] of words.entries()) {
    const count = COUNT.exec(word)?.[1];
    if (VERBATIM.test(words[i - 1]) || words[i - 1] === listing) arranged.push(word);
    else if (listing && ASSIGNMENT.test(word)) arranged.push(listing, word);
    else {
      const flag = TAKES_ASSIGNMENTS.exec(word)?.[1];
      listing = flag && `--${flag}`;
      if (count !== undefined) arranged.push('-n', count);
      else if (word === '--n') arranged.push('-n');
      else arranged.push(takesFormulas && /^-[^-]/.test(word) && !SHORT_FLAG.test(word) ? ` ${word}` : word);
    }
  }
  return arranged;
}
