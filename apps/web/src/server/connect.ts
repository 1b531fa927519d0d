import { SkerryClient } from '@skerry/client';

/** A client of the server that sent the page. It does not retry: the page says what is wrong, and polls. */
export const connect = (apiKey?: string): SkerryClient =>
  new SkerryClient({ url: new URL('.', location.href), apiKey, retries: 0 });
