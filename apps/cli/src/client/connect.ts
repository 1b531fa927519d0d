import { exactJson } from '@skerry/api/exact-json';
import { SkerryClient } from '@skerry/client';
import { type ClientSettings, localUrl, readAuthorities } from '@skerry/service/startup';
import { printableJson } from '../terminal/printable.js';

/** With no retries: whoever typed the command would sooner hear at once that the server is not there. */
export function connect({ url, host, port, apiKey, readKey, tlsCert, tlsCa }: ClientSettings): SkerryClient {
  return new SkerryClient({
    url: url ?? localUrl(host, port, tlsCert !== undefined),
    ca: readAuthorities({ tlsCa }),
    apiKey: apiKey ?? readKey,
    retries: 0,
  });
}

export const printJson = (value: unknown) => console.log(printableJson(exactJson(value)));
