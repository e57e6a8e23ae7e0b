const LONGEST_QUOTE = 60;

/** A short, one-line description of any value, for an error message. */
export function show(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}...` : value);
  }
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) {
    const short = value.length <= 4 && value.every((item) => typeof item !== 'object');
    return short ? `[${value.map(show).join(', ')}]` : `an array of ${value.length}`;
  }
  if (ArrayBuffer.isView(value) || value instanceof Map || value instanceof Promise)
    return `a ${value.constructor.name}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** A point, as `x = 1, y = 2`. */
export function showPoint(names: readonly string[], values: readonly number[]): string {
  return names.map((name, i) => `${name} = ${values[i]}`).join(', ');
}

/** Edits between two words, counting a swap of neighbours as one. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replace = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(
        replace,
        rows[i - 1][j] + 1,
        row[j - 1] + 1,
        swapped ? rows[i - 2][j - 2] + 1 : i + j,
      );
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** ` Did you mean "x"?` where one of `known` is a likely spelling of `word`, else nothing. */
export function suggestion(word: string, known: Iterable<string>): string {
  let best = '';
  let least = Math.min(3, Math.ceil(word.length / 2));
  for (const candidate of known) {
    if (word.length > LONGEST_QUOTE || Math.abs(candidate.length - word.length) >= least) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best && ` Did you mean ${show(best)}?`;
}
