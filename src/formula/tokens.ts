export interface Token {
  readonly kind: 'number' | 'name' | 'superscript' | 'symbol' | 'end';
  /** In its usual spelling: `*` for `×`, `-1` for `⁻¹`. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly startsLine: boolean;
}

// Superscript letters are left out, or `aⁿ` would be the name `an`.
const NOT_RAISED = '(?![ªºʰ-˿ᴬ-ᵡᵸᶛ-ᶿⁱⁿ])';
const NAME = String.raw`(?:${NOT_RAISED}[\p{L}_$])(?:${NOT_RAISED}[\p{L}\p{M}\d_$.₀-₉])*`;
const ASCII_NAME = String.raw`[A-Za-z_$][\w$.]*`;
const DIGITS = String.raw`\d+(?:_\d+)*`;
const NUMBER = String.raw`(?:${DIGITS}(?:\.(?:${DIGITS})?)?|\.${DIGITS})(?:[eE][-+−]?\d+)?(?:L\b)?`;
const SPACE = String.raw`[\s\u00ad\u200b-\u200d\u2060]+|#.*|/\*[^]*?\*/`;
const SYMBOL = String.raw`[=!]==?|<-|=>|[-+*/<>]=|\*\*|~~|&&|\|\||%[/*]?%|//|/\*|[^]`;
const KINDS = ['number', 'name', 'superscript', 'symbol'] as const;
export const LINE_BREAK = /[\n\r\u2028\u2029]/;

// biome-ignore format: one row a kind
const SPELLINGS = /* @__PURE__ */ new Map(Object.entries({
  '−': '-', '–': '-', '‐': '-', '‑': '-', '×': '*', '·': '*', '⋅': '*', '∙': '*', '∗': '*', '÷': '/', '∕': '/',
  '**': '^', 'ˆ': '^', '≤': '<=', '⩽': '<=', '≥': '>=', '⩾': '>=', '≠': '!=', '!==': '!=', '===': '==',
  '&': '&&', '∧': '&&', and: '&&', '|': '||', '∨': '||', or: '||', '¬': '!', '~': '!', not: 'not',
}));

const WIDE = /[^\t-~]/;
const patterns: RegExp[] = [];

/** Unicode's classes are slow to compile, so only text that needs them pays for them. */
function patternFor(wide: boolean): RegExp {
  const name = wide ? NAME : ASCII_NAME;
  patterns[+wide] ??= new RegExp(` *(?:(${NUMBER})|(${name})|([⁺⁻]?[⁰¹²³⁴-⁹]+)|${SPACE}|(${SYMBOL}))`, 'gu');
  return patterns[+wide];
}

/** One spelling for names that look alike, such as the micro sign and mu, or x and a PDF's italic x. */
export function normalName(name: string): string {
  return WIDE.test(name) ? name.normalize('NFKC') : name;
}

/** The one of `names` that `name` spells, exactly if one does; else `name` itself. */
export function spellingAmong(names: readonly string[], name: string): string {
  return names.includes(name) ? name : (names.find((own) => normalName(own) === normalName(name)) ?? name);
}

function spell(kind: Token['kind'], text: string, wide: boolean): string {
  if (kind === 'symbol' || (!wide && (kind === 'name' || !/[_L]/.test(text)))) return text;
  return kind === 'name' ? normalName(text) : text.normalize('NFKC').replace('−', '-').replace(/[_L]/g, '');
}

/** Any character that belongs to no other token is a symbol, for the parser to refuse. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  const wide = WIDE.test(text);
  const pattern = patternFor(wide);
  let startsLine = false;
  let end = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    let group = 1;
    while (group <= KINDS.length && match[group] === undefined) group++;
    if (group > KINDS.length) {
      startsLine ||= LINE_BREAK.test(match[0]);
      continue;
    }
    const found = match[group];
    const symbol = group === 1 ? undefined : SPELLINGS.get(found);
    const kind = symbol ? 'symbol' : KINDS[group - 1];
    end = pattern.lastIndex;
    tokens.push({
      kind,
      text: symbol ?? spell(kind, found, wide),
      start: end - found.length,
      end,
      startsLine,
    });
    startsLine = false;
    // The parser stops at a comment that is never closed; seeking the end of each later one is quadratic.
    if (found === '/*') pattern.lastIndex = text.length;
  }
  tokens.push({ kind: 'end', text: '', start: end, end, startsLine });
  return tokens;
}

export function isName(text: string): boolean {
  if (/^[A-Za-z_]\w*$/.test(text)) return !SPELLINGS.has(text);
  const [{ kind, start, end }] = tokenize(text);
  return kind === 'name' && end - start === text.length;
}
