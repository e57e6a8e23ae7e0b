import { autocompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, indentOnInput } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { Annotation } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { VOCABULARY, type Word } from '../../experiments/vocabulary.js';
import { button, element } from '../dom.js';
import type { OnInput, Widget } from '../fields.js';
import { modelLanguage } from './language.js';
import { placeOf } from './place.js';

/** Marks a change that came from a link or an example, and so is no edit. */
const LOADED = Annotation.define<boolean>();

/** A link's text beyond this would take seconds to lay out, and is far more than a model may have. */
const LONGEST_SHOWN = 100_000;

function wordList(insert: (word: Word) => void): HTMLElement {
  const entry = (word: Word): HTMLElement => {
    const made = button(word.name, () => insert(word));
    made.append(element('span', {}, `(${word.signature})`));
    return made;
  };
  const groups = Object.entries(VOCABULARY).flatMap(([title, words]) => [
    element('h2', {}, title),
    ...words.map(entry),
  ]);
  const summary = element('summary', {}, 'Laws and functions');
  return element('details', { class: 'words' }, summary, element('div', {}, ...groups));
}

/** An editor of a model's text, above the list of the words that it may use. */
export function modelEditor(onInput: OnInput): Widget {
  const view = new EditorView({
    extensions: [
      modelLanguage,
      lineNumbers(),
      history(),
      indentOnInput(),
      bracketMatching(),
      closeBrackets(),
      autocompletion({ icons: false }),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged && !transactions.some((change) => change.annotation(LOADED)))
          onInput(state.doc.toString(), true);
      }),
    ],
  });

  function insert({ name, example }: Word): void {
    const call = example ?? `${name}()`;
    const { from, to } = view.state.selection.main;
    const anchor = from + call.length - (example ? 0 : 1);
    view.dispatch({ changes: { from, to, insert: call }, selection: { anchor }, scrollIntoView: true });
    view.focus();
  }

  return {
    root: element('div', { class: 'editor' }, view.dom, wordList(insert)),
    input: view.contentDOM,
    setText(text) {
      const { doc } = view.state;
      if (doc.toString() === text) return;
      const shown = text.slice(0, LONGEST_SHOWN);
      const changes = { from: 0, to: doc.length, insert: shown };
      view.dispatch({ changes, selection: { anchor: shown.length }, annotations: LOADED.of(true) });
    },
    mark(message) {
      const place = placeOf(message, view.state.doc);
      const marks = place ? [{ ...place, severity: 'error' as const, message: message.split('\n')[0] }] : [];
      view.dispatch(setDiagnostics(view.state, marks));
    },
  };
}
