import * as variates from '../../../dist/index.js';
import * as mcmc from '../../../dist/mcmc.js';
import { computeAdaptive } from '../../pinned/adaptive.js';

export default () => computeAdaptive(variates, mcmc);
