export { type Posterior, type PosteriorOptions, posterior } from './posterior.js';
