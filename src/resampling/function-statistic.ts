// A statistic that is a function: it is called on one resample at a time.
import { owned } from '../engine/borrowed.js';
import type { Population } from '../rng/population.js';
import { invalid } from '../validation/arguments.js';
import {
  badStatistic,
  checkLength,
  checkObserved,
  type Open,
  type Resampler,
  type RowResampler,
} from './replicates.js';
import { epsilonOf } from './ties.js';

type Statistic = (...samples: Population[]) => unknown;

function checkData(caller: string, name: string, data: unknown, fewest: number): Population {
  if (!Array.isArray(data) && !(ArrayBuffer.isView(data) && 'length' in data))
    throw invalid(TypeError, caller, name, 'an array or a typed array', data);
  checkLength(caller, name, (data as Population).length, fewest);
  return data as Population;
}

function checkStatistic(caller: string, statistic: unknown): Statistic {
  if (typeof statistic === 'function') return statistic as Statistic;
  throw invalid(TypeError, caller, 'statistic', 'a function or a formula', statistic);
}

function checkValue(caller: string, value: unknown, of: string): number {
  if (typeof value === 'number') return value;
  throw badStatistic(caller, value, of);
}

export function functionOfRows(caller: string, given: unknown, f: unknown): Open<RowResampler> {
  const data = owned(checkData(caller, 'data', given, 2));
  const statistic = checkStatistic(caller, f);
  return (rng) => {
    // A copy, since a statistic such as the median may sort what it is given.
    const copy = Array.isArray(data) ? [...data] : (data as Float64Array).map((x) => x);
    const value = checkObserved(caller, statistic(copy));
    return {
      rows: data.length,
      observation: { statistic, samples: [data], value, epsilon: epsilonOf(data) },
      next(out, start) {
        out[start] = checkValue(
          caller,
          statistic(rng.choice(data, data.length, { replace: true })),
          'a resample',
        );
        return 1;
      },
      jackknife: (labels, groups) =>
        Float64Array.from({ length: groups }, (_, group) => {
          const rest = (data as unknown[]).filter((_, i) => labels[i] !== group);
          return checkValue(caller, statistic(rest), 'the data less some');
        }),
    };
  };
}

export function functionOfTwo(caller: string, first: unknown, second: unknown, f: unknown): Open<Resampler> {
  const [x, y] = [checkData(caller, 'x', first, 1), checkData(caller, 'y', second, 1)];
  const statistic = checkStatistic(caller, f);
  return (rng) => {
    const items = [...x, ...y];
    const areNumbers =
      !Array.isArray(x) && !Array.isArray(y) && items.every((item) => typeof item === 'number');
    const pool = areNumbers ? Float64Array.from(items as number[]) : items;
    const deal = (): Population[] => [pool.slice(0, x.length), pool.slice(x.length)];
    const samples = deal();
    const value = checkObserved(caller, statistic(...deal()));
    return {
      observation: { statistic, samples, value, epsilon: epsilonOf(x, y) },
      next(out, start) {
        rng.shuffle(pool);
        out[start] = checkValue(caller, statistic(...deal()), 'a permutation');
        return 1;
      },
    };
  };
}
