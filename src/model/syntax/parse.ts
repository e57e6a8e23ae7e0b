// A model's statements.
import type { Source } from '../../formula/errors.js';
import type { Token } from '../../formula/tokens.js';
import type { Operation } from '../../formula/tree.js';
import { LawParser, ONLY_A_LAW } from './laws.js';
import type { Scope } from './scope.js';
import { fixForFunction, fixForLink, fixForWord, lastPart } from './spellings.js';
import { type Expression, mistake, type Statement, type Target } from './tree.js';

const COMPOUND: Readonly<Record<string, Operation>> = {
  '+=': 'add',
  '-=': 'subtract',
  '*=': 'multiply',
  '/=': 'divide',
};

class Parser extends LawParser {
  /** @param resultName what to call the closing expression, where the text is a formula */
  text(resultName?: string): Statement[] {
    const statements = this.statements(resultName !== undefined);
    if (resultName !== undefined) {
      const token = this.peek();
      const value = this.value();
      while (this.accept(';'));
      statements.push(this.assignment(token, this.target(token, resultName), value));
    }
    if (this.peek().kind !== 'end') this.unexpected();
    if (statements.length === 0) this.fail(this.peek(), 'the model is empty.');
    for (const fail of this.scope.awaited.values()) fail();
    return statements;
  }

  private statements(mayEndInValue = false): Statement[] {
    const statements: Statement[] = [];
    for (;;) {
      while (this.accept(';'));
      if (this.peek().kind === 'end' || this.peek().text === '}') return statements;
      if (mayEndInValue && !this.atStatement()) return statements;
      statements.push(this.statement());
      const next = this.peek();
      const isEnded =
        next.kind === 'end' ||
        next.startsLine ||
        /^[;}]$/.test(next.text) ||
        /^[;}]$/.test(this.peek(-1).text);
      if (!isEnded) this.unexpected();
    }
  }

  /** Whether a statement comes next, and not an expression. */
  private atStatement(): boolean {
    if (this.peek().kind !== 'name') return false;
    const { text } = this.peek();
    if (/^(if|for|while)$/.test(text) && this.peek(1).text === '(') return true;
    if (/^(const|let|var)$/.test(text) && this.peek(1).kind === 'name') return true;
    let ahead = 1;
    for (
      let open = 0;
      this.peek(ahead).kind !== 'end' && (open > 0 || this.peek(ahead).text === '[');
      ahead++
    )
      open += Number(this.peek(ahead).text === '[') - Number(this.peek(ahead).text === ']');
    return /^(=|<-|[-+*/]=)$/.test(this.peek(ahead).text) || this.isTilde(this.peek(ahead));
  }

  private statement(): Statement {
    if (/^(const|let|var)$/.test(this.peek().text) && this.peek(1).kind === 'name') this.position++;
    const token = this.peek();
    const isStep = /^[-+]$/.test(this.peek(1).text) && this.peek(2).text === this.peek(1).text;
    if (token.text !== 'break' && !this.atStatement()) this.refuse(token, isStep);
    this.position++;
    if (token.text === 'break') {
      if (this.scope.loops === 0) this.fail(token, 'this break is in no loop.');
      return { kind: 'break', place: this.placeOf(token) };
    }
    if (!this.accept('(')) return this.setting(token);
    return token.text === 'if' ? this.conditional(token) : this.loop(token);
  }

  private refuse(token: Token, isStep: boolean): never {
    const { text } = token;
    if (/^(if|while)$/.test(text)) this.fail(token, `write ${text} (test) { ... }.`);
    if (text === 'for') this.fail(token, 'write for (i in 1:n) { ... }.');
    if (isStep) this.fail(token, `write ${text} ${this.peek(1).text}= 1.`);
    const isCall = this.peek(1).text === '(';
    const inner = this.peek(2).text + (this.peek(3).text === '[' ? '[...]' : '');
    const fix = fixForWord(text) || (isCall ? fixForLink(text, inner) || fixForFunction(lastPart(text)) : '');
    const usual =
      text === '-' ? ' To continue a line, end it with the operator.' : ' Write name = value, or name ~ law.';
    this.fail(token, `this is not a statement.${fix || usual}`);
  }

  /** The statements of a loop or a branch, with or without braces. */
  private body(): Statement[] {
    this.scope.depth++;
    const body = this.nested(() => {
      if (this.peek().kind === 'end') this.unexpected('a statement');
      if (!this.accept('{')) return [this.statement()];
      const statements = this.statements();
      if (!this.accept('}')) this.unexpected('"}"');
      return statements;
    });
    this.scope.depth--;
    return body;
  }

  private conditional(token: Token): Statement {
    const test = this.enclosed(() => this.expression(), ')');
    const yes = this.body();
    if (this.peek().text === ';' && this.peek(1).text === 'else') this.position++;
    return { kind: 'if', test, yes, no: this.accept('else') ? this.body() : [], place: this.placeOf(token) };
  }

  private loop(token: Token): Statement {
    const place = this.placeOf(token);
    const body = (): Statement[] => {
      this.scope.loops++;
      const statements = this.body();
      this.scope.loops--;
      return statements;
    };
    if (token.text === 'while')
      return { kind: 'while', test: this.enclosed(() => this.expression(), ')'), body: body(), place };
    const name = this.peek();
    if (name.kind !== 'name' || this.peek(1).text !== 'in') this.fail(name, 'write for (i in 1:n) { ... }.');
    this.position += 2;
    const range = this.enclosed(() => this.value(), ')');
    if (range.kind !== 'call' || range.name !== ':')
      throw mistake(range.place, 'a loop goes over a range. Write for (i in 1:length(x)), and use x[i].');
    const counter = { name: name.text, isCounter: true };
    const [from, to] = range.args;
    return { kind: 'for', counter, from, to, body: this.scope.withCounter(counter, body), place };
  }

  private target(token: Token, name: string, indices?: Target['indices']): Target {
    const variable = this.scope.toWrite(name, indices === undefined);
    if (variable.isCounter)
      this.fail(token, `${name} counts a loop, and cannot be set. Use another name, or a while loop.`);
    return { variable, indices, place: this.placeOf(token) };
  }

  private assignment(token: Token, target: Target, value: Expression): Statement {
    return { kind: 'assign', target, value, place: this.placeOf(token) };
  }

  /** An assignment or a draw. The right side is read first, as it may use the name's earlier meaning. */
  private setting(token: Token): Statement {
    const { text: name } = token;
    const place = this.placeOf(token);
    const indices = this.atIndices() ? this.indices() : undefined;
    if (this.atIndices()) this.fail(this.peek(), `write ${name}[i, j].`);
    const sign = this.tokens[this.position++];
    if (this.isTilde(sign)) {
      const law = this.law();
      if (this.infixFor(this.peek().text) && !this.peek().startsLine) this.fail(this.peek(), ONLY_A_LAW);
      return { kind: 'draw', target: this.target(token, name, indices), law, place };
    }
    if (Object.hasOwn(COMPOUND, sign.text)) {
      const whole = this.lookUp(token);
      const old = indices ? this.made({ kind: 'index', base: whole, indices, place }) : whole;
      const value = this.apply(sign, COMPOUND[sign.text], old, this.value());
      return this.assignment(token, this.target(token, name, indices), value);
    }
    const draw = this.drawAsInR(token, indices);
    if (draw) return draw;
    const value = this.value();
    return this.assignment(token, this.target(token, name, indices), value);
  }

  /** `x <- rnorm(n, mean, sd)`. */
  private drawAsInR(token: Token, indices: Target['indices']): Statement | undefined {
    const call = this.peek();
    const family =
      call.kind === 'name' && this.peek(1).text === '(' ? this.familyAfter('r', call.text) : undefined;
    if (!family) return undefined;
    this.position++;
    const [count, ...args] = this.argumentList(() => this.value());
    if (!count || (count.name ?? 'n') !== 'n')
      this.fail(call, `${call.text} takes the number of values first.`);
    if (this.infixFor(this.peek().text) && !this.peek().startsLine)
      this.fail(call, `draw in a statement of its own, z ~ ${family.name}(...), and then use z.`);
    const place = this.placeOf(call);
    const law = { kind: 'family', ...this.parametersOf(call, family, args), place } as const;
    const isOne = count.value.kind === 'number' && count.value.value === 1;
    if (!isOne && indices)
      this.fail(call, `write ${token.text}[...] ~ ${family.name}(...), which draws as many as it needs.`);
    const target = this.target(token, token.text, indices);
    if (isOne) return { kind: 'draw', target, law, place: target.place };
    const all = this.made({ kind: 'call', name: ':', args: [this.constant(1), count.value], place });
    return { kind: 'draw', target: { ...target, indices: [all] }, law, place: target.place };
  }
}

export function parseModel(source: Source, scope: Scope): Statement[] {
  return new Parser(source, scope).text();
}

/** Statements and a closing expression, which is assigned to `name`. */
export function parseFormula(source: Source, scope: Scope, name: string): Statement[] {
  return new Parser(source, scope).text(name);
}
