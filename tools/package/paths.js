import { join, sep } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');
export const DIST = join(ROOT, 'dist');

export const isThirdParty = (file) => file.slice(ROOT.length).includes(`${sep}node_modules${sep}`);
