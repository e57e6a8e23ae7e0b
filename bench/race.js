// Times one case: every variant of every contender, one at a time, in alternating rounds.
import { OURS } from './contenders.js';
import { CASES } from './groups.js';
import { startWorker } from './worker.js';

/** @typedef {import('./contenders.js').Contender & { variants: Record<string, string[]>, worker?: Worker }} Entrant */
/** @typedef {import('./worker.js').Worker} Worker */
/** @typedef {{ variant: string, rounds: number[] }} Result nanoseconds a value in each round */
/** @typedef {{ text: string, isFatal: boolean }} Failure a peer's wrong answer is the only kind that is not fatal */
/** @typedef {{ best: Map<string, Result>, failures: Failure[] }} Race by contender's name */

/** Long enough for V8's optimising compilers to take over from its baseline ones. */
const WARM_UP_MILLISECONDS = 120;
const MEAN_STANDARD_ERRORS = 6;
/** Nine standard errors for 65,536 exponentials, whose tail is the heaviest among the cases. */
const VARIANCE_TOLERANCE = 0.1;

class WrongAnswer extends Error {}

/**
 * The variance is checked too, since an array left full of zeros has a normal's mean.
 * @param {import('./statistics.js').Moments} seen @param {import('./case.js').Case} exact @returns {void}
 */
function checkMoments({ mean, variance }, exact) {
  const standardError = Math.sqrt(exact.variance / (exact.checked ?? exact.size));
  const right = exact.within
    ? Math.abs(mean - exact.mean) <= exact.within
    : Math.abs(mean - exact.mean) <= MEAN_STANDARD_ERRORS * standardError &&
      Math.abs(variance / exact.variance - 1) <= VARIANCE_TOLERANCE;
  if (!right) {
    throw new WrongAnswer(`mean ${mean} and variance ${variance}, not ${exact.mean} and ${exact.variance}`);
  }
}

/**
 * @typedef {Result & { entrant: Entrant, size: number, worker: Worker, failure?: Failure }} Runner
 * @param {Entrant} entrant @param {string} name @returns {Runner[]}
 */
function startRunners(entrant, name) {
  const size = Math.min(CASES[name].size, entrant.maxSize ?? Number.POSITIVE_INFINITY);
  return (entrant.variants[name] ?? []).map((variant) => ({
    entrant,
    size,
    variant,
    worker: entrant.worker ?? startWorker(entrant.command),
    rounds: [],
  }));
}

/** @param {Runner} runner @param {string} name @param {number} milliseconds @returns {Promise<number>} */
async function timeOnce(runner, name, milliseconds) {
  if (runner.failure) return Number.NaN;
  try {
    const { group, view = 'values' } = CASES[name];
    const timing = await runner.worker.time([group, name, runner.variant, runner.size, view, milliseconds]);
    checkMoments(timing, { ...CASES[name], size: runner.size });
    return timing.nanoseconds / runner.size;
  } catch (error) {
    runner.failure = {
      text: `${runner.entrant.title} (${runner.variant}) on ${name}: ${error.message}`,
      isFatal: !(error instanceof WrongAnswer) || [OURS.name, 'reference'].includes(runner.entrant.name),
    };
    return Number.NaN;
  }
}

/**
 * @param {string} name @param {Entrant[]} entrants @param {{ rounds: number, milliseconds: number }} length
 * @returns {Promise<Race>} each contender's fastest variant
 */
export async function race(name, entrants, { rounds, milliseconds }) {
  const runners = entrants.flatMap((entrant) => startRunners(entrant, name));
  for (const runner of runners)
    await timeOnce(runner, name, runner.entrant.isJavaScript ? WARM_UP_MILLISECONDS : milliseconds);
  for (let round = 0; round < rounds; round++) {
    // Turning the order round cancels a steady drift in the machine's speed.
    for (const runner of round % 2 ? runners.toReversed() : runners) {
      if (round >= runner.entrant.maxRounds) continue;
      runner.rounds.push(await timeOnce(runner, name, milliseconds));
    }
  }
  for (const { entrant, worker } of runners) if (worker !== entrant.worker) worker.stop();

  const finishers = runners.filter(({ failure }) => !failure);
  const fastestLast = finishers.sort((a, b) => Math.min(...b.rounds) - Math.min(...a.rounds));
  return {
    best: new Map(fastestLast.map((runner) => [runner.entrant.name, runner])),
    failures: runners.flatMap(({ failure }) => failure ?? []),
  };
}
