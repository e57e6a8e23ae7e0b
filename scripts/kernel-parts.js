// Cuts the one compiled module into parts, so that an app holds only the parts whose kernels it imports.
// The core has the memory, its data, the table and the globals. Other parts import those, and the core's long functions.
import binaryen from 'binaryen';

/** The first pattern that a kernel's file matches names its part. */
const PARTS = {
  families: /samplers\/(count|gamma|multivariate|transformed)|saddle-point/,
  rarer: /samplers\/(von-mises|zipf)/,
  estimators: /assembly\/(compose|designs|inversion|rejection|sobol|sums|survey|vegas)$|lcg$/,
  copulas: /score-table/,
  convergence: /assembly\/convergence$/,
  models: /assembly\/(model|summaries)$/,
  order: /assembly\/order$/,
  resampling: /assembly\/resampling$/,
  mcmc: /assembly\/mcmc\//,
  r: /assembly\/r\//,
  core: /./,
};
export const PART_NAMES = Object.keys(PARTS);

/** A function with less text than this is copied, since a call to another module would be slower. */
const SHORTEST_SHARED = 6000;
const NAME = /\$"[^"]*"|\$[^\s()]+/g;

/** @param {string} file @returns {string} */
export function partOf(file) {
  return PART_NAMES.find((part) => PARTS[part].test(file));
}

/** @param {string} form @returns {string} the first name in it */
const nameIn = (form) => form.match(NAME)[0];

/** The top-level forms of a module's text, by their kind. @param {string} text @returns {(kind: string) => string[]} */
function formsOf(text) {
  const forms = text.slice(text.indexOf('\n'), text.lastIndexOf(')')).split(/\n(?= \()/);
  return (kind) => forms.filter((form) => form.startsWith(` (${kind} `));
}

/**
 * The functions that some forms lead to.
 * @param {Map<string, string>} functions @param {string[]} roots @param {(name: string) => boolean} isLeaf
 * @returns {string[]}
 */
function reach(functions, roots, isLeaf) {
  const namesIn = (form) =>
    [...form.matchAll(/\((?:call|func|start) (\$[^\s()]+|\$"[^"]*")/g)].map(([, name]) => name);
  const reached = new Set(
    roots.flatMap((form) => (form.startsWith(' (elem') ? form.match(NAME).slice(1) : namesIn(form))),
  );
  for (const name of reached)
    if (!isLeaf(name)) for (const next of namesIn(functions.get(name))) reached.add(next);
  return [...functions.keys()].filter((name) => reached.has(name));
}

/** @param {string[]} forms @returns {Buffer} */
function assemble(forms) {
  binaryen.setOptimizeLevel(3);
  binaryen.setGenerateStackIR(true);
  binaryen.setOptimizeStackIR(true);
  const module = binaryen.parseText(`(module\n${forms.join('\n')})`);
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt, MutableGlobals } =
    binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt | MutableGlobals);
  if (!module.validate()) throw new Error('A part of the kernels is not valid.');
  const bytes = Buffer.from(module.emitBinary());
  module.dispose();
  return bytes;
}

/**
 * @param {Buffer} whole the compiled module
 * @param {Map<string, string>} partOfKernel
 * @returns {Record<string, Buffer>} each part's bytes
 */
export function splitKernels(whole, partOfKernel) {
  const module = binaryen.readBinary(whole);
  const forms = formsOf(module.emitText());
  module.dispose();
  const functions = new Map(forms('func').map((form) => [nameIn(form), form]));
  const exportsOf = (part) => forms('export').filter((form) => partOfKernel.get(form.split('"')[1]) === part);
  const startUp = [...forms('elem'), ...forms('start')];
  const inCore = reach(functions, [...exportsOf('core'), ...startUp], () => false);
  const isShared = (name) => inCore.includes(name) && functions.get(name).length >= SHORTEST_SHARED;

  const lent = new Set();
  /** @param {string} declaration of something in the core @returns {string} */
  const borrow = (declaration) => {
    const [kind, name] = [declaration.match(/\w+/)[0], nameIn(declaration)];
    lent.add(` (export "${kind[0]}${name.slice(1)}" (${kind} ${name}))`);
    return ` (import "core" "${kind[0]}${name.slice(1)}"${declaration})`;
  };
  const parts = {};
  for (const part of PART_NAMES.filter((name) => name !== 'core')) {
    const used = reach(functions, exportsOf(part), isShared);
    const own = used.filter((name) => !isShared(name)).map((name) => functions.get(name));
    const globals = forms('global').filter((form) =>
      own.some((code) => code.includes(`${nameIn(form)})`) || code.includes(`${nameIn(form)}\n`)),
    );
    const declarations = [
      ...forms('memory'),
      ...forms('table'),
      ...globals.map((form) => form.replace(/ \(\w+\.const [^)]*\)/, '')),
      ...used.filter(isShared).map((name) => `${functions.get(name).split('\n', 1)[0]})`),
    ];
    parts[part] = assemble([...forms('type'), ...declarations.map(borrow), ...exportsOf(part), ...own]);
  }
  parts.core = assemble([
    ...['type', 'global', 'memory', 'data', 'table'].flatMap(forms),
    ...forms('export').filter((form) => form.includes('(memory')),
    ...exportsOf('core'),
    ...lent,
    ...startUp,
    ...inCore.map((name) => functions.get(name)),
  ]);
  return parts;
}
