/*
 *   catalog/<revision>
 *   catalog/deleted/<uid>
 *   indexes/<uid>/log/<sequence>
 *   indexes/<uid>/manifests/<generation>
 *   indexes/<uid>/segments/<time>-<token>.seg and .del
 *   indexes/<uid>/blobs/<time>-<token>.blob
 *   probes/<time>-<token>.probe
 *
 * No key holds anything that a user chose.
 */
export const CATALOG = 'catalog/';
export const TOMBSTONES = `${CATALOG}deleted/`;
export const INDEXES = 'indexes/';
export const PROBES = 'probes/';

export function indexFolder(uid: string, part: 'log' | 'manifests' | 'segments' | 'blobs'): string {
  return `${INDEXES}${uid}/${part}/`;
}

/** The name says when the upload began, which is how garbage collection tells a leftover from one in flight. */
export function uploadName(time: number, token: string, extension: 'seg' | 'del' | 'blob' | 'probe'): string {
  return `${Math.floor(time)}-${token.slice(0, 16)}.${extension}`;
}

/** NaN, and so before no time, for a name that `uploadName` did not make. */
export function uploadTime(name: string): number {
  return Number(/^(\d+)-/.exec(name)?.[1]);
}
