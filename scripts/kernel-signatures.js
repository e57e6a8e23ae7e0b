// A compiler plug-in that notes the signature and the file of every exported function, as the source spells them.
import { CommonFlags, NodeKind } from 'assemblyscript';

/** @typedef {{ name: string, file: string, parameters: string[][], result: string }} Signature */

export default class KernelSignatures {
  /** @type {Signature[]} */
  found = [];

  /** @param {import('assemblyscript').Parser} parser */
  afterParse(parser) {
    for (const source of parser.sources.filter(({ isLibrary }) => !isLibrary)) {
      for (const statement of source.statements) {
        if (statement.kind !== NodeKind.FunctionDeclaration || !statement.is(CommonFlags.Export)) continue;
        const { parameters, returnType } = statement.signature;
        this.found.push({
          name: statement.name.text,
          file: source.internalPath,
          parameters: parameters.map(({ name, type }) => [name.text, type.range.toString()]),
          result: returnType.range.toString(),
        });
      }
    }
  }
}
