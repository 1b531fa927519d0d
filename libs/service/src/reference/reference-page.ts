import type { JsonSchema, OpenApiDocument, OpenApiOperation, Parameter } from '@skerry/api/openapi';
import { type Html, html, prose } from './html.js';
import { keyHeading, keysOf, nameOf, typeOf } from './schema-view.js';

type Route = OpenApiOperation & { readonly method: string; readonly path: string };
type Schemas = Readonly<Record<string, JsonSchema>>;

const takesReadKey = ({ security }: Route) => security.some(({ readKey }) => readKey);

/** A read starts at the index that every `serve` has. A write must not change that one. */
const indexToTry = (route: Route) => (takesReadKey(route) ? 'files' : 'books');

function neededKey(route: Route): string {
  if (route.security.length === 0) return 'No key';
  return takesReadKey(route) ? 'Either key' : 'Full key';
}

function parameterRow({ name, schema, required, description }: Parameter): Html {
  return html`<li>
    ${keyHeading(name, schema, required ?? false)}
    <p>${prose(description)}</p>
  </li>`;
}

function parameterInput({ name, in: place, required, schema }: Parameter, route: Route): Html {
  const choices = schema.type === 'boolean' ? ['true', 'false'] : schema.enum?.map(String);
  const input = choices
    ? html`<select name="${name}" data-in="${place}">
        ${['', ...choices].map((choice) => html`<option>${choice}</option>`)}
      </select>`
    : html`<input
        name="${name}"
        data-in="${place}"
        value="${name === 'index' && indexToTry(route)}"
        ${required && 'required'}
        autocapitalize="off"
      />`;
  return html`<label>${name} ${input}</label>`;
}

function tryIt(route: Route): Html {
  const bodies = Object.entries(route.requestBody?.content ?? {}).map(([type, { example }]) => ({
    type,
    text: typeof example === 'string' ? example : JSON.stringify(example, undefined, 2),
  }));
  const types = bodies.map(({ type, text }) => html`<option data-example="${text}">${type}</option>`);
  return html`<form data-method="${route.method}" data-path="${route.path}" aria-label="Try: ${route.summary}">
    <div class="inputs">
      ${route.parameters.map((parameter) => parameterInput(parameter, route))}
      ${
        bodies.length > 1 &&
        html`<label class="wide"
          >Content-Type
          <select data-in="type">
            ${types}
          </select></label
        >`
      }
    </div>
    ${bodies[0] && html`<label>Body <textarea rows="7" spellcheck="false">${bodies[0].text}</textarea></label>`}
    <button>Send</button> <span role="status"></span>
    <pre class="answer" tabindex="0" hidden></pre>
    <pre class="command" tabindex="0" hidden></pre>
  </form>`;
}

function routeSection(route: Route, schemas: Schemas): Html {
  const body = route.requestBody?.content['application/json']?.schema;
  const [answer] = Object.values(route.responses[200].content).map(({ schema }) => schema);
  const inFull = (schema: JsonSchema) => keysOf(schemas[nameOf(schema) ?? ''] ?? schema);
  return html`<section id="${route.operationId}">
    <h3>${route.summary}</h3>
    <p class="route">
      <b class="${route.method}">${route.method}</b> <code>${route.path}</code>
      <span class="type">${neededKey(route)}</span>
    </p>
    <div class="columns">
      <div>
        ${route.description && html`<p>${prose(route.description)}</p>`}
        ${
          route.parameters.length > 0 &&
          html`<h4>Parameters</h4>
            <ul class="keys">
              ${route.parameters.map(parameterRow)}
            </ul>`
        }
        ${
          body &&
          html`<h4>Body <span class="type">${typeOf(body)}</span></h4>
            ${inFull(body)}`
        }
        ${
          answer &&
          html`<h4>Answer <span class="type">${typeOf(answer)}</span></h4>
            ${keysOf(answer)}`
        }
      </div>
      ${tryIt(route)}
    </div>
  </section>`;
}

function schemaSection([name, schema]: [string, JsonSchema]): Html {
  return html`<section id="${name}">
    <h3>${name} <span class="type">${typeOf(schema)}</span></h3>
    ${schema.description && html`<p>${prose(schema.description)}</p>`} ${keysOf(schema)}
  </section>`;
}

/** The reference as one page. It can be read with no script, which only sends the forms. */
export function referencePage({ info, tags, paths, components: { schemas } }: OpenApiDocument): string {
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]): Route => ({ ...operation, path, method: method.toUpperCase() })),
  );
  const groups = tags.map(({ name }) => ({ name, routes: routes.filter((route) => route.tags[0] === name) }));
  const link = ({ operationId, summary }: Route) => html`<li><a href="#${operationId}">${summary}</a></li>`;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>skerry REST API</title>
        <link rel="icon" href="data:," />
        <link rel="stylesheet" href="docs/reference.css" />
        <script type="module" src="docs/try-it.js"></script>
      </head>
      <body>
        <header>
          <h1>skerry REST API</h1>
          <p>${prose(info.description)} Every error is a <a href="#Problem">Problem</a>.</p>
          <p>
            The forms send real requests to this server. Programs can read all this from
            <a href="openapi.json">openapi.json</a>.
          </p>
          <label>Key, if the server has one <input id="key" type="password" autocomplete="off" /></label>
        </header>
        <nav aria-label="Routes">
          ${groups.map(
            ({ name, routes }) =>
              html`<b>${name}</b>
                <ul>
                  ${routes.map(link)}
                </ul>`,
          )}
          <b><a href="#schemas">Schemas</a></b>
        </nav>
        <main>
          ${groups.map(
            ({ name, routes }) =>
              html`<h2>${name}</h2>
                ${routes.map((route) => routeSection(route, schemas))}`,
          )}
          <h2 id="schemas">Schemas</h2>
          ${Object.entries(schemas).map(schemaSection)}
        </main>
      </body>
    </html>`.markup;
}
