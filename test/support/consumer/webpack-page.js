// The formula is decoded at run time, as if a user had typed it, so that the page's charset cannot touch it.
import { integrate } from 'variates';

const formula = decodeURIComponent('%E2%88%9A(x)%20%C3%97%20%CF%80%20%E2%88%92%20x%C2%B2');
const { value } = integrate(formula, { x: [0, 1] }, { n: 1000, seed: 1 });

if (globalThis.document) document.body.innerHTML = `<output>${value}</output>`;
else console.log(value);
