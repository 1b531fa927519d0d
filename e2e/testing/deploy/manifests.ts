import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { parse, parseAllDocuments } from 'yaml';

export type Manifest = ReturnType<typeof JSON.parse>;

export const K8S = join(import.meta.dirname, '../../../deploy/k8s');

const RENDERED_KEYS = ['apiVersion', 'kind', 'namespace', 'resources', 'images', 'configMapGenerator'];

export function readManifests(path: string): Manifest[] {
  return parseAllDocuments(readFileSync(path, 'utf8')).map((document) => {
    if (document.errors.length > 0) throw document.errors[0];
    return document.toJS();
  });
}

/** The objects of a kustomization, before it changes names and images. Fails on a feature that would change more. */
export function readKustomization(folder: string): Manifest[] {
  const kustomization = parse(readFileSync(join(folder, 'kustomization.yaml'), 'utf8'));
  const unknown = Object.keys(kustomization).find((key) => !RENDERED_KEYS.includes(key));
  if (unknown) throw new Error(`The tests cannot follow "${unknown}" in ${folder}.`);

  const { resources = [], configMapGenerator = [] } = kustomization;
  const configMaps = configMapGenerator.map(({ name, literals = [], files = [] }) => {
    const entries = [
      ...literals.map((literal) => literal.split(/=(.*)/s, 2)),
      ...files.map((file) => [file, readFileSync(join(folder, file), 'utf8')]),
    ];
    return { apiVersion: 'v1', kind: 'ConfigMap', metadata: { name }, data: Object.fromEntries(entries) };
  });
  const paths = resources.map((resource) => join(folder, resource));
  return paths
    .flatMap((path) => (statSync(path).isDirectory() ? readKustomization : readManifests)(path))
    .concat(configMaps);
}

/** Wraps `value` so that the path of each key stays in `unread` until something reads it. */
function watched(value: unknown, path: string, unread: Set<string>): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const [key, member] of Object.entries(value)) {
    const wrapped = watched(member, `${path}/${key}`, unread);
    unread.add(`${path}/${key}`);
    Object.defineProperty(copy, key, { enumerable: true, get: () => (unread.delete(`${path}/${key}`), wrapped) });
  }
  return copy;
}

/** Checks against Kubernetes' schema. That lets unknown keys pass, but it gives them away by never reading them. */
export function validate(manifest: Manifest): void {
  const { apiVersion, kind } = manifest;
  const { [kind]: Model } = createRequire(import.meta.url)(`kubernetes-models/${apiVersion}/${kind}`);
  const unread = new Set<string>();
  Object.setPrototypeOf(watched(manifest, '', unread), Model.prototype).validate();
  if (unread.size > 0) throw new Error(`Unknown keys in a ${kind}: ${[...unread].join(', ')}`);
}
