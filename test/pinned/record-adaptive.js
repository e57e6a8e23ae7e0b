// Writes test/data/pinned-adaptive.json from the build.
import { writeFileSync } from 'node:fs';
import * as variates from 'variates';
import * as mcmc from 'variates/mcmc';
import { computeAdaptive } from './adaptive.js';

const file = new URL('../data/pinned-adaptive.json', import.meta.url);
writeFileSync(file, `${JSON.stringify(computeAdaptive(variates, mcmc), null, 2)}\n`);
