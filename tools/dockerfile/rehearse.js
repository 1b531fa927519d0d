// Follows deploy/Dockerfile with no Docker engine: a clean folder stands for each stage's root, and this machine's Node
// for the base image. Then it starts the result as the image would, on loopback, and searches it.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix, relative } from 'node:path';
import { createInterface } from 'node:readline';
import dockerignore from '@balena/dockerignore';
import { readStages, ROOT } from './stages.js';

const START_TIMEOUT_MS = 180_000;
/** They describe the container, and change no file. */
const DECLARATIONS = new Set(['VOLUME', 'USER', 'EXPOSE', 'HEALTHCHECK', 'ENTRYPOINT', 'CMD']);

const scratch = mkdtempSync(join(tmpdir(), 'skerry-image-'));
// The image's user has to get in.
chmodSync(scratch, 0o755);
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** Without the clone's own programs, which `npm run` puts first and a container would not have. */
const PATH = process.env.PATH.split(':')
  .filter((folder) => !folder.startsWith(ROOT))
  .join(':');

function copyContext() {
  const ignored = dockerignore().add(readFileSync(join(ROOT, '.dockerignore'), 'utf8'));
  const context = join(scratch, 'context');
  const filter = (path) => !ignored.ignores(relative(ROOT, path));
  for (const name of readdirSync(ROOT)) cpSync(join(ROOT, name), join(context, name), { recursive: true, filter });
  return context;
}

const under = (root, text) => (text.startsWith('/') ? join(root, text) : text);

/** Gives the stage's root, its working folder and its declarations. */
function build({ steps }, sources) {
  const root = join(scratch, `stage-${sources.size}`);
  const declared = {};
  let cwd = root;
  for (const { keyword, words, flags } of steps) {
    console.error(`${keyword} ${words.join(' ')}`);
    if (keyword === 'WORKDIR') mkdirSync((cwd = join(root, words[0])), { recursive: true });
    else if (keyword === 'COPY') {
      const [from, to] = [join(sources.get(flags.from), words[0]), posix.resolve(cwd, under(root, words[1]))];
      cpSync(from, to, { recursive: true, verbatimSymlinks: true });
    } else if (keyword === 'RUN') {
      const script = words.map((word) => under(root, word)).join(' ');
      execFileSync('sh', ['-c', script], { cwd, stdio: 'inherit', env: { ...process.env, PATH } });
    } else if (DECLARATIONS.has(keyword)) declared[keyword] = words.join(' ');
    else throw new Error(`This script does not know the instruction ${keyword}.`);
  }
  return { root, cwd, declared };
}

async function tryOut({ root, cwd, declared }, variables) {
  const env = Object.fromEntries(
    Object.entries(variables).map(([name, value]) => [name, under(root, value).replace('$PATH', PATH)]),
  );
  Object.assign(env, { SKERRY_HOST: '127.0.0.1', SKERRY_PORT: '0', SKERRY_GRPC_PORT: '0' });
  const [uid, gid] = declared.USER.split(':').map(Number);
  const user = process.getuid() === 0 ? { uid, gid } : {};
  if (!user.uid) console.error('Not run by root, so the server keeps this user.');
  const options = { cwd, env, ...user, timeout: START_TIMEOUT_MS, encoding: 'utf8' };
  const run = ([program, ...args]) => spawnSync(program, args, options);

  const entrypoint = JSON.parse(declared.ENTRYPOINT);
  const [program, ...args] = [...entrypoint, ...JSON.parse(declared.CMD), '--no-auth'];
  const server = spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(server, 'exit');
  const healthcheck = JSON.parse(declared.HEALTHCHECK.replace(/^CMD /, ''));
  try {
    for await (const line of createInterface(server.stdout)) {
      console.error(line);
      env.SKERRY_PORT = /running at http:.*:(\d+)/.exec(line)?.[1] ?? env.SKERRY_PORT;
      if (line.startsWith('Ready: ')) break;
    }
    assert.notEqual(env.SKERRY_PORT, '0', 'The server did not start.');
    assert.equal(run(healthcheck).status, 0, 'The health check fails on a ready server.');
    assert.match(run([...entrypoint, 'search', 'segment']).stdout, /\.md/, 'The manual cannot be searched.');
  } finally {
    server.kill('SIGTERM');
  }
  assert.deepEqual(await ended, [0, null], 'The server did not stop cleanly.');
  assert.equal(run(healthcheck).status, 1, 'The health check passes with no server.');
}

const stages = readStages();
/** What `COPY --from` can name. With no such flag, it reads the context. */
const sources = new Map([[undefined, copyContext()]]);
let image;
for (const stage of stages) {
  image = build(stage, sources);
  sources.set(stage.name, image.root);
}
await tryOut(image, stages.at(-1).env);
console.log(`The Dockerfile's steps give a working skerry on Node ${process.version}.`);
