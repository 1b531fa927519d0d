import { expect, test } from 'vitest';
import { parentOf } from './folder-tree.js';
import { Selection } from './selection.js';

const PATHS = [
  'a.js',
  '.hidden.js',
  'new\nline/b.js',
  'src/c.ts',
  'src/build/d.js',
  'build/e.js',
  '.git/f.js',
  'cafe\u0301/g',
];

test.for([
  [{ include: ['*.js'], exclude: ['build/'] }, ['a.js', '.hidden.js', 'new\nline/b.js']],
  [{ include: ['src/*.{ts,js}', '/build', 'café'] }, ['src/c.ts', 'build/e.js', 'cafe\u0301/g']],
  [{ include: ['**/{d,f}.js'], noDefaultExcludes: true }, ['src/build/d.js', '.git/f.js']],
])('%j', ([options, expected]) => {
  const selection = new Selection(options);
  const takes = (path) =>
    !selection.excludes(parentOf(path)) && selection.takesFile(parentOf(path), path.split('/').at(-1));
  expect(PATHS.filter(takes)).toEqual(expected);
});
