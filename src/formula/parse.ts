import { CONSTANTS, FUNCTIONS, NAMESPACE } from './builtins.js';
import { fixFor, type Source, unknownFunction, unknownName, wrongCount } from './errors.js';
import { ExpressionParser } from './expression-parser.js';
import { normalName, type Token } from './tokens.js';
import { NodeList, type Operation, type Tree } from './tree.js';

export interface ParsedText extends Tree {
  /** The names that the text does not read after it last binds them. */
  readonly unread: ReadonlySet<string>;
}

class Parser extends ExpressionParser<number> {
  private readonly list = new NodeList();
  private readonly scope = new Map<string, number>();
  private readonly bindings = new Map<string, number>();
  private readonly unread = new Set<string>();
  private readonly euler = this.constant(Math.E);

  constructor(
    source: Source,
    private readonly variables: readonly string[],
    params: ReadonlyMap<string, number>,
  ) {
    super(source, 'formula');
    for (const [value, name] of variables.entries()) {
      this.scope.set(normalName(name), this.list.append({ op: 'variable', args: [], value }));
    }
    for (const [name, value] of params) this.scope.set(normalName(name), this.constant(value));
  }

  protected constant(value: number): number {
    return this.list.constant(value);
  }

  protected apply(_: Token, op: Operation, ...args: number[]): number {
    return this.list.apply(op, ...args);
  }

  protected isEuler(id: number): boolean {
    return id === this.euler;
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
    return { nodes: this.list.nodes, bindings: this.bindings, unread: this.unread, result };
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

  private valueNamed(name: string): number | undefined {
    const own = this.scope.get(name);
    if (own !== undefined) return own;
    const value = CONSTANTS.get(name) ?? CONSTANTS.get(name.replace(NAMESPACE, ''));
    if (value === Math.E) return this.euler;
    return value === undefined ? undefined : this.constant(value);
  }

  protected lookUp(token: Token): number {
    const { text } = token;
    this.unread.delete(text);
    return (
      this.valueNamed(text) ?? this.fail(token, unknownName(text, [...this.scope.keys()], this.variables))
    );
  }

  protected call(token: Token): number {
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
    return builtin.build(this.list, args);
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
