// A box for a table, which may be typed, pasted, dropped or opened.
import { decodeText } from '../../../src/tables/decode.js';
import { button, element } from './dom.js';
import { type Field, type OnInput, textUpTo, type Widget } from './fields.js';

const LONGEST = 1_000_000;
const LONGEST_IN_LINK = 20_000;

function tableBox(onInput: OnInput): Widget {
  const input = element('textarea', {
    placeholder:
      'Paste cells from a spreadsheet, or drop a CSV file. A column is an array with its header’s name.',
    wrap: 'off',
    spellcheck: 'false',
    autocapitalize: 'off',
  });
  const picker = element('input', { type: 'file', accept: '.csv,.tsv,.txt,.json', hidden: '' });
  const refusal = element('div', { class: 'error', role: 'alert' });
  const unshared = element('p', { class: 'hint' });
  const root = element(
    'div',
    { class: 'table-box' },
    input,
    button('Open a file…', () => picker.click()),
    picker,
    refusal,
    unshared,
  );

  async function open(file: File | undefined): Promise<void> {
    if (!file) return;
    try {
      if (file.size > LONGEST)
        throw new RangeError(`${file.name} is over 1 MB. The variates command reads larger tables.`);
      input.value = decodeText(new Uint8Array(await file.arrayBuffer()), file.name);
      onInput(input.value, false);
    } catch (error) {
      refusal.textContent = (error as Error).message;
    }
  }

  input.addEventListener('input', () => onInput(input.value, true));
  picker.addEventListener('change', async () => {
    await open(picker.files?.[0]);
    // Otherwise the same file, saved anew, could not be opened again.
    picker.value = '';
  });
  // A file that misses the box would replace the page, so the whole page takes it.
  const takesFile = (event: DragEvent): boolean =>
    root.isConnected && !!event.dataTransfer?.types.includes('Files');
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    const listener = (event: DragEvent): void => {
      if (!root.isConnected) removeEventListener(type, listener, true);
      if (!takesFile(event)) return;
      event.preventDefault();
      event.stopPropagation();
      root.classList.toggle('awaiting', type === 'dragover');
      if (type === 'drop') void open(event.dataTransfer?.files[0]);
    };
    addEventListener(type, listener, true);
  }

  function setText(text: string): void {
    // The box would take seconds to lay out a text far over the limit.
    const shown = text.slice(0, LONGEST + 1);
    if (input.value !== shown) input.value = shown;
    refusal.textContent = '';
    unshared.textContent =
      text.length > LONGEST_IN_LINK ? 'This table is too long for a link, so the URL leaves it out.' : '';
  }

  return { root, input, setText };
}

export const TABLE: Field<string> = {
  key: 'table',
  label: 'Table',
  initial: '',
  longestInLink: LONGEST_IN_LINK,
  control: { kind: 'lines', make: tableBox },
  parse: textUpTo(LONGEST),
};
