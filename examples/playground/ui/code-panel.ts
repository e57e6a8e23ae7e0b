import { button, element } from './dom.js';

/** A comment, a string or a keyword, as the one group that `split` keeps. */
const TOKEN =
  /(\/\/.*|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|`(?:[^`\\]|\\.)*`|\b(?:import|from|const|let|for|of|if|await)\b)/;

function highlight(code: string): (Node | string)[] {
  return code.split(TOKEN).map((text, i) => {
    if (i % 2 === 0) return text;
    const kind = text.startsWith('/') ? 'comment' : /^["'`]/.test(text) ? 'string' : 'keyword';
    return element('span', { class: kind }, text);
  });
}

export class CodePanel {
  private readonly listing = element('code');
  private readonly status = element('span', { role: 'status' });
  readonly root = element(
    'section',
    { class: 'card code', hidden: '' },
    element(
      'div',
      { class: 'bar' },
      element('h2', {}, 'The same in code'),
      this.status,
      button('Copy', () => this.copy()),
    ),
    element('pre', {}, this.listing),
  );

  show(code: string): void {
    // Writing the same code again would drop a selection in it.
    if (code === this.listing.textContent) return;
    this.listing.replaceChildren(...highlight(code));
    this.status.textContent = '';
    this.root.hidden = code === '';
  }

  private async copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(this.listing.textContent ?? '');
      this.status.textContent = 'Copied';
    } catch {
      // The clipboard needs HTTPS and permission.
      getSelection()?.selectAllChildren(this.listing);
      this.status.textContent = 'Selected';
    }
  }
}
