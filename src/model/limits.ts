// The largest models. docs/language.md states them.

/** Characters of text. */
export const LONGEST_TEXT = 100_000;
/** Elements of one array, and of all the arrays that differ from run to run. */
export const MOST_ELEMENTS = 10_000_000;
export const MOST_ELEMENTS_A_RUN = 2_000_000;
export const MOST_OUTPUTS = 1_000_000;
/** A longer computed array is an output only on request. */
export const LONGEST_USUAL_OUTPUT = 1000;
/** Operations that building a model may take, to work out its lengths and its constants. */
export const MOST_WORK_TO_BUILD = 1e8;
export const USUAL_MAX_ITERATIONS = 1e6;
