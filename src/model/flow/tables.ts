// Inversion at vector speed, for laws that are the same in every run.
import type { Distribution } from '../../distributions/distribution.js';
import { NORMAL, UNIFORM } from '../../distributions/noise.js';
import { normal } from '../../distributions/normal.js';
import type { ScoreTable } from '../../distributions/score-table.js';
import { quantilesByScore } from '../../distributions/scores.js';
import * as kernel from '../../engine/kernels.js';
import { valueAt } from '../../engine/memory.js';
import { setIndexAt } from '../../engine/transfer.js';
import { findPlaces, makeGuide } from '../../inversion/guide.js';
import { InvertedDistribution } from '../../inversion/inverted.js';
import type { Table } from '../syntax/tree.js';
import type { Builder } from './builder.js';
import type { Id, OpenKernel } from './effects.js';

const MOST_STEPS = 1000;

/** By the law, and then by the scores' degrees of freedom. */
const tables = /* @__PURE__ */ new WeakMap<Distribution, Map<number | undefined, ScoreTable>>();

/** The quantile of `law` at the probability of a score, which is a standard normal or t. */
export function atScore(machine: Builder, scores: Distribution, law: Distribution, score: Id): Id {
  const { df } = scores.parameters as { readonly df?: number };
  const known = tables.get(law) ?? new Map<number | undefined, ScoreTable>();
  const table = known.get(df) ?? quantilesByScore(scores, law);
  tables.set(law, known.set(df, table));
  return machine.kernel((workspace, [input], [out]) => table.bind(workspace, input, out), [score], 1)[0];
}

export function tabledQuantile(machine: Builder, law: Distribution, u: Id): Id {
  if (!(law instanceof InvertedDistribution))
    return atScore(machine, normal(), law, machine.apply('qnorm', u));
  return machine.kernel(
    (_, [input], [out]) =>
      (count) =>
        law.pieces.invert(out, input, count),
    [u],
    1,
  )[0];
}

/** Whether a law has so many steps that a table of them would not pay. */
export function isCrowded(law: Distribution): boolean {
  return (
    law.discrete && !(law.quantileAt(0.01, false, false) - law.quantileAt(0.01, true, false) <= MOST_STEPS)
  );
}

/** A law with a table of its own reads the word's uniform. The others read its normal, which is sooner than qnorm. */
export function tabledDraw(machine: Builder, law: Distribution, word: Id): Id {
  return law instanceof InvertedDistribution
    ? tabledQuantile(machine, law, machine.noise(UNIFORM, word))
    : atScore(machine, normal(), law, machine.noise(NORMAL, word));
}

/** The first place, from 1, at which some running sums pass u times their total. */
export function guidedIndex(machine: Builder, { values }: Table, u: Id): Id {
  const guide = makeGuide(values.map((sum) => sum / values[values.length - 1]));
  const open: OpenKernel =
    (_, [input], [out]) =>
    (count) => {
      findPlaces(guide, out, input, count);
      kernel.countFrom(out, count, 1);
    };
  return machine.kernel(open, [u], 1)[0];
}

/** The word whose uniform is nearest to u. */
export function wordWithUniform(machine: Builder, u: Id): Id {
  const open: OpenKernel =
    (_, [input], [out]) =>
    (count) => {
      for (let lane = 0; lane < count; lane++) {
        const scaled = valueAt(input, lane) * 4294967296;
        const high = Math.floor(scaled);
        setIndexAt(out, 2 * lane, ((scaled - high) * 1048576) << 12);
        setIndexAt(out, 2 * lane + 1, high);
      }
    };
  return machine.kernel(open, [u], 1)[0];
}
