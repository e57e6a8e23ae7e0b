import { FieldError } from '../experiments/blame.js';
import { CodePanel } from './code-panel.js';
import { arrange, button, element } from './dom.js';
import type { Values } from './fields.js';
import { Form } from './form.js';
import type { View } from './view.js';

/** How long typing must pause before the text is tried, in milliseconds. */
const PAUSE = 300;

/** A view on screen: runs it whenever a field changes. */
export class Page {
  readonly root: HTMLElement;
  private readonly form = new Form((key, text, isTyped) => this.edit(key, text, isTyped));
  private readonly results = element('section', { class: 'results', 'aria-label': 'Results' });
  private readonly notice = element('p', { class: 'notice', role: 'status' });
  private readonly code = new CodePanel();
  private values: Values = new Map();
  private running = new AbortController();
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** A run of edits to one field is one step of the history. */
  private lastEdited: string | undefined;

  constructor(
    readonly view: View,
    private readonly record: (values: Values, replace: boolean) => void,
  ) {
    const presets = Object.entries(view.presets).map(([name, values]) =>
      button(name, () => this.record(this.load(new Map(Object.entries(values))), false)),
    );
    const examples = element('fieldset', { class: 'presets' }, element('legend', {}, 'Examples'), ...presets);
    const settings = view.hasExamplesFirst ? [examples, this.form.root] : [this.form.root, examples];
    this.root = element(
      'div',
      { class: `page ${view.id}` },
      element('div', { class: 'intro' }, element('h1', {}, view.title), element('p', {}, view.lead)),
      element('section', { class: 'settings', 'aria-label': 'Settings' }, ...settings),
      element('div', { class: 'output' }, this.notice, view.toolbar ?? '', this.results, this.code.root),
    );
  }

  /** Runs the view with these values, and gives the text of all its fields. */
  load(values: Values): Values {
    this.values = values;
    this.lastEdited = undefined;
    return this.run(true);
  }

  close(): void {
    clearTimeout(this.timer);
    this.running.abort();
  }

  private edit(key: string, text: string, isTyped: boolean): void {
    this.values.set(key, text);
    const apply = (): void => {
      const isSameStep = this.lastEdited === key && !(document.activeElement instanceof HTMLSelectElement);
      this.lastEdited = key;
      this.record(this.run(false), isSameStep);
    };
    clearTimeout(this.timer);
    if (isTyped) this.timer = setTimeout(apply, PAUSE);
    else apply();
  }

  private run(isFromLink: boolean): Values {
    this.close();
    this.running = new AbortController();
    const { signal } = this.running;
    const { result: work, shown, errors } = this.form.fill(this.values, this.view.read, isFromLink);
    if (errors.size > 0) {
      this.settle(errors);
      return shown;
    }
    const show = (results: HTMLElement[], code: string): void => {
      if (signal.aborted) return;
      arrange(this.results, results);
      // A phone shows this one above the settings.
      this.results.querySelector('variates-chart')?.closest('.card')?.classList.add('lead');
      this.code.show(code);
      this.settle(errors);
    };
    this.root.dataset.state = 'working';
    work({ signal, show }).catch((error: Error) => {
      if (signal.aborted) return;
      this.running.abort();
      // An error that no field is known to have caused goes to the first, which says what is being studied.
      const key = error instanceof FieldError && shown.has(error.key) ? error.key : [...shown.keys()][0];
      this.settle(new Map([[key, error.message]]));
    });
    return shown;
  }

  private settle(errors: Values): void {
    const failed = errors.size > 0;
    this.form.showErrors(errors);
    this.root.dataset.state = failed ? 'failed' : 'ready';
    this.notice.textContent = failed ? 'Correct the marked field to see new results.' : '';
    this.results.inert = failed;
  }
}
