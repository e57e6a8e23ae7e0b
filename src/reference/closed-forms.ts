// The twins by word of the families that are a formula of one uniform, normal or exponential.
import type { WordTwin } from './by-word.js';
import { sinOfTurns } from './continuous.js';
import { toUniform } from './generators.js';
import { EXPONENTIAL, NORMAL, ziggurat } from './ziggurat.js';

export const CLOSED_FORMS: Readonly<Record<string, WordTwin>> = {
  uniform: (word, { min, max }) => toUniform(word) * (max - min) + min,

  logNormal: (word, { meanlog, sdlog }) => Math.exp(ziggurat(NORMAL, word) * sdlog + meanlog),

  exponential: (word, { rate, scale = 1 / rate }) => ziggurat(EXPONENTIAL, word) * scale,

  weibull: (word, { shape, scale }) =>
    scale === 0 ? 0 : Math.exp(Math.log(ziggurat(EXPONENTIAL, word)) * (1 / shape)) * scale,

  cauchy(word, { location, scale }) {
    const turns = toUniform(word) / 2;
    return (sinOfTurns(turns - 0.25) / sinOfTurns(turns)) * scale + location;
  },

  logistic(word, { location, scale }) {
    const u = toUniform(word);
    return Math.log(u / (1 - u)) * scale + location;
  },
};
