import { cpSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { DIST, ROOT } from './paths.js';

/** How the source names a file that it does not import: a worker's script, the kernels, the page. */
const FILE_REFERENCE = /new URL\(\s*(['"])(\.[^'"]*)\1,\s*import\.meta\.url,?\s*\)/g;
/** Any other use of a module's own place but to load an installed package, which works from anywhere. */
const LOST_REFERENCE = /import\.meta(?!\.url\)(;|\((?!['"](\.|@skerry\/))))/;
const COMMENT_LINE = /^\s*(\/?\*|\/\/).*/gm;

const slashed = (path) => path.split(sep).join('/');

/** `libs/engine/build/kernels.wasm` is `engine/kernels.wasm`. Undefined for what is in no workspace. */
export function shortName(file) {
  const path = slashed(relative(ROOT, file));
  return /^(libs|services|apps)\//.test(path) ? path.replace(/^\w+\/([^/]+)(\/(dist|build)\b)?/, '$1') : undefined;
}

/** A bundler's plugin. It makes each script that is named by a URL an entry of its own, and copies the other files. */
export function referencedFiles() {
  const copies = new Map();

  /** Gives the file's place from dist/, where every script is. */
  function include(file, bundler) {
    const name = shortName(file);
    if (name === undefined) return slashed(relative(DIST, file));
    if (!/\/dist\/.*\.js$/.test(slashed(relative(ROOT, file)))) {
      copies.set(name, file);
      return name;
    }
    const fileName = name.replaceAll('/', '-');
    bundler.emitFile({ type: 'chunk', id: file, fileName, preserveSignature: 'allow-extension' });
    return fileName;
  }

  return {
    name: 'referenced-files',
    transform: {
      filter: { code: 'import.meta' },
      handler(source, id) {
        if (shortName(id) === undefined) return undefined;
        const code = source.replace(COMMENT_LINE, (line) => (line.includes('import.meta') ? '' : line));
        if (LOST_REFERENCE.test(code.replace(FILE_REFERENCE, ''))) {
          this.error(`${id} would not find its file in the package. Write new URL('./path', import.meta.url).`);
        }
        return code.replace(FILE_REFERENCE, (_whole, _quote, path) => {
          const place = include(resolve(dirname(id), path), this) + (path.endsWith('/') ? '/' : '');
          return `new URL(${JSON.stringify(`./${place}`)}, import.meta.url)`;
        });
      },
    },
    writeBundle() {
      const filter = (path) => !basename(path).startsWith('.');
      for (const [name, file] of copies) cpSync(file, join(DIST, name), { recursive: true, filter });
    },
  };
}
