import { Listener, resolveSettings, SERVICE_SETTINGS, type SettingSources, stopSignal } from '@skerry/service/startup';
import { DOCS_FOLDER } from '../installation.js';
import { claimDataDirectory, defaultDataDirectory } from './data-directory.js';
import { resolveFolders } from './folders.js';

/** `skerry serve`. Whatever the user can get wrong is found before the services, which are slow to load, are loaded. */
export async function serve(typedFolders: readonly string[], sources: SettingSources): Promise<void> {
  const given = await resolveSettings(SERVICE_SETTINGS, sources);
  const folders = await resolveFolders(typedFolders.length > 0 ? typedFolders : [DOCS_FOLDER], sources.cwd);
  const listener = await Listener.open(given);
  const data = await claimDataDirectory(given.data ?? defaultDataDirectory(folders), folders);

  const settings = { ...given, folders, data: data.path, logFormat: given.logFormat ?? 'plain' };
  const { runAllServices } = await import('./all-services.js');
  await runAllServices(settings, listener, stopSignal());
  await data.release();
}
