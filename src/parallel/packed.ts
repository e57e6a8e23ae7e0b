// Long arrays of numbers as text: the bytes of the narrowest type that holds them all exactly, in base 64.
// The checkpoints of models hash this form, so it cannot change.

export interface Packed {
  /** The type of each number, little-endian. */
  readonly $packed: string;
  readonly bytes: string;
  /** For an array of rows, the length of each. */
  readonly columns?: number;
}

const TYPES = { i8: Int8Array, i16: Int16Array, i32: Int32Array, f32: Float32Array, f64: Float64Array };
const FEWEST_PACKED = 64;
/** Bytes that one call turns into characters; a multiple of 3. */
const PIECE = 3 * 4096;

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

/** The numbers of a long array, or of its rows, one after another. Undefined if it holds anything else. */
function flatten(list: ArrayLike<unknown>, columns: number | undefined): Float64Array | undefined {
  const rows = columns === undefined ? [list] : list;
  const width = columns ?? list.length;
  if (rows.length * width < FEWEST_PACKED) return undefined;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (!isList(row) || row.length !== width) return undefined;
    for (let j = 0; j < width; j++) if (typeof row[j] !== 'number') return undefined;
  }
  const values = new Float64Array(rows.length * width);
  for (let i = 0; i < rows.length; i++) values.set(rows[i] as ArrayLike<number>, i * width);
  return values;
}

function toBase64(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += PIECE)
    pieces.push(btoa(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + PIECE))));
  return pieces.join('');
}

function areSame(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

/** Undefined for an array that is short, or is not of numbers or of equally long rows of them. */
export function pack(list: ArrayLike<unknown>): Packed | undefined {
  const columns = isList(list[0]) ? list[0].length : undefined;
  const values = flatten(list, columns);
  if (!values) return undefined;
  for (const [name, Type] of Object.entries(TYPES)) {
    const narrow = new Type(values);
    if (!areSame(narrow, values)) continue;
    const bytes = toBase64(new Uint8Array(narrow.buffer));
    return { $packed: name, bytes, ...(columns === undefined ? {} : { columns }) };
  }
  return undefined;
}

export const isPacked = (value: unknown): value is Packed =>
  typeof (value as Packed | null)?.$packed === 'string';

/** Anything may come in. */
export function unpack({ $packed, bytes, columns }: Packed): number[] | number[][] {
  const invalid = (): Error => new TypeError('The job has an array that cannot be read.');
  if (!Object.hasOwn(TYPES, $packed) || typeof bytes !== 'string') throw invalid();
  let values: ArrayLike<number>;
  try {
    const text = atob(bytes);
    const raw = new Uint8Array(text.length);
    for (let i = 0; i < raw.length; i++) raw[i] = text.charCodeAt(i);
    values = new TYPES[$packed as keyof typeof TYPES](raw.buffer);
  } catch {
    throw invalid();
  }
  const part = (start: number, length: number): number[] => {
    const row = new Array<number>(length);
    for (let i = 0; i < length; i++) row[i] = values[start + i];
    return row;
  };
  if (columns === undefined) return part(0, values.length);
  if (!Number.isInteger(columns) || columns < 1 || values.length % columns !== 0) throw invalid();
  return Array.from({ length: values.length / columns }, (_, i) => part(i * columns, columns));
}
