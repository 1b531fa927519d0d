import { ApiError } from '@skerry/api';
import { escapeHtml } from '../../markup.js';
import type { Command } from './command.js';
import { describe, type Description } from './describe.js';
import { shown } from './refusal.js';

const STYLE =
  ':root{color-scheme:light dark}body{font:16px/1.5 system-ui,sans-serif;max-width:60rem;margin:2rem auto;padding:0 1rem}' +
  'li{margin:.3rem 0}small{opacity:.75}summary{cursor:pointer}';

const page = (title: string, body: string): string =>
  `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">` +
  `<title>${title}</title><style>${STYLE}</style><h1>${title}</h1>${body}</html>`;

function parameterItem(name: string, parameter: Description): string {
  const need = parameter.required ? 'required' : 'optional';
  const facts = `${parameter.type}, ${'default' in parameter ? `default ${JSON.stringify(parameter.default)}` : need}`;
  const text = escapeHtml(parameter.description ?? '');
  return `<li><code>${escapeHtml(name)}</code> <small>${escapeHtml(facts)}</small> ${text}${membersOf(parameter)}</li>`;
}

function membersOf({ parameters = {}, classes = {} }: Description): string {
  const items = Object.entries(parameters).map(([name, parameter]) => parameterItem(name, parameter));
  const choices = Object.entries(classes).map(
    ([name, own]) => `<details><summary><code>${name}</code></summary>${membersOf(own) || 'No parameters.'}</details>`,
  );
  return choices.join('') + (items.length > 0 ? `<ul>${items.join('')}</ul>` : '');
}

/** The list of commands, or one command's parameters. */
export function docsPage(commands: ReadonlyMap<string, Command>, method: string | null): string {
  if (method === null) {
    const items = [...commands].map(
      ([name, { summary }]) => `<li><a href="?method=${name}">${name}</a>: ${escapeHtml(summary)}</li>`,
    );
    return page('Commands', `<p>Each is <code>POST /command</code> with a JSON object.</p><ul>${items.join('')}</ul>`);
  }
  const command = commands.get(method);
  if (!command) throw new ApiError('route-not-found', `there is no command ${shown(method)}`);
  const body = `<p>${escapeHtml(command.summary)}</p>${membersOf(describe(command.parameters))}`;
  return page(method, `${body}<p><a href="docs">All commands</a></p>`);
}
