// A model's expressions: those of formulas, with arrays, ranges and R's functions of the families.
import { families } from '../../distributions/families.js';
import { type Family, positionalNames } from '../../distributions/family.js';
import { type Form, formOf } from '../../distributions/form.js';
import { CONSTANTS, FUNCTIONS, NAMESPACE } from '../../formula/builtins.js';
import { fixFor, type Source, wrongCount } from '../../formula/errors.js';
import { ExpressionParser } from '../../formula/expression-parser.js';
import type { Token } from '../../formula/tokens.js';
import type { Operation } from '../../formula/tree.js';
import { show, suggestion } from '../../validation/messages.js';
import type { Scope } from './scope.js';
import { ARRAY_FUNCTIONS, OTHER_LAWS } from './signatures.js';
import { fixForFunction, fixForWord, lastPart } from './spellings.js';
import { type Expression, mistake, type Place } from './tree.js';
import { operandsOf } from './walk.js';

/** Later passes recurse through an expression, and visit the middle of `a < x < b` twice. */
const TALLEST = 1200;
const LARGEST = 200_000;
const ARITHMETIC = /^(add|subtract|multiply|divide|mod)$/;
const COMPARISON = /^(less|lessOrEqual|equal|notEqual|and|or)$/;

const BOTH_ENDS = 'a range needs both ends, and counts from 1, as in x[2:length(x)].';

/** One argument of a call, with its name if it has one. */
export interface Argument<Value = Expression> {
  readonly name: string | undefined;
  readonly token: Token;
  readonly value: Value;
}

export abstract class ModelExpressionParser extends ExpressionParser<Expression> {
  protected readonly families = families();
  private readonly extents = new Map<Expression, readonly [height: number, size: number]>();
  private readonly bracketed = new Set<Expression>();
  private readonly eulers = new Set<Expression>();

  constructor(
    source: Source,
    protected readonly scope: Scope,
  ) {
    super(source, source.name === 'text' ? 'model' : 'formula');
  }

  protected placeOf({ start }: Token): Place {
    return { source: this.source, start };
  }

  protected constant(value: number): Expression {
    return { kind: 'number', value, place: this.placeOf(this.tokens[Math.max(0, this.position - 1)]) };
  }

  protected apply(token: Token, op: Operation, ...args: Expression[]): Expression {
    const place = this.placeOf(token);
    return this.made(
      token.text === '%*%' ? { kind: 'call', name: '%*%', args, place } : { kind: 'apply', op, args, place },
    );
  }

  protected isEuler(expression: Expression): boolean {
    return this.eulers.has(expression);
  }

  /** As in R, a matrix product binds as tightly as %%. */
  protected override infixFor(text: string): readonly [Operation, number] | undefined {
    return super.infixFor(text === '%*%' ? '%%' : text);
  }

  protected override adviceOn(token: Token): string {
    if (this.isTilde(token)) return ' A draw is a statement of its own: name ~ law.';
    return fixForWord(token.text) || (/^[[{]$/.test(token.text) ? '' : fixFor(token.text));
  }

  protected isTilde({ start, kind }: Token): boolean {
    return kind === 'symbol' && /[~∼]/.test(this.source.text[start]);
  }

  protected made(expression: Expression): Expression {
    let [height, size] = [0, 1];
    for (const operand of operandsOf(expression)) {
      const extent = this.extents.get(operand) ?? [1, 1];
      height = Math.max(height, extent[0]);
      size += extent[1];
    }
    if (height >= TALLEST || size > LARGEST)
      throw mistake(
        expression.place,
        'this expression is too long. Bind its parts to names, or use an array and sum.',
      );
    this.extents.set(expression, [height + 1, size]);
    return expression;
  }

  /** An expression, or a range `a:b`. */
  protected value(): Expression {
    const from = this.expression();
    const colon = this.peek();
    if (!this.accept(':')) return from;
    if (/^[,\]]$/.test(this.peek().text)) this.fail(colon, BOTH_ENDS);
    const to = this.expression();
    for (const end of [from, to]) {
      if (end.kind === 'apply' && ARITHMETIC.test(end.op) && !this.bracketed.has(end))
        throw mistake(end.place, 'R and Stan read this range differently. Write 1:(n - 1), or (1:n) - 1.');
    }
    return this.made({ kind: 'call', name: ':', args: [from, to], place: this.placeOf(colon) });
  }

  protected override primary(): Expression {
    const token = this.peek();
    let result: Expression;
    if (this.accept('(')) {
      result = this.enclosed(() => this.value(), ')');
      this.bracketed.add(result);
    } else if (this.accept('[')) {
      const args = this.enclosed(() => this.separated(']', () => this.value()), ']');
      if (args.length === 0) this.fail(token, 'an array needs an element. To declare one, write x[1:n] = 0.');
      result = this.made({ kind: 'call', name: '[', args, place: this.placeOf(token) });
    } else result = super.primary();
    while (this.atIndices()) {
      const indices = this.indices();
      result = this.made({ kind: 'index', base: result, indices, place: this.placeOf(token) });
    }
    return result;
  }

  protected atIndices(): boolean {
    return this.peek().text === '[' && !this.peek().startsLine;
  }

  protected indices(): (Expression | undefined)[] {
    this.position++;
    const index = (): Expression | undefined => {
      if (this.peek().text === ':' && /^[,\]]$/.test(this.peek(1).text)) this.position++;
      if (/^[,\]]$/.test(this.peek().text)) return undefined;
      if (this.peek().text === ':') this.fail(this.peek(), BOTH_ENDS);
      const value = this.value();
      if (value.kind === 'apply' && COMPARISON.test(value.op))
        throw mistake(
          value.place,
          'a test cannot pick elements, as lengths are fixed. Write sum(x * (x > 0)), say.',
        );
      return value;
    };
    return this.enclosed(() => {
      const indices = [index()];
      if (this.accept(',')) indices.push(index());
      if (this.peek().text === ',') this.fail(this.peek(), 'an array has one index or two.');
      return indices;
    }, ']');
  }

  protected separated<Item>(closer: string, item: (index: number) => Item): Item[] {
    const items: Item[] = [];
    while (this.peek().text !== closer) {
      items.push(item(items.length));
      if (!this.accept(',')) break;
    }
    return items;
  }

  /** Reads a call's brackets. `read` is told the name of each argument, if it has one, and its position. */
  protected argumentList<Value>(read: (name: string | undefined, index: number) => Value): Argument<Value>[] {
    this.position++;
    const argument = (index: number): Argument<Value> => {
      const token = this.peek();
      if (token.text === '{')
        this.fail(token, 'name arguments with no braces, as in normal(mean = 0, sd = 1).');
      const name = token.kind === 'name' && this.peek(1).text === '=' ? token.text : undefined;
      if (name) this.position += 2;
      return { name, token, value: read(name, index) };
    };
    return this.enclosed(() => this.separated(')', argument), ')');
  }

  /** Arguments by name. As in R, those without one take the first of `positional` that are left. */
  protected matched<Value>(
    call: Token,
    args: readonly Argument<Value>[],
    names: readonly string[],
    positional: readonly string[] = names,
  ): Record<string, Value> {
    const given: Record<string, Value> = {};
    for (const { name, token, value } of args) {
      if (name === undefined) continue;
      if (!names.includes(name)) {
        const hint = /^(tau|prec)/.test(name) ? ' A precision is 1 / sd^2.' : suggestion(name, names);
        this.fail(token, `${call.text} has no parameter ${show(name)}.${hint} It takes ${names.join(', ')}.`);
      }
      if (name in given) this.fail(token, `${call.text} is given ${name} twice.`);
      given[name] = value;
    }
    const left = positional.filter((name) => !(name in given));
    for (const { token, value } of args.filter(({ name }) => name === undefined)) {
      const name =
        left.shift() ??
        this.fail(token, `too many arguments: by position, ${call.text} takes ${positional.join(', ')}.`);
      given[name] = value;
    }
    return given;
  }

  /** A family's parameters, in the order of the form that they select, with the defaults filled in. */
  protected parametersOf(
    call: Token,
    family: Family,
    args: readonly Argument[],
  ): { form: Form; args: Expression[] } {
    const names = family.parameters.map(({ name }) => name);
    if (family.mustBeNamed && args.some(({ name }) => name === undefined)) {
      const usage = `${call.text}(${positionalNames(family)
        .map((name) => `${name} = ...`)
        .join(', ')})`;
      this.fail(call, `name the parameters, as in ${usage}. ${family.mustBeNamed}`);
    }
    const replaced = args.map(({ name }) =>
      name && names.includes(name) ? family.variants?.[name]?.replaces : undefined,
    );
    const given = this.matched(
      call,
      args,
      names,
      positionalNames(family).filter((name) => !replaced.includes(name)),
    );
    for (const [i, name] of replaced.entries())
      if (name && name in given) this.fail(args[i].token, `give ${name} or ${args[i].name}, but not both.`);
    const form = formOf(family, given);
    const values = form.parameters.map(({ name, default: usual }): Expression => {
      if (given[name]) return given[name];
      if (usual === undefined)
        this.fail(call, `${call.text} needs its parameter ${name}. It takes ${names.join(', ')}.`);
      return { kind: 'number', value: usual, place: this.placeOf(call) };
    });
    return { form, args: values };
  }

  /** The family whose name, or name in R, follows a letter such as the p of pnorm. */
  protected familyAfter(letters: string, name: string): Family | undefined {
    if (!letters.includes(name[0])) return undefined;
    const rest = name.slice(1);
    return [...this.families.values()].find(
      (family) => family.rName === rest || family.name.toLowerCase() === rest.toLowerCase(),
    );
  }

  protected lookUp(token: Token): Expression {
    const { text } = token;
    const place = this.placeOf(token);
    const variable = this.scope.find(text);
    if (variable) return { kind: 'name', variable, place };
    const value = CONSTANTS.get(text) ?? CONSTANTS.get(text.replace(NAMESPACE, ''));
    if (value !== undefined) {
      const constant = this.constant(value);
      if (value === Math.E) this.eulers.add(constant);
      return constant;
    }
    if (this.scope.samplerNamed(text)) this.fail(token, `${text} is a law. Draw from it: x ~ ${text}.`);
    const { names } = this.scope;
    const fail = (): never => this.fail(token, this.unknownName(token, names));
    return { kind: 'name', variable: this.scope.loops > 0 ? this.scope.await(text, fail) : fail(), place };
  }

  private unknownName({ text, start }: Token, names: readonly string[]): string {
    const isSetLater = this.tokens.some(
      (token, i) =>
        token.start > start && token.text === text && /^(=|<-|!|\[)$/.test(this.tokens[i + 1].text),
    );
    if (isSetLater)
      return `${text} has no value yet. Statements run in order, so move the one that sets it up.`;
    if (FUNCTIONS.has(text) || ARRAY_FUNCTIONS.has(text)) return `${text} is a function. Write ${text}(x).`;
    if (/^[TF]$/.test(text))
      return `unknown name ${show(text)}. Write TRUE or FALSE in full, or pass it in params.`;
    const isWord = !/^(I|data|model)$/.test(text);
    const fix =
      (isWord && fixForWord(text)) ||
      this.fixForMethod(text) ||
      suggestion(text, [...names, ...CONSTANTS.keys()]);
    return `unknown name ${show(text)}.${fix} Set it in an earlier statement, or pass it in params.`;
  }

  protected call(token: Token): Expression {
    const name = token.text === 'Math.round' ? token.text : token.text.replace(NAMESPACE, '');
    const place = this.placeOf(token);
    if (name === 'var' && name !== token.text)
      this.fail(token, 'NumPy divides by n, and R by n - 1. Write mean((x - mean(x))^2), or var(x).');
    const signature = ARRAY_FUNCTIONS.get(name) ?? FUNCTIONS.get(name);
    const family = this.familyAfter('dpq', name);
    if (!signature && !family) this.unknownFunction(token, name);
    const args = this.argumentList(() => this.value());
    const named = args.find((arg) => arg.name !== undefined);
    if (family && (!signature || named || args.length > signature.most))
      return this.familyCall(token, name, family, args);
    const { signature: usage, least, most } = signature as NonNullable<typeof signature>;
    if (named)
      this.fail(named.token, `arguments go by position, as in ${name}(${usage}). To compare write ==.`);
    if (args.length < least || args.length > most)
      this.fail(token, wrongCount(name, { signature: usage, least, most }, args.length));
    return this.made({ kind: 'call', name, args: args.map(({ value }) => value), place });
  }

  private unknownFunction(token: Token, name: string): never {
    const last = lastPart(name).replace(/_rng$/, '');
    const law =
      this.families.get(last) ??
      this.familyAfter('r', last) ??
      (last === name ? undefined : this.familyAfter('r', `r${last}`));
    if (law || OTHER_LAWS.has(name)) {
      const fix = `Draw in a statement of its own, z ~ ${law?.name ?? name}(...), and then use z.`;
      this.fail(token, `${name} is a law, and has no value. ${fix}${fixFor(name)}`);
    }
    if (this.scope.has(name))
      this.fail(token, `${name} is not a function. Write ${name}[i] to index, or ${name} * (...).`);
    const fix =
      fixForFunction(name) ||
      fixFor(name) ||
      this.fixForMethod(name) ||
      fixForFunction(last) ||
      suggestion(name, [...FUNCTIONS.keys(), ...ARRAY_FUNCTIONS.keys()]);
    this.fail(token, `unknown function ${show(token.text)}.${fix}`);
  }

  /** For x.length or x.sum(). */
  private fixForMethod(text: string): string {
    const [owner, method] = [text.slice(0, text.lastIndexOf('.')), lastPart(text)];
    return method !== text && this.scope.has(owner) && ARRAY_FUNCTIONS.has(method)
      ? ` Write ${method}(${owner}).`
      : '';
  }

  private familyCall(token: Token, name: string, family: Family, args: readonly Argument[]): Expression {
    const curve = name[0] as 'd' | 'p' | 'q';
    const flagNames = curve === 'd' ? /^log$/ : /^(log|log\.p|lower\.tail|lowerTail)$/;
    const flags = args.filter((arg) => flagNames.test(arg.name ?? ''));
    const flag = (start: string, usual: boolean): boolean => {
      const found = flags.find((arg) => arg.name?.startsWith(start));
      if (!found) return usual;
      return found.value.kind === 'number'
        ? found.value.value !== 0
        : this.fail(found.token, `${found.name} must be TRUE or FALSE.`);
    };
    const [first, ...rest] = args.filter((arg) => !flags.includes(arg));
    if (!first || !/^[xqp]?$/.test(first.name ?? ''))
      this.fail(token, `${name} takes a value first, and then the parameters.`);
    const extra = rest.filter((arg) => arg.name === undefined)[positionalNames(family).length];
    if (extra && /^true|^false/i.test(extra.token.text))
      this.fail(
        extra.token,
        `name this argument, as in ${curve === 'd' ? 'log' : 'lower.tail'} = ${extra.token.text}.`,
      );
    const { form, args: values } = this.parametersOf(token, family, rest);
    const [isLower, isLog] = [flag('lower', true), flag('log', false)];
    return this.made({
      kind: 'family',
      curve,
      form,
      isLower,
      isLog,
      args: [first.value, ...values],
      place: this.placeOf(token),
    });
  }
}
