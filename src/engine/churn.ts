// A loop that makes long arrays and drops them spends most of its time on page faults. V8 frees such arrays many at
// once, and glibc gives free memory back to the system beyond twice the largest allocation yet freed, up to 32 MB
// (mallopt(3), M_MMAP_THRESHOLD). Dropping one buffer of about that size lets it reuse the pages instead.

const LARGEST_COUNTED = 32 * 1024 * 1024 - 65_536;

let bytesSoFar = 0;

/** Takes note of new arrays. The buffer is made once, when as much has been used anyway, and is never touched. */
export function noteChurn(bytes: number): void {
  if (bytesSoFar >= LARGEST_COUNTED) return;
  bytesSoFar += bytes;
  if (bytesSoFar < LARGEST_COUNTED) return;
  try {
    new ArrayBuffer(LARGEST_COUNTED);
  } catch {
    // Without the address space for it, the arrays are only slower.
  }
}
