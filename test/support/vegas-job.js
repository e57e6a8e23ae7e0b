// The call whose checkpoint is in test/data/checkpoint-vegas-1.json. Its integral is 1.
export const VEGAS_JOB = [
  'dnorm(x, 0.3, 0.01) * dnorm(y, 5, 0.1)',
  { x: [0, 1], y: [-Infinity, Infinity] },
  { method: 'vegas', n: 2 ** 18, seed: 1, trace: true },
];
