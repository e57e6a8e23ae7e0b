// Sums of lagged products at every lag, by the fast Fourier transform.
import { sineAndCosine } from '../engine/math.js';

/** The radix-2 transform, in place. `turns` holds the sine and cosine of each angle 2 pi k / size below pi. */
function transform(real: Float64Array, imaginary: Float64Array, turns: Float64Array): void {
  const size = real.length;
  for (let i = 1, j = 0; i < size; i++) {
    let bit = size >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j |= bit;
    if (i >= j) continue;
    [real[i], real[j]] = [real[j], real[i]];
    [imaginary[i], imaginary[j]] = [imaginary[j], imaginary[i]];
  }
  for (let half = 1; half < size; half *= 2) {
    const stride = size / half;
    for (let start = 0; start < size; start += 2 * half) {
      for (let i = start, j = start + half, k = 0; i < start + half; i++, j++, k += stride) {
        const x = real[j] * turns[k + 1] + imaginary[j] * turns[k];
        const y = imaginary[j] * turns[k + 1] - real[j] * turns[k];
        real[j] = real[i] - x;
        imaginary[j] = imaginary[i] - y;
        real[i] += x;
        imaginary[i] += y;
      }
    }
  }
}

/**
 * For each lag below `length`, the sum of the products of values that far apart, over an even number of series that
 * lie end to end. Two series are transformed at once, as the real and imaginary parts of one.
 */
export function allLaggedProducts(values: Float64Array, length: number): Float64Array {
  const size = 1 << (32 - Math.clz32(2 * length - 1));
  const [turns, real, imaginary, power] = Array.from({ length: 4 }, () => new Float64Array(size));
  for (let k = 0; k < size; k += 2) turns.set(sineAndCosine((Math.PI * k) / size), k);
  for (let start = 0; start < values.length; start += 2 * length) {
    real.fill(0).set(values.subarray(start, start + length));
    imaginary.fill(0).set(values.subarray(start + length, start + 2 * length));
    transform(real, imaginary, turns);
    for (let k = 0; k < size; k++) power[k] += (real[k] * real[k] + imaginary[k] * imaginary[k]) / size;
  }
  transform(power, imaginary.fill(0), turns);
  return power.subarray(0, length);
}
