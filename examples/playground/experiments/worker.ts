// The other end of ui/laboratory.ts.
import type { FieldError } from './blame.js';
import { addUp } from './central-limit.js';
import { sampleAndFit } from './distribution.js';
import { findLattice, race } from './generators.js';
import { fitModel } from './model/fit.js';
import { simulateModel } from './model/simulate.js';
import { drawPaths } from './paths.js';
import { throwDarts } from './rejection.js';

const EXPERIMENTS = {
  addUp,
  drawPaths,
  findLattice,
  fitModel,
  race,
  sampleAndFit,
  simulateModel,
  throwDarts,
};

export type Experiments = typeof EXPERIMENTS;
export type Reply = { result: unknown } | { progress: unknown } | { message: string; key?: string };

const reply = (message: Reply): void => postMessage(message);

self.onmessage = async ({
  data,
}: MessageEvent<{ name: keyof Experiments; settings: never }>): Promise<void> => {
  try {
    reply({ result: await EXPERIMENTS[data.name](data.settings, (progress) => reply({ progress })) });
  } catch (error) {
    const { message, key } = error as FieldError;
    reply({ message, key });
  }
};
