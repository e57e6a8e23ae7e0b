// What is used of Papa Parse. Its published types bring in Node's, which code for browsers must not see.
declare module 'papaparse' {
  interface Parsed {
    readonly data: string[][];
    readonly errors: readonly { readonly code: string; readonly row: number }[];
  }
  const Papa: {
    parse(text: string, options: { delimiter: string; newline: string; preview?: number }): Parsed;
    unparse(rows: readonly (readonly string[])[], options: { escapeFormulae: RegExp }): string;
  };
  export default Papa;
}
