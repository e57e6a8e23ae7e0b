// Apart from groups.js, so that a contender's process loads only the group that it runs.
import { readdirSync } from 'node:fs';

export const GROUP_NAMES = readdirSync(new URL('groups', import.meta.url), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);
