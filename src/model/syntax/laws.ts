// What may follow the ~ of a draw.
import { positionalNames } from '../../distributions/family.js';
import type { Token } from '../../formula/tokens.js';
import { show, suggestion } from '../../validation/messages.js';
import { ModelExpressionParser } from './expressions.js';
import { type LawSignature, OTHER_LAWS } from './signatures.js';
import { fixForLaw } from './spellings.js';
import type { Expression, Law } from './tree.js';

const plain = (name: string): string => name.replaceAll('_', '').toLowerCase();

export const ONLY_A_LAW = 'only a law may follow ~. Draw first, as in z ~ normal(), and then compute with z.';

export abstract class LawParser extends ModelExpressionParser {
  protected law(): Law {
    const token = this.peek();
    if (token.kind === 'number' || /^[-(]$/.test(token.text)) this.fail(token, ONLY_A_LAW);
    if (token.kind !== 'name') this.unexpected('a law, such as normal(0, 1)');
    this.position++;
    const place = this.placeOf(token);
    const isCall = this.peek().text === '(' && !this.peek().startsLine;
    const sampler = this.scope.samplerNamed(token.text);
    if (sampler && !isCall) return { kind: 'given', sampler, place };
    const name = [...this.families.keys(), ...OTHER_LAWS.keys()].find(
      (known) => plain(known) === plain(token.text),
    );
    if (!name) this.unknownLaw(token, sampler !== undefined);
    if (!isCall) this.fail(token, `a law needs its brackets: ${name}().`);
    const family = this.families.get(name);
    if (!family) return this.otherLaw(token, name, OTHER_LAWS.get(name) as LawSignature);
    return {
      kind: 'family',
      ...this.parametersOf(
        token,
        family,
        this.argumentList(() => this.value()),
      ),
      place,
    };
  }

  private unknownLaw(token: Token, isSampler: boolean): never {
    const { text } = token;
    if (isSampler)
      this.fail(token, `${text} is in params with its parameters. Write ${text} with no brackets.`);
    const inR = this.familyAfter('dr', text) ?? this.familyAfter('r', `r${text}`);
    const fix = fixForLaw(text) || (inR ? ` Write ${inR.name}(${positionalNames(inR).join(', ')}).` : '');
    if (!fix && this.scope.has(text))
      this.fail(token, `${text} is a value, not a law. To assign it, write = for ~.`);
    const known = [...this.families.keys(), ...OTHER_LAWS.keys()];
    this.fail(
      token,
      `unknown law ${show(text)}.${fix || suggestion(text, known) || ` The laws are ${known.join(', ')}.`}`,
    );
  }

  private lawList(): Law[] {
    const isCall = /^(c|list)$/.test(this.peek().text) && this.peek(1).text === '(';
    if (isCall) this.position += 2;
    else if (!this.accept('[')) this.unexpected('a list of laws, such as [normal(0, 1), normal(5, 2)]');
    const closer = isCall ? ')' : ']';
    return this.enclosed(
      () => [this.law(), ...(this.accept(',') ? this.separated(closer, () => this.law()) : [])],
      closer,
    );
  }

  private otherLaw(token: Token, name: string, signature: LawSignature): Law {
    const { names, required } = signature;
    const laws: Law[] = [];
    const list = this.argumentList((own, index): Expression | undefined => {
      const key = own ?? (laws.length === 0 ? names[index] : undefined);
      if (key === undefined || (key !== signature.law && key !== signature.laws)) return this.value();
      laws.push(...(key === signature.law ? [this.law()] : this.lawList()));
      return undefined;
    });
    const given = this.matched(token, list, names);
    const missing = names.find(
      (key, i) =>
        i < required &&
        (!(key in given) || (given[key] && (key === signature.law || key === signature.laws))),
    );
    if (missing) this.fail(token, `${name} needs its parameter ${missing}. It takes ${names.join(', ')}.`);
    const place = this.placeOf(token);
    const number = (value: number): Expression => ({ kind: 'number', value, place });
    if (name === 'truncated') {
      const { min = number(-Infinity), max = number(Infinity) } = given;
      return { kind: 'truncated', law: laws[0], min, max, place };
    }
    if (name === 'mixture') {
      const { weights = { kind: 'call' as const, name: '[', args: laws.map(() => number(1)), place } } =
        given;
      return { kind: 'mixture', laws, weights, place };
    }
    if (name === 'categorical')
      return { kind: 'categorical', weights: given.weights as Expression, values: given.values, place };
    const args = Object.fromEntries(Object.entries(given).filter(([, value]) => value)) as Record<
      string,
      Expression
    >;
    return { kind: 'joint', name, args, laws, place };
  }
}
