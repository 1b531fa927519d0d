// The part of this library that loads no framework: for client commands, and for the checks before a service starts.
export { localUrl } from './address.js';
export { Listener } from './http/listener.js';
export {
  CLIENT_SETTINGS,
  type ClientSettings,
  type Definitions,
  type GivenSettings,
  flagOf,
  FOLDER_SETTINGS,
  LIMIT_SETTINGS,
  SERVER_SETTINGS,
  SERVICE_SETTINGS,
  type Settings,
  TUNING_SETTINGS,
  variableOf,
} from './settings/definitions.js';
export { resolveSettings, type SettingSources } from './settings/resolve-settings.js';
export {
  DBPEDIA_LOOKUP_SETTINGS,
  MARKUP_SETTINGS,
  MINI_TEXT_INDEXER_SETTINGS,
  REINDXR_SETTINGS,
  REQUEST_SETTINGS,
  STAND_IN_SETTINGS,
} from './settings/stand-in-settings.js';
export { resolvePath } from './settings/value-kinds.js';
export { parseYaml, readYaml } from './settings/yaml-file.js';
export { sniffEncoding } from './text-encoding.js';
export { stopSignal } from './stop-signal.js';
export { BadSetting, reasonOf, UserError } from './user-error.js';
export { readAuthorities } from './tls.js';
