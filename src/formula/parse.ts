import { show } from '../validation/messages.js';
import { CONSTANTS, FUNCTIONS, NAMESPACE } from './builtins.js';
import { fixFor, type Source, syntaxError, unknownFunction, unknownName, wrongCount } from './errors.js';
import { normalName, type Token, tokenize } from './tokens.js';
import { NodeList, type Operation, type Tree } from './tree.js';

export interface ParsedText extends Tree {
  /** The names that the text does not read after it last binds them. */
  readonly unread: ReadonlySet<string>;
}

const DEEPEST = 200;

const NEGATION = 3;
const COMPARISON = 4;
const SIGN = 8;

/** Infix operators, with how tightly they bind. */
const INFIX = /* @__PURE__ */ new Map<string, readonly [Operation, number]>([
  ['||', ['or', 1]],
  ['&&', ['and', 2]],
  ['<', ['less', COMPARISON]],
  ['>', ['less', COMPARISON]],
  ['<=', ['lessOrEqual', COMPARISON]],
  ['>=', ['lessOrEqual', COMPARISON]],
  ['==', ['equal', COMPARISON]],
  ['!=', ['notEqual', COMPARISON]],
  ['+', ['add', 5]],
  ['-', ['subtract', 5]],
  ['*', ['multiply', 6]],
  ['/', ['divide', 6]],
  ['%%', ['mod', 7]],
]);

/** Precedence climbing. It recurses only where the text nests, so its depth is bounded by DEEPEST. */
class Parser extends NodeList {
  private readonly source: Source;
  private readonly variables: readonly string[];
  private readonly tokens: Token[];
  private readonly scope = new Map<string, number>();
  private readonly bindings = new Map<string, number>();
  private readonly unread = new Set<string>();
  private readonly euler = this.constant(Math.E);
  private position = 0;
  private depth = 0;
  private openBrackets = 0;

  constructor(source: Source, variables: readonly string[], params: ReadonlyMap<string, number>) {
    super();
    this.source = source;
    this.variables = variables;
    this.tokens = tokenize(source.text);
    for (const [value, name] of variables.entries()) {
      this.scope.set(normalName(name), this.append({ op: 'variable', args: [], value }));
    }
    for (const [name, value] of params) this.scope.set(normalName(name), this.constant(value));
  }

  statements(needsResult: boolean): ParsedText {
    let result: number | undefined;
    let last: Token | undefined;
    for (;;) {
      while (this.accept(';'));
      if (this.peek().kind === 'end') break;
      if (last && result !== undefined) {
        const fix = 'Bind it to a name; or, to continue a line, end it with the operator.';
        this.fail(last, `this value is never used, as more text follows it. ${fix}`);
      }
      if (/^(const|let|var)$/.test(this.peek().text) && this.peek(1).kind === 'name') this.position++;
      if (last && this.peek().text === '-' && this.peek(-1).text !== ';') this.refuseContinuation(last);
      last = this.peek();
      if (this.atBinding()) this.binding();
      else result = this.expression();
      const next = this.peek();
      if (next.kind !== 'end' && next.text !== ';' && !next.startsLine) this.unexpected();
    }
    if (!last) this.fail(this.peek(), 'the formula is empty.');
    if (needsResult && result === undefined) {
      const fix = `End it with an expression. To compare, write ${last.text} == 1 or ${last.text} < -1.`;
      this.fail(last, `the formula ends with a binding, so it has no value. ${fix}`);
    }
    return { nodes: this.nodes, bindings: this.bindings, unread: this.unread, result };
  }

  private peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  private accept(symbol: string): boolean {
    const found = this.peek().text === symbol;
    if (found) this.position++;
    return found;
  }

  private fail(token: Token, problem: string): never {
    throw syntaxError(this.source, token.start, problem);
  }

  /** Refuses the next token, where `wanted`, or else an operator, should have come. */
  private unexpected(wanted?: string): never {
    const token = this.peek();
    const { kind, text, start, end } = token;
    if (kind === 'end') this.fail(token, `expected ${wanted}, but the formula ends.`);
    const found = `unexpected ${show(this.source.text.slice(start, end))}`;
    let fix = fixFor(text);
    if (kind === 'superscript' || text === '^') fix = ' Write a power as x^2 or (x^2)^3.';
    else if (text === ')' && this.openBrackets === 0) fix = ' It closes no "(".';
    else if (kind !== 'symbol' || text === '(' || text === '√') fix ||= ' To multiply write *, as in 2 * x.';
    this.fail(token, `${found}.${fix || ` Expected ${wanted ?? 'an operator'}.`}`);
  }

  /** A line that starts with a minus and ignores the binding above it was probably meant as part of that. */
  private refuseContinuation(bound: Token): void {
    if (this.tokens.slice(this.position).some(({ text }) => text === bound.text)) return;
    this.fail(this.peek(), 'to continue a line, end it with the operator; else end it with ";".');
  }

  private atBinding(): boolean {
    return this.peek().kind === 'name' && /^(=|<-)$/.test(this.peek(1).text);
  }

  private binding(): void {
    const { text } = this.peek();
    this.position += 2;
    const value = this.expression();
    this.scope.set(text, value);
    this.bindings.set(text, value);
    this.unread.add(text);
  }

  /** Parses what the token just read has opened. */
  private nested<Result>(parse: () => Result): Result {
    if (++this.depth > DEEPEST) {
      this.fail(this.peek(-1), `the formula nests deeper than ${DEEPEST}. Bind its parts to names.`);
    }
    const result = parse();
    this.depth--;
    return result;
  }

  private enclosed<Result>(parse: () => Result, closer: string): Result {
    this.openBrackets++;
    const result = this.nested(parse);
    if (!this.accept(closer)) this.unexpected(`"${closer}"`);
    this.openBrackets--;
    return result;
  }

  private expression(): number {
    const test = this.infix(1);
    if (!this.accept('?')) return test;
    const yes = this.enclosed(() => this.expression(), ':');
    const no = this.nested(() => this.expression());
    return this.apply('ifelse', test, yes, no);
  }

  /** How tightly the next token binds; 0 if it ends the expression, as a minus that starts a line does. */
  private tightness(): number {
    const { text, startsLine } = this.peek();
    return text === '-' && startsLine && this.openBrackets === 0 ? 0 : (INFIX.get(text)?.[1] ?? 0);
  }

  private infix(loosest: number): number {
    let left = this.prefix();
    /** The previous comparison of a chain, and its right side. */
    let link: [string, number] | undefined;
    for (let level = this.tightness(); level >= loosest; level = this.tightness()) {
      const token = this.tokens[this.position++];
      const [op] = INFIX.get(token.text) as [Operation, number];
      this.refuseRaisedPoint(token);
      const right = this.infix(level + 1);
      if (level !== COMPARISON) {
        left = this.apply(op, left, right);
        continue;
      }
      const [direction] = token.text;
      if (link && (link[0] !== direction || !'<>'.includes(direction))) {
        this.fail(token, 'a chain of comparisons must run one way, as in a < x <= b. Join others with &&.');
      }
      const middle = link ? link[1] : left;
      const test = direction === '>' ? this.apply(op, right, middle) : this.apply(op, middle, right);
      left = link ? this.apply('and', left, test) : test;
      link = [direction, right];
    }
    return left;
  }

  private refuseRaisedPoint(token: Token): void {
    if (token.text === '*' && /\d·\d/.test(this.source.text.slice(token.start - 1, token.end + 1))) {
      this.fail(token, 'this dot may be a decimal point or a product. Write . or *.');
    }
  }

  private prefix(): number {
    const token = this.peek();
    if (token.kind !== 'symbol' || !/^([-+!√]|not)$/.test(token.text)) return this.power();
    this.position++;
    if (token.text === '√') return this.root(token);
    const operand = this.nested(() => this.infix(token.text === 'not' ? NEGATION : SIGN));
    if (token.text === '+') return operand;
    if (token.text === '-') return this.apply('negate', operand);
    if (this.tightness() > NEGATION) {
      this.fail(token, 'R and JavaScript differ on how far "!" reaches. Write !(a < b) or (!a) < b.');
    }
    return this.apply('equal', operand, this.constant(0));
  }

  /** Copying loses the bar over a root, so a bare operand must be all that the bar could have covered. */
  private root(sign: Token): number {
    const isBare = this.peek().text !== '(';
    const operand = this.nested(() => this.primary());
    if (isBare && (this.tightness() > COMPARISON || this.atExponent())) {
      this.fail(sign, 'it is unclear how far this root reaches. Write √(x) or sqrt(x).');
    }
    return this.power(this.apply('sqrt', operand));
  }

  private atExponent(): boolean {
    return this.peek().text === '^' || this.peek().kind === 'superscript';
  }

  private power(base = this.primary()): number {
    if (!this.atExponent()) return base;
    const { text } = this.tokens[this.position++];
    const exponent = text === '^' ? this.nested(() => this.prefix()) : this.constant(Number(text));
    // The rounding of e would be magnified by the exponent.
    return base === this.euler ? this.apply('exp', exponent) : this.apply('pow', base, exponent);
  }

  private primary(): number {
    const token = this.peek();
    if (this.accept('(')) return this.enclosed(() => this.expression(), ')');
    if (token.kind !== 'number' && token.kind !== 'name' && token.text !== '∞') this.unexpected('a value');
    this.position++;
    if (token.kind === 'number') return this.number(token);
    const next = this.peek();
    return next.text === '(' && !next.startsLine ? this.call(token) : this.lookUp(token);
  }

  /** A leading zero is the sign of an octal number, or of one that a comma has split. */
  private number(token: Token): number {
    if (/^0\d/.test(token.text)) this.fail(token, `drop the leading zero.${fixFor(',')}`);
    return this.constant(Number(token.text));
  }

  private valueNamed(name: string): number | undefined {
    const own = this.scope.get(name);
    if (own !== undefined) return own;
    const value = CONSTANTS.get(name) ?? CONSTANTS.get(name.replace(NAMESPACE, ''));
    if (value === Math.E) return this.euler;
    return value === undefined ? undefined : this.constant(value);
  }

  private lookUp(token: Token): number {
    const { text } = token;
    this.unread.delete(text);
    return (
      this.valueNamed(text) ?? this.fail(token, unknownName(text, [...this.scope.keys()], this.variables))
    );
  }

  private call(token: Token): number {
    const name = token.text;
    // JavaScript's round sends halves up, and ours to the even number.
    const builtin = name === 'Math.round' ? undefined : FUNCTIONS.get(name.replace(NAMESPACE, ''));
    if (!builtin && this.valueNamed(name) !== undefined) this.unexpected();
    if (!builtin) this.fail(token, unknownFunction(name));
    this.position++;
    const args = this.enclosed(() => this.argumentList(`${name}(${builtin.signature})`), ')');
    if (args.length < builtin.least || args.length > builtin.most) {
      const hasDecimalComma = /\d,\d/.test(this.source.text.slice(token.start, this.peek().start));
      this.fail(token, wrongCount(name, builtin, args.length) + (hasDecimalComma ? fixFor(',') : ''));
    }
    return builtin.build(this, args);
  }

  private argumentList(usage: string): number[] {
    const args: number[] = [];
    while (this.peek().text !== ')') {
      if (this.peek().kind === 'name' && this.peek(1).text === '=') {
        this.fail(this.peek(1), `arguments go by position, as in ${usage}. To compare write ==.`);
      }
      args.push(this.expression());
      if (!this.accept(',')) break;
    }
    return args;
  }
}

/** Parses bindings, then an expression. Without `needsResult` the expression may be left out. */
export function parse(
  source: Source,
  variables: readonly string[],
  params: ReadonlyMap<string, number>,
  needsResult: boolean,
): ParsedText {
  return new Parser(source, variables, params).statements(needsResult);
}
