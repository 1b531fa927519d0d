// Sends the reference's forms. Whatever comes back is shown as text.
/* global document, location, confirm */

const shellWord = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** Lays JSON out without parsing it, which would round 64-bit numbers. */
function indented(json) {
  let depth = 0;
  const lineBreak = () => `\n${'  '.repeat(depth)}`;
  return json.replace(/"(?:[^"\\]+|\\.)*"|\{\}|\[\]|[{}[\],:]|\s+/g, (token) => {
    const opens = token === '{' || token === '[';
    const closes = token === '}' || token === ']';
    if (opens) depth++;
    if (closes) depth--;
    if (opens || token === ',') return token + lineBreak();
    if (closes) return lineBreak() + token;
    return token === ':' ? ': ' : token.trim();
  });
}

function requestOf(form) {
  let { path } = form.dataset;
  for (const { name, value } of form.querySelectorAll('[data-in=path]')) {
    // The browser would take it for a step, and the request would go to another route.
    if (/^\.\.?$/.test(value)) throw new Error(`A browser cannot send "${value}" as a name.`);
    path = path.replace(`{${name}}`, encodeURIComponent(value));
  }
  const url = new URL(`.${path}`, location.href);
  for (const { name, value } of form.querySelectorAll('[data-in=query]')) if (value) url.searchParams.set(name, value);
  const body = form.querySelector('textarea')?.value;
  const type = form.querySelector('[data-in=type]')?.value ?? 'application/json';
  const key = document.getElementById('key').value.trim();
  const headers = {
    ...(body !== undefined && { 'Content-Type': type }),
    ...(key && { Authorization: `Bearer ${key}` }),
  };
  return { url, method: form.dataset.method, headers, body };
}

function curlOf({ url, method, headers, body }) {
  const lines = [`curl -X ${method} ${shellWord(url.href)}`];
  for (const [name, value] of Object.entries(headers)) {
    lines.push(`-H ${shellWord(`${name}: ${name === 'Authorization' ? 'Bearer KEY' : value}`)}`);
  }
  if (body !== undefined) lines.push(`--data-raw ${shellWord(body)}`);
  return lines.join(' \\\n  ');
}

async function send(form) {
  const status = form.querySelector('[role=status]');
  const show = (kind, text) => Object.assign(form.querySelector(kind), { textContent: text, hidden: text === '' });
  try {
    const request = requestOf(form);
    if (request.method === 'DELETE' && !confirm(`Really delete ${decodeURIComponent(request.url.pathname)}?`)) return;
    show('.command', curlOf(request));
    show('.answer', '');
    Object.assign(status, { textContent: 'Sending…', className: '' });
    const started = performance.now();
    const answer = await fetch(request.url, request);
    const text = await answer.text();
    status.textContent = `${answer.status} ${answer.statusText} in ${Math.round(performance.now() - started)} ms`;
    status.className = answer.ok ? 'ok' : 'failed';
    show('.answer', answer.headers.get('content-type')?.includes('json') ? indented(text) : text);
  } catch (error) {
    Object.assign(status, { textContent: error.message, className: 'failed' });
  }
}

document.addEventListener('submit', (event) => {
  event.preventDefault();
  void send(event.target);
});

document.addEventListener('change', ({ target }) => {
  if (target.dataset.in !== 'type') return;
  target.form.querySelector('textarea').value = target.selectedOptions[0].dataset.example;
});
