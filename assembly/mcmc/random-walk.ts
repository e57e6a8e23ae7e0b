import { Block, bytesOf } from '../block';
import { mulAdd, splat } from '../lanes';

/** The sum of `count` axes, each times its shift. The axes lie end to end, and have `count` values each. */
export function combineAxes(out: Block, axes: Block, shifts: Block, count: i32): void {
  const bytes = bytesOf(count);
  for (let j: usize = 0; j < bytes; j += 32) {
    let low = splat(0);
    let high = low;
    for (let k: usize = 0, at = axes + j; k < bytes; k += 8, at += bytes) {
      const shift = v128.load64_splat(shifts + k);
      low = mulAdd(v128.load(at), shift, low);
      high = mulAdd(v128.load(at, 16), shift, high);
    }
    v128.store(out + j, low);
    v128.store(out + j, high, 16);
  }
}
