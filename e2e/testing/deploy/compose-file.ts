import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { parse } from 'yaml';

export const DEPLOY = join(import.meta.dirname, '../../../deploy');

export interface ComposeService {
  readonly build?: { readonly context: string; readonly dockerfile: string };
  readonly entrypoint?: string[];
  readonly command: string[];
  readonly environment: Record<string, string>;
  readonly volumes?: string[];
  readonly ports?: string[];
  readonly deploy?: { readonly replicas: number };
  readonly stop_grace_period?: string;
}

/** The services, as docker-compose reads them for a user who has set only these variables. It needs no engine. */
export function readComposeFile(variables: Record<string, string> = {}): Record<string, ComposeService> {
  const env = { PATH: process.env.PATH, ...variables };
  const text = execFileSync('docker-compose', ['config'], { cwd: DEPLOY, env, encoding: 'utf8' });
  // It prints a dollar sign doubled, as it was written.
  return parse(text.replaceAll('$$', '$')).services;
}

/** Where this machine has what the service mounts at `target`. */
export function mountedAt({ volumes = [] }: ComposeService, target: string): string {
  const source = volumes.map((volume) => volume.split(':')).find((parts) => parts[1] === target)?.[0];
  if (source === undefined) throw new Error(`Nothing is mounted at ${target}.`);
  return source;
}
