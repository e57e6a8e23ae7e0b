// How far the entries of a matrix may have been rounded in storage, judged from their digits.

/** Half the relative spacing of single-precision numbers. */
export const SINGLE_ROUNDING = 1 / (1 << 24);
/** Shorter numbers, such as a correlation of 0.9, were more likely chosen than rounded. */
const FEWEST_DIGITS = 3;
const FEWEST_WHOLE_DIGITS = 5;

/** The power of ten of the first digit, and the number of digits, of the shortest decimal that reads as x. */
function decimalForm(x: number): { exponent: number; digits: number } {
  const short = Math.fround(x) === x ? Number(x.toPrecision(7)) : x;
  const [mantissa, exponent] = Math.abs(Math.fround(short) === x ? short : x)
    .toExponential()
    .split('e');
  return { exponent: Number(exponent), digits: mantissa.replace('.', '').length };
}

/**
 * A bound on the error of each finite entry, had all been stored in single precision, or printed to a fixed number
 * of decimals or of significant digits.
 */
export function storedRounding(entries: Float64Array): Float64Array {
  const relative = entries.every((x) => Math.fround(x) === x) ? SINGLE_ROUNDING : 0;
  let [mostDigits, lastPlace] = [0, Infinity];
  const exponents = entries.map((x) => {
    if (x === 0) return -Infinity;
    const { exponent, digits } = decimalForm(x);
    mostDigits = Math.max(mostDigits, digits);
    lastPlace = Math.min(lastPlace, exponent - digits + 1);
    return exponent;
  });
  const isPrinted = mostDigits >= (lastPlace < 0 ? FEWEST_DIGITS : FEWEST_WHOLE_DIGITS);
  return entries.map((x, i) => {
    const place = Math.max(lastPlace, exponents[i] - mostDigits + 1);
    return relative * Math.abs(x) + (isPrinted ? Number(`5e${place - 1}`) : 0);
  });
}
