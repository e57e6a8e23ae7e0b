// `npm run docs`: writes docs/reference.md from the doc comments in the built declarations.
// TypeDoc needs an older TypeScript than the build's, so this folder has packages of its own.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { installIfStale } from '../install.js';

/** @param {string} path from the repository's root @returns {string} */
const inRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

installIfStale(inRoot('scripts/reference'), 'TypeDoc');
const { Application, Converter, TSConfigReader } = await import('typedoc');
const { pageOf } = await import('./page.js');

const { exports } = JSON.parse(readFileSync(inRoot('package.json'), 'utf8'));
const folders = Object.keys(exports).filter((entry) => exports[entry].types);
const app = await Application.bootstrap(
  {
    entryPoints: folders.map((folder) => inRoot(`dist/types/${folder}/index.d.ts`)),
    tsconfig: inRoot('scripts/reference/tsconfig.json'),
    excludeProtected: true,
    excludeExternals: true,
    disableGit: true,
    sourceLinkTemplate: '{path}',
    skipErrorChecking: true,
    sort: ['source-order'],
    sortEntryPoints: false,
    readme: 'none',
  },
  [new TSConfigReader()],
);
// TypeDoc drops the arguments of a type that is written `import(...).Name<...>`, as a family's is.
app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, item) => {
  if (item.type?.name !== 'FamilyConstructor') return;
  const type = context.checker.getTypeOfSymbol(context.getSymbolFromReflection(item));
  item.type = app.converter.convertType(context.withScope(item), type);
});
const project = await app.convert();
if (!project) throw new Error('TypeDoc could not read the declarations in dist/types.');
writeFileSync(inRoot('docs/reference.md'), pageOf(project));
