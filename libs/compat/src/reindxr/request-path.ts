export type Route = 'search' | 'snippets' | 'hl';

export interface Asked {
  readonly query: string;
  /** Absent on the routes that list documents. */
  readonly id?: string;
}

/** The parts of a URL's path, each decoded by itself so that `%2F` stays within one. */
export function segmentsOf(url: string): string[] {
  const [path = ''] = url.replace(/^(?:https?:\/\/[^/]*)?\//, '').split(/[?#]/, 1);
  const segments = path.split('/');
  while (segments.at(-1) === '') segments.pop();
  return segments.map((segment) => decodeURIComponent(segment.replaceAll('+', ' ')));
}

/** What the segments after a route's name ask for. Undefined if they are too few. */
export function askedOf(route: Route, segments: readonly string[]): Asked | undefined {
  const query = route === 'search' ? segments.join('/') : segments.at(-1);
  if (!query) return undefined;
  if (route !== 'search' && segments.length > 1) return { query, id: segments.slice(0, -1).join('/') };
  return route === 'hl' ? undefined : { query };
}
