import { readdir, readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';

export interface PageFile {
  readonly type: string;
  readonly bytes: Buffer;
  /** Absent where the format is compressed already. */
  readonly gzipped?: Buffer;
}

export interface PageFiles {
  readonly html: PageFile;
  /** By name, so that no part of a request ever becomes a path. */
  readonly assets: ReadonlyMap<string, PageFile>;
}

const FONT_TYPE = 'font/woff2';
const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.woff2', FONT_TYPE],
]);

async function readPageFile(path: string): Promise<PageFile> {
  const type = TYPES.get(extname(path)) ?? 'application/octet-stream';
  const bytes = await readFile(path);
  return { type, bytes, gzipped: type === FONT_TYPE ? undefined : await promisify(gzip)(bytes) };
}

/** Reads what the build of apps/web made. */
export async function readPageFiles(): Promise<PageFiles> {
  const built = fileURLToPath(new URL('../../../../apps/web/dist/', import.meta.url));
  const folder = join(built, 'assets');
  const names = await readdir(folder);
  const assets = await Promise.all(names.map(async (name) => [name, await readPageFile(join(folder, name))] as const));
  return { html: await readPageFile(join(built, 'index.html')), assets: new Map(assets) };
}
