/** JavaScript for a value. All that a user typed enters the code through here; keys must be plain names. */
export function literal(value: unknown): string {
  if (typeof value === 'string') {
    return /^[^'\\\p{C}\p{Zl}\p{Zp}]*$/u.test(value) ? `'${value}'` : JSON.stringify(value);
  }
  if (typeof value === 'bigint') return value <= Number.MAX_SAFE_INTEGER ? `${value}` : `${value}n`;
  if (value instanceof Float64Array) return literal([...value]);
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value === 'object' && value !== null) {
    return `{ ${Object.entries(value)
      .map(([key, item]) => `${key}: ${literal(item)}`)
      .join(', ')} }`;
  }
  return String(value);
}

export function imports(names: readonly string[], from = 'variates'): string {
  return `import { ${[...new Set(names)].sort().join(', ')} } from '${from}';`;
}
