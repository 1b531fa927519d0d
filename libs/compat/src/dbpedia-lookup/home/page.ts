import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { reasonOf, UserError } from '@skerry/service/startup';
import { escapeHtml } from '../../markup.js';
import type { ServerConfig } from '../server-config.js';
import { SCRIPT } from './script.js';
import { STYLE } from './style.js';

export interface Page {
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string | Buffer;
}

const hashOf = (text: string) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

export function builtInPage({ lookupFields }: ServerConfig, raw: boolean): Page {
  const byDefault = lookupFields.filter(({ queryByDefault }) => queryByDefault);
  // With no field that takes `query`, the box would find nothing.
  const fields = (byDefault.length > 0 ? byDefault : lookupFields.slice(0, 1)).map(({ name }) => name);
  const config = { fields, searched: byDefault.length > 0 ? ['query'] : fields, raw };
  const body = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<title>Lookup</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body data-config="${escapeHtml(JSON.stringify(config))}">
<main>
<header><h1>Lookup</h1><p>Find a resource by its ${escapeHtml(new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(fields))}.</p></header>
<form role="search" action="api/search">
<input id="query" name="query" type="search" aria-label="Search" placeholder="Start typing" autocomplete="off" autofocus>
<button>Search</button>
<input id="key" type="password" aria-label="Key" placeholder="Key" autocomplete="off" hidden>
</form>
<div id="bar"><span id="status" role="status"></span><a id="json" hidden>As JSON</a></div>
<ol aria-label="Results"></ol>
</main>
<script type="module">${SCRIPT}</script>
</body>
</html>
`;
  const policy = `default-src 'none'; script-src ${hashOf(SCRIPT)}; style-src ${hashOf(STYLE)}; connect-src 'self'; img-src data:; base-uri 'none'`;
  return { body, headers: { 'content-type': 'text/html; charset=utf-8', 'content-security-policy': policy } };
}

/** The `index.html` of a folder, if it has one. Nothing else of the folder is served, since the config may be in it. */
export async function ownPage(folder: string): Promise<Page | undefined> {
  const path = join(folder, 'index.html');
  try {
    return { body: await readFile(path), headers: { 'content-type': 'text/html' } };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new UserError(`Cannot read ${path}: ${reasonOf(error)}.`);
  }
}
