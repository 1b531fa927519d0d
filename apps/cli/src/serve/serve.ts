import {
  type GivenSettings,
  Listener,
  resolveSettings,
  SERVICE_SETTINGS,
  type SettingSources,
  stopSignal,
  UserError,
} from '@skerry/service/startup';
import type { StandIn } from '../compat/stand-in.js';
import { commandName, DOCS_FOLDER } from '../installation.js';
import { claimCacheDirectory, claimDataDirectory, defaultDataDirectory } from './data-directory.js';
import { resolveFolders } from './folders.js';
import type { Role } from './role.js';

function checkClusterSettings(role: Role, { store, redis }: { store?: string; redis?: string }): void {
  const missing = [store === undefined && '--store', redis === undefined && '--redis'].filter(Boolean);
  if (missing.length === 0) return;
  const need = `A cluster's ${role} needs ${missing.join(' and ')}`;
  const example = '--store s3://bucket/prefix --redis redis://127.0.0.1:6379';
  throw new UserError(`${need}, as in: ${example}\nTo run everything in one process, use "${commandName()} serve".`);
}

/** Runs a server. Whatever the user can get wrong is found before the services, which are slow to load, are loaded. */
export async function serve(role: Role, typedFolders: readonly string[], sources: SettingSources): Promise<void> {
  const given = await resolveSettings(SERVICE_SETTINGS, sources);
  const isAlone = role === 'serve';
  if (!isAlone) checkClusterSettings(role, given);
  const folders = await resolveFolders(
    isAlone && typedFolders.length === 0 ? [DOCS_FOLDER] : typedFolders,
    sources.cwd,
  );
  await launch(role, given, folders);
}

/** Binds the ports, claims the data directory, and runs the services until a signal stops them. */
export async function launch(
  role: Role,
  given: GivenSettings,
  folders: readonly string[],
  standIn?: StandIn,
): Promise<void> {
  const isAlone = role === 'serve';
  // Whoever finds the port open may stop the server, so that has to work from then on.
  const stopped = stopSignal();
  const listener = await Listener.open(given, { grpc: !standIn || given.grpcPort !== undefined });
  const data = await (isAlone || given.data !== undefined
    ? claimDataDirectory(given.data ?? defaultDataDirectory(folders), folders)
    : claimCacheDirectory(role, given.store!, folders));

  const logFormat = given.logFormat ?? (isAlone ? 'plain' : 'json');
  const settings = { ...given, folders, folderPlans: standIn?.folderPlans, data: data.path, logFormat };
  const { runServices } = await import('./run-services.js');
  await runServices(role, settings, listener, stopped, standIn);
  await data.release();
}
