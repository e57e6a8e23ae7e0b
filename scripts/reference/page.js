// Lays out TypeDoc's model of the package as one page of Markdown.
import { ReflectionKind } from 'typedoc';

/** @typedef {import('typedoc').DeclarationReflection} Declaration */
/** @typedef {import('typedoc').SignatureReflection} Signature */

const INTRODUCTION = `# Reference

Every public function and type, by entry point. The [guide](guide.md) shows them at work. \`npm run docs\` makes this page
from the doc comments with TypeDoc, so an editor shows the same text.

A name with \`?\` is optional. Any number among a family's parameters may also be
[an array](distributions.md#a-parameter-for-each-value). In the densities, \`gamma\` and \`B\` are the gamma and beta
functions, and \`choose\` is the binomial coefficient. The examples leave out their imports, and \`rng\` is a generator.`;

/** The sections of the main entry point, by the folders of src/ that each covers. The last takes the rest. */
const SECTIONS = [
  ['Generators', /(^|\/)rng\//],
  ['Distributions', /(^|\/)distributions\//],
  ['Other samplers', /(^|\/)(inversion|sampling|processes)\//],
  ['Models and estimates', /(^|\/)(model|montecarlo|resampling)\//],
  ['Set-up', /./],
];

/** @param {unknown} text @returns {string} */
const code = (text) => `\`${text}\``;

/** @param {Declaration} item @returns {boolean} whether it is a function or a constant, and not a type */
const isValue = (item) => item.kindOf(ReflectionKind.Function | ReflectionKind.Variable);

/** Headings differ by more than case, and by entry point, so that each has its own anchor. @param {Declaration} item @returns {string} */
function titleOf(item) {
  if (!isValue(item)) return `Type ${code(item.name)}`;
  return item.parent.name === 'reference' ? `Reference ${code(item.name)}` : code(item.name);
}

/** @param {Declaration} item @returns {string} */
const linkTo = (item) =>
  `[${code(item.name)}](#${titleOf(item).toLowerCase().replaceAll('`', '').replace(' ', '-')})`;

/** @param {import('typedoc').Reflection | undefined} item @returns {boolean} */
const isExported = (item) => Boolean(item?.parent?.kindOf(ReflectionKind.Module));

/** @param {string} text @returns {string} with the characters escaped that Markdown would read as markup */
const escaped = (text) => text.replace(/[*<[]/g, '\\$&');

/** @param {import('typedoc').Comment | undefined} comment @returns {string} */
function proseOf(comment) {
  const parts = (comment?.summary ?? []).map(({ kind, text, target }) => {
    if (kind === 'inline-tag') return isExported(target) ? linkTo(target) : code(text);
    return kind === 'text' ? escaped(text) : text;
  });
  return parts.join('');
}

/** @param {import('typedoc').Comment | undefined} comment @returns {string[]} its prose, then its examples */
function blocksOf(comment) {
  const examples = comment?.getTags('@example') ?? [];
  return [proseOf(comment), ...examples.map(({ content }) => content.map(({ text }) => text).join(''))];
}

/** @param {Signature} signature @returns {import('typedoc').ParameterReflection[]} but the guard against stray options */
const parametersOf = ({ parameters = [] }) => parameters.filter(({ name }) => name !== 'extra');

/** @param {Signature} signature @returns {string} */
function callOf(signature) {
  const parameters = parametersOf(signature).map(
    ({ name, flags, type }) => `${flags.isRest ? '...' : ''}${name}${flags.isOptional ? '?' : ''}: ${type}`,
  );
  return `${signature.name}${genericsOf(signature)}(${parameters.join(', ')}): ${signature.type}`;
}

/** @param {Declaration | Signature} item @returns {string} */
function genericsOf({ typeParameters }) {
  const names = typeParameters?.map(({ name, type }) => (type ? `${name} extends ${type}` : name));
  return names ? `<${names.join(', ')}>` : '';
}

/** @param {Declaration} member @returns {string} */
function rowOf({ name, flags, type, comment, getSignature, signatures }) {
  const form = signatures?.map(callOf) ?? [type ?? getSignature?.type];
  const meaning = [comment, getSignature?.comment, ...(signatures ?? []).map((each) => each.comment)];
  const cells = [
    code(name + (flags.isOptional ? '?' : '')),
    form.map(code).join('<br>'),
    [...new Set(meaning.map(proseOf))].join(' '),
  ];
  return `| ${cells.map((cell) => cell.replace(/\s+/g, ' ').replaceAll('|', '\\|').trim()).join(' | ')} |`;
}

/** @param {Declaration[]} members @returns {string} */
function tableOf(members) {
  const rows = members.filter(({ name }) => name !== 'constructor').map(rowOf);
  return rows.length > 0 ? ['| Name | Type | Meaning |', '| --- | --- | --- |', ...rows].join('\n') : '';
}

/** @param {Declaration} item @returns {Declaration | undefined} the options of a family's constructor */
const familyOptionsOf = ({ type }) =>
  type?.name === 'FamilyConstructor' ? type.typeArguments[0].reflection : undefined;

/** @param {string} text of a declaration @param {Map<string, Declaration>} types @returns {string} */
function typesIn(text, types) {
  const named = [...new Set(text.match(/\b[A-Z]\w+/g))].flatMap((name) => types.get(name) ?? []);
  return named.length > 0 ? `Types: ${named.map(linkTo).join(', ')}.` : '';
}

/** @param {Declaration} item @param {Map<string, Declaration>} types @returns {string[]} */
function valueEntry(item, types) {
  const heading = `### ${titleOf(item)}`;
  const options = familyOptionsOf(item);
  if (options) {
    const [prose, ...examples] = blocksOf(item.comment);
    const call = `${item.name}(options: ${options.name}): Distribution`;
    const members = options.children ?? [];
    const details = members.length > 0 ? tableOf(members) : typesIn(options.name, types);
    return [heading, `\`\`\`ts\n${call}\n\`\`\``, prose, details, ...examples];
  }
  const calls = item.signatures?.map(callOf) ?? [`const ${item.name}: ${item.type}`];
  const comments = [item, ...(item.signatures ?? [])].flatMap(({ comment }) => blocksOf(comment));
  return [
    heading,
    `\`\`\`ts\n${calls.join('\n')}\n\`\`\``,
    ...new Set(comments),
    typesIn(calls.join(), types),
  ];
}

/** @param {Declaration} item @param {Map<string, Declaration>} types @returns {string[]} */
function typeEntry(item, types) {
  const bases = (item.extendedTypes ?? []).flatMap(({ reflection }) => reflection ?? []);
  const inherited = new Set(bases.flatMap(({ children = [] }) => children.map(({ name }) => name)));
  const members = (item.children ?? []).filter(
    ({ name, flags }) => !(flags.isInherited && inherited.has(name)),
  );
  const table = tableOf(members);
  const calls = [...new Set(item.signatures?.map(callOf))].join('\n');
  return [
    `### ${titleOf(item)}`,
    ...blocksOf(item.comment),
    item.type ? `\`\`\`ts\ntype ${item.name}${genericsOf(item)} = ${item.type}\n\`\`\`` : '',
    calls && `\`\`\`ts\n${calls}\n\`\`\``,
    bases.length > 0 ? `It has the members of ${bases.map(linkTo).join(' and ')}.` : '',
    table,
    typesIn(`${item.type} ${calls} ${table.match(/`.*?`/g)}`, types),
  ];
}

/** @param {import('typedoc').ProjectReflection} project @returns {string} */
export function pageOf({ children: [main, ...others] }) {
  const own = ({ children }) =>
    children
      .filter(({ variant }) => variant !== 'reference')
      .sort((a, b) => a.name.localeCompare(b.name, 'en'));
  const all = [main, ...others].flatMap(own);
  // A family's options stand under the family.
  const shownInPlace = new Set(all.map(familyOptionsOf).filter((options) => options?.children));
  const types = new Map(
    all.filter((item) => !isValue(item) && !shownInPlace.has(item)).map((item) => [item.name, item]),
  );
  const sectionOf = ({ sources }) => SECTIONS.find(([, folders]) => folders.test(sources[0].fileName))[0];
  const sections = [
    ...SECTIONS.map(([title]) => [title, own(main).filter((item) => sectionOf(item) === title)]),
    ...others.map((entry) => [code(`variates/${entry.name}`), own(entry)]),
  ].map(([title, items]) => ({ title, values: items.filter(isValue) }));
  const contents = sections.map(({ title, values }) => `- **${title}:** ${values.map(linkTo).join(', ')}`);
  const blocks = [
    INTRODUCTION,
    [...contents, '- **[Types](#types)** of options and results'].join('\n'),
    ...sections.flatMap(({ title, values }) => [
      `## ${title}`,
      ...values.flatMap((item) => valueEntry(item, types)),
    ]),
    '## Types',
    ...[...types.keys()].sort().flatMap((name) => typeEntry(types.get(name), types)),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
