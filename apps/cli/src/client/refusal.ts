import type { SkerryError } from '@skerry/client';
import { ExitCode } from '../exit-code.js';
import { commandName } from '../installation.js';

const AGAIN = 'Try again in a moment.';
const USE_TLS = 'If the server has a certificate, give an https:// address with --url.';

function adviceFor({ code, message, status, mayHaveWritten }: SkerryError): [advice: string, exitCode: number] {
  switch (code) {
    case 'unreachable':
      if (/certificate/i.test(message)) {
        return ["Give the certificate's own name in --url, and a private authority with --tls-ca.", ExitCode.failure];
      }
      return [
        `Start a server with "${commandName()} serve FOLDER", or give its address with --url.`,
        ExitCode.unavailable,
      ];
    case 'no-answer':
      if (mayHaveWritten) return ['Some of it may have been written.', ExitCode.unavailable];
      // A port that speaks TLS hangs up on plain HTTP.
      return [/http:\/\/.*hang up/.test(message) ? `${AGAIN} ${USE_TLS}` : AGAIN, ExitCode.unavailable];
    case 'bad-answer':
      return (status ?? 0) >= 502 ? [AGAIN, ExitCode.unavailable] : ['Check --url.', ExitCode.failure];
    case 'overloaded':
    case 'unavailable':
    case 'shard-unavailable':
    case 'upload-expired':
      return [/try again/i.test(message) ? '' : AGAIN, ExitCode.unavailable];
    case 'unauthorized':
      return ['Pass the key with --api-key or SKERRY_API_KEY.', ExitCode.refused];
    case 'forbidden':
      return ['', ExitCode.refused];
    case 'index-not-found':
      return [`"${commandName()} status" lists the indexes, and --index chooses one.`, ExitCode.noIndex];
    case 'route-not-found':
      return ["If this is one service of a cluster, give the gateway's address with --url.", ExitCode.failure];
    case 'query-syntax':
    case 'invalid-query':
    case 'too-complex':
    case 'limit-exceeded':
      return ['', ExitCode.usage];
    default:
      return ['', ExitCode.failure];
  }
}

/** What to tell the user about a request that failed, and what to tell a script. */
export function explainRefusal(error: SkerryError): { message: string; exitCode: number } {
  const [advice, exitCode] = adviceFor(error);
  return { message: `${error.message} ${advice}`.trim(), exitCode };
}
