// Bytes to text, however an editor, a shell or a spreadsheet saved them.

const OTHER_FORMATS: readonly (readonly [string, string])[] = [
  ['PK\x03\x04', 'a workbook, a document or a zip archive'],
  ['\xd0\xcf\x11\xe0', 'a workbook or a document'],
  ['\x1f\x8b', 'a gzip archive'],
  ['{\\rtf', 'rich text'],
  ['%PDF-', 'a PDF'],
];
const SNIFFED_BYTES = 4096;

/** UTF-16 shows by its mark, or else by the zero half of each ASCII character. */
function wideEncodingOf(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zerosAt = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zerosAt(1) > head.length / 8) return 'utf-16le';
  return zerosAt(0) > head.length / 8 ? 'utf-16be' : undefined;
}

function decodeBytes(bytes: Uint8Array, source: string): string {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const format = OTHER_FORMATS.find(([magic]) => start.startsWith(magic));
  if (format) throw new RangeError(`${source} is ${format[1]}. Save it as plain text, or a table as CSV.`);
  const wide = wideEncodingOf(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  const text = new TextDecoder().decode(bytes);
  if (!text.includes('\ufffd') || start.startsWith('\xef\xbb\xbf')) return text;
  // Windows-1252 is hardly ever valid UTF-8, so a file that mostly is has only a stray byte.
  const wideCharacters = text.replace(/\p{ASCII}+/gu, '');
  if (2 * wideCharacters.replaceAll('\ufffd', '').length >= wideCharacters.length) return text;
  // Without `stream`, some versions of Node read this encoding as Latin-1, which has no euro sign.
  return new TextDecoder('windows-1252').decode(bytes, { stream: true });
}

/** Text that was copied from Markdown, with the lines of its fence left empty. */
function unfenced(text: string): string {
  const inside = text.trimEnd();
  const opening = /^(\s*)```.*/.exec(inside);
  return opening && inside.endsWith('\n```') ? opening[1] + inside.slice(opening[0].length, -3) : text;
}

/**
 * Reads UTF-8, UTF-16, or else Windows-1252. The text has no byte-order mark, and its lines end in a line feed.
 * @param source what messages call the input
 */
export function decodeText(input: Uint8Array | string, source: string): string {
  const text = typeof input === 'string' ? input : decodeBytes(input, source);
  if (text.includes('\0'))
    throw new RangeError(`${source} is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.`);
  // DOS ends a file with Ctrl-Z.
  const whole = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return unfenced(whole.replace(/^\ufeff+/, '').replace(/\r\r\n|\r\n?/g, '\n'));
}
