// `pool.posterior`: gives each chain to a thread, and summarises their draws here.
import { Fit, POSTERIOR_KEYS, type PosteriorOptions } from '../mcmc/posterior.js';
import type { ChainResult, Posterior } from '../mcmc/result.js';
import { readRng } from '../montecarlo/options.js';
import { checkOptions } from '../validation/arguments.js';
import type { ChainAnswer, ChainProgress } from './chain-task.js';
import type { Dispatcher } from './dispatcher.js';
import { checkWatchers, keyData } from './estimators.js';
import { KeyReservation } from './key-reservation.js';
import { progressCounter } from './sample.js';
import { encode, unpackError } from './wire.js';

const CALLER = 'pool.posterior';

/** The options of `pool.posterior`. */
export interface PoolPosteriorOptions extends PosteriorOptions {
  /** Called with the iterations of all chains, warm-up included, up to five times a second, and at the end. */
  readonly onProgress?: (progress: {
    /** How many iterations the chains have made. */
    readonly done: number;
    /** How many they will make. */
    readonly total: number;
  }) => void;
  /** Aborting rejects at once with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** Other tabs of the same origin share the names of channels. */
function openChannel(): BroadcastChannel | undefined {
  if (typeof BroadcastChannel === 'undefined') return undefined;
  return new BroadcastChannel(`variates:${crypto.getRandomValues(new Uint32Array(4)).join('-')}`);
}

export async function posteriorOnThreads(
  dispatcher: Dispatcher,
  model: unknown,
  options: PoolPosteriorOptions,
  extra: unknown,
): Promise<Posterior> {
  dispatcher.admit();
  checkOptions(CALLER, options, [...POSTERIOR_KEYS, 'signal', 'onProgress'], extra);
  checkWatchers(CALLER, options);
  const { seed, rng, signal, onProgress, ...rest } = options;
  signal?.throwIfAborted();
  const fit = new Fit(model, rest);
  const job = { kind: 'posterior', args: encode(CALLER, [model, rest], false) };
  const reservation = new KeyReservation(readRng(CALLER, { seed, rng }));
  const key = keyData(reservation.key);
  const { chains, warmup, draws } = fit.sampling;
  const count = progressCounter(chains * (warmup + draws), onProgress);
  const reached = new Array<number>(chains).fill(0);
  const ending = new AbortController();
  const channel = onProgress && openChannel();

  /** A message may come after its chain's result, or from a chain that has started again on a new thread. */
  function advance({ index, iterations }: ChainProgress): void {
    const gain = iterations - reached[index];
    if (ending.signal.aborted || !(gain > 0)) return;
    reached[index] = iterations;
    try {
      count(gain);
    } catch (error) {
      ending.abort(error);
    }
  }

  async function runChain(index: number): Promise<ChainResult> {
    const chain = { job, key, index, channel: channel?.name };
    const answer = (await dispatcher.submit({ chain }, ending.signal)) as ChainAnswer;
    reservation.confirm();
    if ('error' in answer) throw unpackError(answer.error);
    advance({ index, iterations: warmup + draws });
    ending.signal.throwIfAborted();
    return answer;
  }

  const abort = (): void => ending.abort(signal?.reason);
  signal?.addEventListener('abort', abort);
  channel?.addEventListener('message', ({ data }) => advance(data));
  try {
    return fit.result(reservation.key, await Promise.all(reached.map((_, index) => runChain(index))));
  } finally {
    if (signal?.aborted) reservation.confirm();
    reservation.cancel();
    signal?.removeEventListener('abort', abort);
    channel?.close();
    ending.abort();
  }
}
