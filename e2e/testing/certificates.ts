import { execFileSync } from 'node:child_process';
import type { Scratch } from './scratch.js';

export interface KeyFiles {
  readonly cert: string;
  readonly key: string;
}

/** Makes a key and its certificate with openssl: an authority's, or with `issuer`, a server's for `names`. */
export function makeCertificate(
  scratch: Scratch,
  name: string,
  issuer?: KeyFiles,
  names = 'IP:127.0.0.1,DNS:search.test',
): KeyFiles {
  const files = { cert: scratch.path(`${name}.crt`), key: scratch.path(`${name}.key`) };
  const own = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-subj', `/CN=${name}`, '-days', '2'];
  const issued = issuer
    ? [
        '-CA',
        issuer.cert,
        '-CAkey',
        issuer.key,
        '-addext',
        `subjectAltName=${names}`,
        '-addext',
        'basicConstraints=CA:FALSE',
      ]
    : [];
  execFileSync('openssl', ['req', '-x509', ...own, ...issued, '-keyout', files.key, '-out', files.cert], {
    stdio: 'pipe',
  });
  return files;
}
