import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Store } from 'oxigraph';

export interface Seen {
  readonly method?: string;
  readonly path: string;
  readonly parameters: URLSearchParams;
  readonly accept?: string;
  readonly authorization?: string;
}

/** A web server on loopback, with a SPARQL endpoint at `/sparql`. */
export class RdfHost {
  readonly store = new Store();
  readonly seen: Seen[] = [];
  readonly paths = new Map<string, (response: ServerResponse) => void>();

  private readonly server = createServer(async (request, response) => {
    const { method, headers } = request;
    const { pathname: path, search } = new URL(request.url!, this.url);
    const parameters = new URLSearchParams(`${search}&${await text(request)}`);
    this.seen.push({ method, path, parameters, accept: headers.accept, authorization: headers.authorization });
    const answer = this.paths.get(path);
    if (answer) answer(response);
    else if (path === '/sparql')
      response.end(this.store.query(parameters.get('query')!, { results_format: headers.accept }));
    else response.writeHead(404).end('No such thing');
  });

  static async start(): Promise<RdfHost> {
    const host = new RdfHost();
    await once(host.server.listen(0, '127.0.0.1'), 'listening');
    return host;
  }

  get address(): string {
    return `127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  get url(): string {
    return `http://${this.address}`;
  }

  /** These two give the URL. */
  file(path: string, content: string | Uint8Array): string {
    this.paths.set(path, (response) => response.end(content));
    return this.url + path;
  }

  redirect(path: string, location: string): string {
    this.paths.set(path, (response) => response.writeHead(302, { location }).end());
    return this.url + path;
  }

  stop(): void {
    this.server.close().closeAllConnections();
  }
}
