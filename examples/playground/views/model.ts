import type { Source } from '../experiments/model/build.js';
import type { Summaries } from '../experiments/model/simulate.js';
import { modelEditor } from '../ui/editor/editor.js';
import { type Ask, count, type Field, formula, menu, number, ranged, SEED, textUpTo } from '../ui/fields.js';
import { rounded } from '../ui/figures.js';
import { laboratory } from '../ui/laboratory.js';
import { LONGEST_FORMULA } from '../ui/numbers.js';
import { type Attempt, RunBar } from '../ui/run-bar.js';
import { TABLE } from '../ui/table-box.js';
import type { Output, View } from '../ui/view.js';
import { EXAMPLES, SAVINGS } from './model/examples.js';
import { fitCards, simulationCards } from './model/results.js';

const TEXT: Field<string> = {
  key: 'text',
  label: 'Model',
  initial: SAVINGS,
  control: { kind: 'lines', make: modelEditor },
  parse: textUpTo(20_000),
};

const OUTPUTS: Field<string[]> = {
  ...formula('outputs', 'Outputs', '', 'Names such as total or x[3]. Leave it empty for all.'),
  parse: (text) =>
    textUpTo(LONGEST_FORMULA)(text)
      .match(/[^\s,;[]+(\[[^\]]*\]?)?/g)
      ?.map((name) => name.replace(/\s/g, '')) ?? [],
};

const TASK = menu('task', 'Task', 'simulate', { simulate: 'Simulate', fit: 'Fit to the table' });

type Work = (source: Source, attempt: Attempt, show: Output['show']) => Promise<void>;

function askSimulation(ask: Ask): Work {
  const options = { n: ask(count('n', 'Runs', '1,000,000', 100, 1e10)), seed: ask(SEED) };
  return async (source, { signal, isAskedFor, progress }, show) => {
    let [frame, latest]: [number, Summaries?] = [0];
    const draw = (): void => {
      cancelAnimationFrame(frame);
      if (!latest) return;
      progress(latest.n / options.n, `${rounded(latest.n)} runs`);
      show(simulationCards(latest), latest.code);
    };
    const onProgress = (sofar: Summaries): void => {
      latest = sofar;
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(draw);
    };
    try {
      const watch = { onProgress, isUnlimited: isAskedFor };
      latest = await laboratory.run('simulateModel', { ...source, ...options }, signal, watch);
    } finally {
      draw();
    }
  };
}

function askFit(ask: Ask): Work {
  const options = {
    warmup: ask(count('warmup', 'Warm-up', '1000', 100, 10_000)),
    draws: ask(count('draws', 'Draws a chain', '1000', 100, 10_000)),
    targetAcceptance: ask(ranged(number('targetAcceptance', 'Target acceptance', '0.8'), 0.5, 0.999, false)),
    seed: ask(SEED),
  };
  return async (source, { signal, isAskedFor, progress }, show) => {
    const onProgress = (share: number): void => progress(share, `${Math.floor(100 * share)}%`);
    const watch = { onProgress, isUnlimited: isAskedFor };
    const fit = await laboratory.run('fitModel', { ...source, ...options }, signal, watch);
    progress(1, '');
    show(fitCards(fit), fit.code);
  };
}

const bar = new RunBar();

export const model: View = {
  id: 'model',
  name: 'Model',
  title: 'Simulate a model, or fit it to data',
  lead: 'Draw with ~, compute with =, and loop or branch as you need. It runs as you type, on every core.',
  presets: EXAMPLES,
  hasExamplesFirst: true,
  toolbar: bar.root,
  read(ask) {
    const [text, table] = [ask(TEXT), ask(TABLE)];
    const work = ask(TASK) === 'fit' ? askFit(ask) : askSimulation(ask);
    const source = { text, table, outputs: ask(OUTPUTS) };
    return ({ signal, show }) => {
      let hasResults = false;
      const showResults: Output['show'] = (results, code) => {
        hasResults = true;
        show(results, code);
      };
      // An earlier model's results must not stand for this one's, if it is stopped before it has any.
      const onEnd = (): void => {
        if (!hasResults) show([], '');
      };
      return bar.repeat(signal, (attempt) => work(source, attempt, showResults), onEnd);
    };
  },
};
