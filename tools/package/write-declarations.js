import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DIST } from './paths.js';

// The first `npx skerry` in a clone runs `prepare` too, with its output hidden. It needs no types, which take seconds to make.
if (process.env.npm_command !== 'exec') {
  const { declarationsOf, LIBRARIES } = await import('./declarations.js');
  for (const library of LIBRARIES) writeFileSync(join(DIST, `${library}.d.ts`), await declarationsOf(library));
}
