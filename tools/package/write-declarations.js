import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { declarationsOf, LIBRARIES } from './declarations.js';
import { DIST } from './paths.js';

for (const library of LIBRARIES) writeFileSync(join(DIST, `${library}.d.ts`), await declarationsOf(library));
