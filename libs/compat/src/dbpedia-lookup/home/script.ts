/** Runs in the browser. Whatever comes from the index goes into the page as a text node, and never as markup. */
export const SCRIPT = String.raw`
const SHOWN_RESULTS = 25;
const SHOWN_VALUES = 6;
const SHOWN_CHARACTERS = 300;
const PAUSE_MS = 150;
const ENTITIES = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&apos;': "'", '&#39;': "'" };

const { fields, searched, raw } = JSON.parse(document.body.dataset.config);
const [form, box, key, status, link, list] = ['form', '#query', '#key', '#status', '#json', 'ol'].map((selector) =>
  document.querySelector(selector),
);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const hasMatch = ({ highlight }) => highlight !== undefined && highlight.includes('<B>');

function nodesOf(item) {
  const { value, highlight } = item;
  if (!hasMatch(item)) return [value.length > SHOWN_CHARACTERS ? value.slice(0, SHOWN_CHARACTERS) + '…' : value];
  const pieces = highlight.split(/<\/?B>/).map((text) => (raw ? text : text.replace(/&[#\w]+;/g, (name) => ENTITIES[name])));
  const fragment = pieces.join('');
  const at = value.indexOf(fragment);
  const nodes = pieces.map((text, index) => (index % 2 ? element('mark', {}, text) : text));
  return [at > 0 ? '… ' : '', ...nodes, at >= 0 && at + fragment.length < value.length ? ' …' : ''];
}

function nodesOfAll(items) {
  const shown = [...items.filter(hasMatch), ...items.filter((item) => !hasMatch(item))].slice(0, SHOWN_VALUES);
  const nodes = shown.flatMap((item, index) => [index > 0 ? ' · ' : '', ...nodesOf(item)]);
  return items.length > shown.length ? [...nodes, ' · and ' + (items.length - shown.length) + ' more'] : nodes;
}

function card({ id: [{ value: id }], score, ...rest }) {
  const title = fields.find((name) => Object.hasOwn(rest, name));
  const details = Object.entries(rest).filter(([name]) => name !== title);
  return element(
    'li',
    {},
    element('h2', {}, ...(title ? nodesOfAll(rest[title]) : [id])),
    element('span', { className: 'score', title: 'Score' }, Number(score[0]).toFixed(2)),
    /^https?:\/\//i.test(id) ? element('a', { className: 'id', href: id }, id) : element('span', { className: 'id' }, id),
    element('dl', {}, ...details.flatMap(([name, items]) => [element('dt', {}, name), element('dd', {}, ...nodesOfAll(items))])),
  );
}

function show(message, docs = [], isFault = false) {
  status.textContent = message;
  status.classList.toggle('fault', isFault);
  link.hidden = docs.length === 0 || key.value !== '';
  list.replaceChildren(...docs.map(card));
}

let running;
let timer;

async function search() {
  clearTimeout(timer);
  running?.abort();
  const { signal } = (running = new AbortController());
  const text = box.value.trim();
  history.replaceState(null, '', text ? '?' + new URLSearchParams({ query: text }) : location.pathname);
  if (!text) return show('');
  const input = searched.map((name) => [name, text]);
  link.href = 'api/search?' + new URLSearchParams([...input, ['format', 'JSON_FULL'], ['maxResults', SHOWN_RESULTS]]);
  try {
    const response = await fetch(link.href, { signal, headers: key.value ? { authorization: 'Bearer ' + key.value.trim() } : {} });
    const { docs, detail } = await response.json();
    if (response.status === 401) key.hidden = false;
    if (response.status === 401 && !key.value) return show('This server needs a key. Enter it above.', [], true);
    if (!response.ok) return show(detail, [], true);
    if (docs.length === 0) return show('Nothing matches “' + text + '”.');
    const count = docs.length + (docs.length === 1 ? ' result' : ' results');
    show(docs.length === SHOWN_RESULTS ? 'The best ' + count : count, docs);
  } catch {
    if (!signal.aborted) show('The server did not answer.', [], true);
  }
}

form.addEventListener('submit', (event) => {
  event.preventDefault();
  search();
});
box.addEventListener('input', () => {
  clearTimeout(timer);
  timer = setTimeout(search, PAUSE_MS);
});
box.value = new URLSearchParams(location.search).get('query') ?? '';
search();
`;
