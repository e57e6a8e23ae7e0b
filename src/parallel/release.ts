// A release may correct a result, so a worker computes only for a coordinator of its own release.

/** The version in package.json. A test keeps the two equal. */
export const RELEASE = '0.2.0';

/** The release that a task's `version` stands for. The tasks of 0.1.0 carry the number 1. */
export function releaseOf(version: string | number): string {
  return version === 1 ? '0.1.0' : String(version);
}

export function isLater(release: string): boolean {
  return release.localeCompare(RELEASE, 'en', { numeric: true }) > 0;
}

export function releaseMismatch(coordinator: string): RangeError {
  const old = isLater(coordinator) ? 'workers' : 'coordinator';
  return new RangeError(
    `The coordinator has version ${coordinator} of variates and this worker has ${RELEASE}, so their results could differ. Upgrade variates on the ${old}.`,
  );
}
