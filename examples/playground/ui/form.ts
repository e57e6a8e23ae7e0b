import { arrange, element } from './dom.js';
import type { Ask, Control, Field, OnInput, Values, Widget } from './fields.js';

function inputFor(control: Exclude<Control, { kind: 'lines' }>): HTMLInputElement | HTMLSelectElement {
  if (control.kind === 'menu') {
    const options = Object.entries(control.choices).map(([value, text]) =>
      element('option', { value }, text),
    );
    return element('select', {}, ...options);
  }
  if (control.kind === 'slider') {
    const { min, max, step } = control;
    return element('input', { type: 'range', min: `${min}`, max: `${max}`, step: `${step}` });
  }
  return element('input', { type: 'text', autocomplete: 'off', autocapitalize: 'off', spellcheck: 'false' });
}

function widgetFor(control: Control, onInput: OnInput, reading: HTMLElement): Widget {
  if (control.kind === 'lines') return control.make(onInput);
  const input = inputFor(control);
  input.addEventListener('input', () => onInput(input.value, input.type === 'text'));
  const setText = (text: string): void => {
    if (input.value !== text) input.value = text;
    reading.textContent = input.value;
  };
  return { root: input, input, setText };
}

/** A field's label, input and error. */
class Row {
  readonly root: HTMLElement;
  readonly widget: Widget;
  private readonly reading = element('span', { class: 'reading', 'aria-hidden': 'true' });
  private readonly error: HTMLElement;
  private message = '';

  constructor({ key, label, control, hint }: Field, onInput: OnInput) {
    const id = `field-${key}`;
    this.widget = widgetFor(control, onInput, this.reading);
    const { input } = this.widget;
    input.id = id;
    input.setAttribute('aria-labelledby', `${id}-label`);
    input.setAttribute('aria-describedby', `${id}-error ${id}-hint`);
    this.error = element('div', { id: `${id}-error`, class: 'error', role: 'alert' });
    this.root = element(
      'div',
      { class: `field ${control.kind}` },
      element('label', { for: id, id: `${id}-label` }, label),
      control.kind === 'slider' ? this.reading : '',
      this.widget.root,
      this.error,
      element('p', { id: `${id}-hint`, class: 'hint' }, hint ?? ''),
    );
  }

  /** The lines after the first quote a formula, with a caret under the fault. */
  setError(message: string): void {
    this.widget.mark?.(message);
    // Writing the same message again would announce it again.
    if (message === this.message) return;
    this.message = message;
    const [problem, ...quote] = message.split('\n');
    const caret = element('pre', { 'aria-hidden': 'true' }, quote.map((line) => line.slice(2)).join('\n'));
    this.error.replaceChildren(problem, quote.length > 0 && !this.widget.mark ? caret : '');
    caret.scrollLeft =
      caret.scrollWidth * ((quote[1]?.length ?? 0) / (quote[0]?.length ?? 1)) - caret.clientWidth / 2;
    this.widget.input.ariaInvalid = message ? 'true' : null;
  }
}

export class Form {
  readonly root = element('div', { class: 'fields' });
  private rows = new Map<string, Row>();

  constructor(private readonly onInput: (key: string, text: string, isTyped: boolean) => void) {}

  /** Shows the fields that `read` asks for. One with bad text answers with its initial value, so that all are seen. */
  fill<Result>(
    values: Values,
    read: (ask: Ask) => Result,
    isFromLink: boolean,
  ): { result: Result; shown: Values; errors: Values } {
    const rows = new Map<string, Row>();
    const shown: Values = new Map();
    const errors: Values = new Map();
    const result = read((field) => {
      const { key, initial, longestInLink = Infinity } = field;
      // The page writes no such link, and laying out its text could take many seconds.
      if (isFromLink && (values.get(key) ?? '').length > longestInLink) {
        values.delete(key);
        errors.set(
          key,
          `A link may hold ${longestInLink.toLocaleString('en')} characters of this, and had more.`,
        );
      }
      // A control drops or changes line breaks, and what runs must be what is seen.
      const lineBreak = field.control.kind === 'lines' ? '\n' : ' ';
      const text = (values.get(key) ?? initial).replace(/\r\n|[\r\n\u2028\u2029]/g, lineBreak);
      const row = this.rows.get(key) ?? new Row(field, (typed, isTyped) => this.onInput(key, typed, isTyped));
      row.widget.setText(text);
      rows.set(key, row);
      shown.set(key, text.length > longestInLink ? '' : text);
      try {
        return field.parse(text);
      } catch (error) {
        errors.set(key, (error as Error).message);
        return field.parse(initial);
      }
    });
    this.rows = rows;
    arrange(
      this.root,
      Array.from(rows.values(), (row) => row.root),
    );
    return { result, shown, errors };
  }

  showErrors(errors: Values): void {
    for (const [key, row] of this.rows) row.setError(errors.get(key) ?? '');
  }
}
