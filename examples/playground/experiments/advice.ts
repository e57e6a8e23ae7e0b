// The library's messages advise on options and files that the page lacks. These say what can be done on the page.
import { FORMULA_FUNCTIONS } from './vocabulary.js';

const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/ Other values go in params\./, ''],
  [/are listed in docs\/\S+\.md/, `include ${FORMULA_FUNCTIONS.map(({ name }) => name).join(', ')}`],
  [
    / \(use logDensity\), or has a pole \(list it in center\)/,
    ', or has a pole. Set From and To to leave that out',
  ],
  [/List a pole or a jump in center, or shift/, 'Set From or To at the pole or the jump, or shift'],
  [/Give a center where it is positive, or use logDensity/, 'Set From and To around where it is positive'],
  [/Give (it as logDensity|logDensity, as a sum of logarithms)/, 'Scale it up, or bring From and To closer'],
  [/give logDensity/, 'scale it up'],
  [/([Nn])arrow the support/, '$1arrow the range with From and To'],
  [/Try targetAcceptance: /, 'Try a target acceptance of '],
  [/Raise maxTreeDepth from \d+, or give/, 'Give'],
  [/Raise warmup/, 'Raise warm-up'],
  [/ If it should run longer, raise maxIterations\./, ''],
  [/and maxIterations is (\d+)\. Raise it if that is meant/, 'and the most allowed is $1'],
  [/, whatever maxIterations is/, ''],
  [/pass it in params/, 'give it a column in the table'],
  [/\b(in|to) params\b/g, '$1 the table'],
];

/** The lines after the first quote the user's text, and stay as they are. */
export function inPageTerms(message: string): string {
  const [problem, ...quote] = message.split('\n');
  const reworded = REWORDINGS.reduce((text, [advice, own]) => text.replace(advice, own), problem);
  return [reworded, ...quote].join('\n');
}
