// Draws from the samplers in `params`. A sampler's own stream depends on how many values are asked for at once, so each
// is taken apart into draws that are functions of their words. Part k takes the keyed word at place k.
import { Dirichlet } from '../../distributions/dirichlet.js';
import { Distribution } from '../../distributions/distribution.js';
import { Independent } from '../../distributions/independent.js';
import { Multinomial } from '../../distributions/multinomial.js';
import * as kernel from '../../engine/kernels.js';
import { BLOCK, blockFrom } from '../../engine/memory.js';
import { compileFormula } from '../../formula/index.js';
import { createRng } from '../../rng/rng.js';
import type { Sampler } from '../../rng/sampler.js';
import { MixtureDistribution } from '../../sampling/mixture-distribution.js';
import { MixtureSampler } from '../../sampling/mixture-sampler.js';
import { RejectionSampler } from '../../sampling/rejection.js';
import { SumSampler } from '../../sampling/sum-of.js';
import { reduce } from '../meaning/array-functions.js';
import { shapeOf } from '../meaning/arrays.js';
import { Elements } from '../meaning/machine.js';
import { Model } from '../model.js';
import { mistake, type Place } from '../syntax/tree.js';
import type { Drawer } from './draws.js';
import type { Id, OpenKernel } from './effects.js';
import { drawChecked } from './joint-draws.js';
import { fixedWeights, type MixtureParts } from './library-laws.js';
import { arrayOf, listOf, tableOf } from './lists.js';

/** A kernel takes several blocks for each coordinate. */
const MOST_COORDINATES = 4096;
/** For one value, by rejection. */
const MOST_PROPOSALS = 1e7;

/** The inner model's runs take the words as their keys. */
function openModel({ compiled }: Model): OpenKernel {
  return (workspace, [words], columns) => {
    const runs = compiled.open(workspace, BLOCK);
    return (count) => {
      for (let done = 0; done < count; done += runs.width) {
        const size = Math.min(runs.width, count - done);
        kernel.copyBlock(runs.keys, blockFrom(words, done), size);
        runs.run(size);
        for (let j = 0; j < columns.length; j++)
          kernel.copyBlock(blockFrom(columns[j], done), runs.column(j), size);
      }
    };
  };
}

function partsOf(drawer: Drawer, parts: readonly Sampler[], word: Id, place: Place): Id[] {
  return parts.flatMap((part, k) => coordinatesOf(drawer, part, drawer.part(word, k + 1), place));
}

/** Try t takes the keyed word at t: its uniform decides, and its own keyed words make the proposal. */
function drawAccepted(drawer: Drawer, sampler: RejectionSampler, word: Id, place: Place): readonly Id[] {
  const { machine } = drawer;
  const { dimension } = sampler;
  // Its own first draw soon finds a bound that is too low, or a hopeless acceptance rate.
  createRng(0).draw(sampler);
  const openTest: OpenKernel = (workspace, [u, ...points], [out]) => {
    const found = sampler.heightsAt(workspace, points);
    const test = compileFormula('u * ceiling < height', {
      caller: 'rejection',
      name: 'test',
      variables: ['u', 'height'],
      params: { ceiling: found.ceiling },
    }).bind(workspace, [u, found.heights], out);
    return (count) => {
      found.findChecked(count);
      test(count);
    };
  };
  const describe = (): string =>
    `none of ${MOST_PROPOSALS} proposals was accepted. Either the density is zero nearly everywhere that the proposal goes, or the bound is far too high.`;
  return machine.loop([], dimension, (turn, none, exit) => {
    machine.require({ value: turn, min: 1, max: MOST_PROPOSALS, place, describe });
    const own = machine.keyed(word, turn);
    const point = partsOf(drawer, sampler.proposalParts, own, place);
    exit(machine.kernel(openTest, [drawer.uniform(own, place), ...point], 1)[0], point);
    return none;
  });
}

/** The coordinates of a draw from a sampler that is neither a distribution nor a family's array. */
export function drawComposed(drawer: Drawer, sampler: Sampler, word: Id, place: Place): readonly Id[] {
  const { machine } = drawer;
  const { family, dimension } = sampler;
  if (dimension > MOST_COORDINATES)
    throw mistake(
      place,
      `a model can draw at most ${MOST_COORDINATES} numbers at once from a ${family}; this one has ${dimension}.`,
    );
  if (sampler instanceof SumSampler) {
    const { dist, k } = sampler.parameters as { readonly dist: Sampler; readonly k: number };
    return machine.fold(machine.constant(k), new Array(dimension).fill(machine.constant(0)), (i, sums) =>
      coordinatesOf(drawer, dist, machine.keyed(word, i), place).map((x, j) =>
        machine.apply('add', sums[j], x),
      ),
    );
  }
  // A model's recipe inverts all its draws, which only the other modes need.
  const isModel = sampler instanceof Model;
  const recipe = isModel && drawer.mode === 'words' ? undefined : sampler.recipe;
  if (recipe) {
    const inputs = partsOf(drawer, recipe.parts, word, place);
    return machine.kernel((workspace, ins, outs) => recipe.bind(workspace, ins, outs), inputs, dimension);
  }
  if (sampler instanceof MixtureDistribution || sampler instanceof MixtureSampler) {
    const { components, weights } = sampler.parameters as MixtureParts;
    const index = drawer.category(fixedWeights(machine, weights), drawer.uniform(word, place));
    const own = drawer.plainWord(drawer.part(word, -1), place);
    return drawer.among(index, components, (part) => coordinatesOf(drawer.byWords, part, own, place));
  }
  const own = drawer.plainWord(word, place);
  if (isModel) return machine.kernel(openModel(sampler), [own], dimension);
  if (sampler instanceof RejectionSampler) return drawAccepted(drawer.byWords, sampler, own, place);
  throw mistake(place, `a model cannot draw from a ${family}.`);
}

/** A draw from one of the families of arrays, which the text could have named. Undefined for other samplers. */
function drawFamily(drawer: Drawer, sampler: Sampler, word: Id, place: Place): Elements<Id> | undefined {
  const { machine } = drawer;
  const shape = shapeOf(machine, { length: sampler.dimension });
  if (sampler instanceof Independent) {
    const { form } = sampler;
    const values = Object.values(sampler.parameters as Record<string, number | ArrayLike<number>>).map(
      (value) =>
        typeof value === 'number' ? (): Id => machine.constant(value) : machine.table(tableOf(value)).at,
    );
    return new Elements<Id>(shape, (i) =>
      drawer.draw(
        { kind: 'family', form, args: values.map((at) => at(i, i)), place },
        machine.keyed(word, i),
      ),
    );
  }
  if (sampler instanceof Dirichlet) {
    const alpha = machine.table(tableOf((sampler.parameters as { readonly alpha: number[] }).alpha));
    const total = reduce(machine, alpha, 'add', 0);
    return drawChecked(drawer, { kind: 'dirichlet', alpha, total, shape, place }, word);
  }
  if (!(sampler instanceof Multinomial)) return undefined;
  const { size, weights } = sampler.parameters as { readonly size: number; readonly weights: number[] };
  const trials = machine.constant(size);
  return drawChecked(
    drawer,
    { kind: 'multinomial', trials, ...fixedWeights(machine, weights), shape, place },
    word,
  );
}

function coordinatesOf(drawer: Drawer, sampler: Sampler, word: Id, place: Place): readonly Id[] {
  if (sampler instanceof Distribution) return [drawer.draw({ kind: 'given', sampler, place }, word)];
  const array = drawFamily(drawer, sampler, word, place);
  return array ? listOf(drawer.machine, array) : drawComposed(drawer, sampler, word, place);
}

/** For a sampler of arrays. */
export function drawGiven(drawer: Drawer, sampler: Sampler, word: Id, place: Place): Elements<Id> {
  return (
    drawFamily(drawer, sampler, word, place) ??
    arrayOf(drawer.machine, drawComposed(drawer, sampler, word, place), place)
  );
}
