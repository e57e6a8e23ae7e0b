// What `console.log` shows of the library's objects in Node, Deno and Bun, in place of their private fields.

/** The key of the method that those runtimes call. */
export const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for('nodejs.util.inspect.custom');

/** What that method is given: the levels left to show, the caller's settings, and the runtime's own formatter. */
export type Inspection = [
  depth: number | null,
  options: object,
  inspect?: (value: unknown, options: object) => string,
];

/** `fields` between two texts. A caller that brings no formatter gets the fields, to format itself. */
export function inspected(
  before: string,
  fields: object,
  after: string,
  [depth, options, inspect]: Inspection,
): string | object {
  return inspect ? before + inspect(fields, { ...options, depth }) + after : fields;
}
