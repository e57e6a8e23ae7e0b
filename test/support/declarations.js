// Walks a package's declarations from what an entry point exports, through every type that those name.
import { relative } from 'node:path';
import { SyntaxKind as Kind } from 'typescript/ast';
import { API, ModuleKind } from 'typescript/sync';

const MEMBERS = new Set([
  Kind.PropertySignature,
  Kind.PropertyDeclaration,
  Kind.MethodSignature,
  Kind.MethodDeclaration,
  Kind.GetAccessor,
]);
const NAMED_TYPES = new Set([Kind.InterfaceDeclaration, Kind.TypeAliasDeclaration, Kind.ClassDeclaration]);

const has = (node, modifier) => node.modifiers?.some(({ kind }) => kind === modifier) ?? false;

/** The name that a node refers to, if it is a reference to a type. */
function referenceOf(node) {
  if (node.kind === Kind.TypeReference) return node.typeName;
  if (node.kind === Kind.ExpressionWithTypeArguments) return node.expression;
  if (node.kind === Kind.ImportType) return node.qualifier;
  return undefined;
}

/**
 * @param {string} folder of the declarations @param {Record<string, string>} entries files by entry point
 * @returns for each entry point, the names that it exports and the types and members that a user can reach from them
 */
export function walkDeclarations(folder, entries) {
  const api = new API({ cwd: folder });
  const options = { module: ModuleKind.NodeNext, types: [] };
  const program = api.createProgram(Object.values(entries), options);
  const { checker } = program.getProject();
  const isOurs = ({ path }) => !relative(folder, path).startsWith('..');
  const resolved = (symbol) =>
    symbol.declarations.some(({ kind }) => kind === Kind.ExportSpecifier || kind === Kind.ImportSpecifier)
      ? checker.getAliasedSymbol(symbol)
      : symbol;
  const describe = (symbol, name) => ({
    name,
    file: relative(folder, symbol.declarations[0].path),
    hover: checker.getDocumentationCommentOfSymbol(symbol).trim(),
  });

  function walk(file) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    const exported = checker.getExportsOfModule(module).map(resolved);
    const reached = new Set(exported);
    const [types, members] = [[], []];

    function visit(node, owner) {
      if (MEMBERS.has(node.kind)) {
        const isHidden = has(node, Kind.PrivateKeyword) || has(node, Kind.ProtectedKeyword);
        const symbol = checker.getSymbolAtLocation(node.name);
        if (symbol) members.push({ ...describe(symbol, `${owner}.${symbol.name}`), isHidden });
      }
      const reference = referenceOf(node);
      const symbol = reference && checker.getSymbolAtLocation(reference);
      const target = symbol && resolved(symbol);
      if (target?.declarations.some((place) => NAMED_TYPES.has(place.kind) && isOurs(place))) {
        reached.add(target);
      }
      node.forEachChild((child) => visit(child, owner));
    }

    for (const symbol of reached) {
      if (NAMED_TYPES.has(symbol.declarations[0].kind)) types.push(describe(symbol, symbol.name));
      for (const place of symbol.declarations) visit(place.resolve(), symbol.name);
    }
    return { exported: exported.map((symbol) => describe(symbol, symbol.name)), types, members };
  }

  try {
    return Object.fromEntries(Object.entries(entries).map(([entry, file]) => [entry, walk(file)]));
  } finally {
    api.close();
  }
}
