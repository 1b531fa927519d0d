import { readFileSync } from 'node:fs';
import type { Server } from 'node:tls';
import type { Logger } from 'pino';
import type { Settings } from './settings/definitions.js';
import { reasonOf, UserError } from './user-error.js';

/** Loaded only by those who use it, to keep commands quick to start. */
const tls = () => process.getBuiltinModule('node:tls');

interface KeyPair {
  readonly cert: string;
  readonly key: string;
}

/** Gives the file's PEM blocks alone, so that neither its encoding nor what stands around them matters. */
function readPem(path: string, flag: string, label: string): string {
  let bytes;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw new UserError(`Cannot read the ${flag} file ${path}: ${reasonOf(error)}.`);
  }
  // PEM is ASCII, so without its zero bytes UTF-16 is too.
  const text = bytes.toString('latin1').replaceAll('\0', '').replace(/\r\n?/g, '\n');
  const blocks = text.match(new RegExp(`-----BEGIN [A-Z ]*${label}-----[^]*?-----END [A-Z ]*${label}-----`, 'g'));
  if (!blocks) throw new UserError(`The ${flag} file ${path} holds no ${label.toLowerCase()} in PEM form.`);
  return blocks.map((block) => `${block.replace(/\s*\n\s*/g, '\n')}\n`).join('');
}

function readKeyPair(certPath: string, keyPath: string): KeyPair {
  const cert = readPem(certPath, '--tls-cert', 'CERTIFICATE');
  const key = readPem(keyPath, '--tls-key', 'PRIVATE KEY');
  if (key.includes('ENCRYPTED')) throw new UserError(`The --tls-key file ${keyPath} has a passphrase. Remove it.`);
  const { createPrivateKey, X509Certificate } = process.getBuiltinModule('node:crypto');
  try {
    // A context takes a key of another algorithm than its certificate's, and then fails every handshake.
    if (!new X509Certificate(cert).checkPrivateKey(createPrivateKey(key))) throw new Error('they are not a pair');
    tls().createSecureContext({ cert, key });
  } catch (error) {
    throw new UserError(`Cannot use the certificate ${certPath} with the key ${keyPath}: ${reasonOf(error)}.`);
  }
  return { cert, key };
}

/** The authorities to trust when calling another server. Undefined stands for Node's own. */
export function readAuthorities({ tlsCa }: Pick<Settings, 'tlsCa'>): string[] | undefined {
  return tlsCa === undefined ? undefined : [readPem(tlsCa, '--tls-ca', 'CERTIFICATE'), ...tls().rootCertificates];
}

/** The certificate that every port of a process shows. */
export class Certificate {
  private readonly servers: Server[] = [];
  private lastFault?: string;

  private constructor(
    private readonly read: () => KeyPair,
    public pair: KeyPair,
  ) {}

  /** Undefined if the settings ask for no TLS. */
  static load({ tlsCert, tlsKey }: Pick<Settings, 'tlsCert' | 'tlsKey'>): Certificate | undefined {
    if (tlsCert === undefined && tlsKey === undefined) return undefined;
    if (tlsCert === undefined || tlsKey === undefined) throw new UserError('TLS needs both --tls-cert and --tls-key.');
    const read = () => readKeyPair(tlsCert, tlsKey);
    return new Certificate(read, read());
  }

  /** `server` was made with `pair`, and gets each renewed one. */
  shownBy<S extends Server>(server: S): S {
    this.servers.push(server);
    return server;
  }

  /** Takes up the files if they have changed. While they are of no use, the old pair stays. */
  renew(log: Pick<Logger, 'info' | 'warn'>): void {
    try {
      const pair = this.read();
      this.lastFault = undefined;
      if (pair.cert === this.pair.cert && pair.key === this.pair.key) return;
      for (const server of this.servers) server.setSecureContext(pair);
      this.pair = pair;
      log.info('The TLS certificate has been renewed.');
    } catch (error) {
      const fault = reasonOf(error);
      if (fault !== this.lastFault) log.warn(`The old TLS certificate stays in use. ${fault}`);
      this.lastFault = fault;
    }
  }
}
