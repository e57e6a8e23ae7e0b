// The grammar of expressions, which formulas and models share.
import { show } from '../validation/messages.js';
import { fixFor, type Source, syntaxError } from './errors.js';
import { type Token, tokenize } from './tokens.js';
import type { Operation } from './tree.js';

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

/**
 * Precedence climbing, which makes an E of each expression. It recurses only where the text nests, so its depth is
 * bounded by DEEPEST.
 */
export abstract class ExpressionParser<E> {
  protected readonly tokens: Token[];
  protected position = 0;
  private depth = 0;
  private openBrackets = 0;

  /** @param noun what errors call the text */
  constructor(
    protected readonly source: Source,
    private readonly noun: string,
  ) {
    this.tokens = tokenize(source.text);
  }

  protected abstract constant(value: number): E;
  protected abstract apply(token: Token, op: Operation, ...args: E[]): E;
  protected abstract isEuler(expression: E): boolean;
  protected abstract lookUp(name: Token): E;
  /** Reads the brackets that follow a function's name. */
  protected abstract call(name: Token): E;

  protected infixFor(text: string): readonly [Operation, number] | undefined {
    return INFIX.get(text);
  }

  /** What to write in place of an unexpected token, after a space, or nothing. */
  protected adviceOn(token: Token): string {
    return fixFor(token.text);
  }

  protected peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  protected accept(symbol: string): boolean {
    const found = this.peek().text === symbol;
    if (found) this.position++;
    return found;
  }

  protected fail(token: Token, problem: string): never {
    throw syntaxError(this.source, token.start, problem);
  }

  /** Refuses the next token, where `wanted`, or else an operator, should have come. */
  protected unexpected(wanted?: string): never {
    const token = this.peek();
    const { kind, text, start, end } = token;
    if (kind === 'end') this.fail(token, `expected ${wanted}, but the ${this.noun} ends.`);
    const found = `unexpected ${show(this.source.text.slice(start, end))}`;
    let fix = this.adviceOn(token);
    if (kind === 'superscript' || text === '^') fix = ' Write a power as x^2 or (x^2)^3.';
    else if (text === ')' && this.openBrackets === 0) fix = ' It closes no "(".';
    else if (kind !== 'symbol' || text === '(' || text === '√') fix ||= ' To multiply write *, as in 2 * x.';
    this.fail(token, `${found}.${fix || ` Expected ${wanted ?? 'an operator'}.`}`);
  }

  /** Parses what the token just read has opened. */
  protected nested<Result>(parse: () => Result): Result {
    if (++this.depth > DEEPEST) {
      this.fail(this.peek(-1), `the ${this.noun} nests deeper than ${DEEPEST}. Bind its parts to names.`);
    }
    const result = parse();
    this.depth--;
    return result;
  }

  protected enclosed<Result>(parse: () => Result, closer: string): Result {
    this.openBrackets++;
    const result = this.nested(parse);
    if (!this.accept(closer)) this.unexpected(`"${closer}"`);
    this.openBrackets--;
    return result;
  }

  protected expression(): E {
    const test = this.infix(1);
    const token = this.peek();
    if (!this.accept('?')) return test;
    const yes = this.enclosed(() => this.expression(), ':');
    const no = this.nested(() => this.expression());
    return this.apply(token, 'ifelse', test, yes, no);
  }

  /** How tightly the next token binds; 0 if it ends the expression, as a minus that starts a line does. */
  private tightness(): number {
    const { text, startsLine } = this.peek();
    return text === '-' && startsLine && this.openBrackets === 0 ? 0 : (this.infixFor(text)?.[1] ?? 0);
  }

  private infix(loosest: number): E {
    let left = this.prefix();
    /** The previous comparison of a chain, and its right side. */
    let link: [string, E] | undefined;
    for (let level = this.tightness(); level >= loosest; level = this.tightness()) {
      const token = this.tokens[this.position++];
      const [op] = this.infixFor(token.text) as [Operation, number];
      this.refuseRaisedPoint(token);
      const right = this.infix(level + 1);
      if (level !== COMPARISON) {
        left = this.apply(token, op, left, right);
        continue;
      }
      const [direction] = token.text;
      if (link && (link[0] !== direction || !'<>'.includes(direction))) {
        this.fail(token, 'a chain of comparisons must run one way, as in a < x <= b. Join others with &&.');
      }
      const middle = link ? link[1] : left;
      const test =
        direction === '>' ? this.apply(token, op, right, middle) : this.apply(token, op, middle, right);
      left = link ? this.apply(token, 'and', left, test) : test;
      link = [direction, right];
    }
    return left;
  }

  private refuseRaisedPoint(token: Token): void {
    if (token.text === '*' && /\d·\d/.test(this.source.text.slice(token.start - 1, token.end + 1))) {
      this.fail(token, 'this dot may be a decimal point or a product. Write . or *.');
    }
  }

  private prefix(): E {
    const token = this.peek();
    if (token.kind !== 'symbol' || !/^([-+!√]|not)$/.test(token.text)) return this.power();
    this.position++;
    if (token.text === '√') return this.root(token);
    const operand = this.nested(() => this.infix(token.text === 'not' ? NEGATION : SIGN));
    if (token.text === '+') return operand;
    if (token.text === '-') return this.apply(token, 'negate', operand);
    if (this.tightness() > NEGATION) {
      this.fail(token, 'R and JavaScript differ on how far "!" reaches. Write !(a < b) or (!a) < b.');
    }
    return this.apply(token, 'equal', operand, this.constant(0));
  }

  /** Copying loses the bar over a root, so a bare operand must be all that the bar could have covered. */
  private root(sign: Token): E {
    const isBare = this.peek().text !== '(';
    const operand = this.nested(() => this.primary());
    if (isBare && (this.tightness() > COMPARISON || this.atExponent())) {
      this.fail(sign, 'it is unclear how far this root reaches. Write √(x) or sqrt(x).');
    }
    return this.power(this.apply(sign, 'sqrt', operand));
  }

  private atExponent(): boolean {
    return this.peek().text === '^' || this.peek().kind === 'superscript';
  }

  private power(base = this.primary()): E {
    if (!this.atExponent()) return base;
    const token = this.tokens[this.position++];
    const { text } = token;
    const exponent = text === '^' ? this.nested(() => this.prefix()) : this.constant(Number(text));
    // The rounding of e would be magnified by the exponent.
    return this.isEuler(base) ? this.apply(token, 'exp', exponent) : this.apply(token, 'pow', base, exponent);
  }

  protected primary(): E {
    const token = this.peek();
    if (this.accept('(')) return this.enclosed(() => this.expression(), ')');
    if (token.kind !== 'number' && token.kind !== 'name' && token.text !== '∞') this.unexpected('a value');
    this.position++;
    if (token.kind === 'number') return this.number(token);
    const next = this.peek();
    return next.text === '(' && !next.startsLine ? this.call(token) : this.lookUp(token);
  }

  /** A leading zero is the sign of an octal number, or of one that a comma has split. */
  private number(token: Token): E {
    if (/^0\d/.test(token.text)) this.fail(token, `drop the leading zero.${fixFor(',')}`);
    return this.constant(Number(token.text));
  }
}
