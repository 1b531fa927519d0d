import {
  type Definitions,
  type GivenSettings,
  LIMIT_SETTINGS,
  resolveSettings,
  SERVER_SETTINGS,
  SERVICE_SETTINGS,
  TUNING_SETTINGS,
} from '@skerry/service/startup';
import { Command, type ParseOptionsResult } from 'commander';
import { addSettings, configOption, sourcesOf } from '../setting-options.js';

type Texts = Readonly<Partial<Record<keyof GivenSettings, string>>>;

/** The settings of a stand-in that runs on the services, by their headings in `--help`. */
export const SERVICE_GROUPS: Readonly<Record<string, Definitions>> = {
  'Server:': SERVER_SETTINGS,
  'Tuning:': TUNING_SETTINGS,
  'Limits:': LIMIT_SETTINGS,
};

export interface StandInOptions {
  /** The other server's defaults, where they differ from skerry's. */
  readonly defaults?: Texts;
  readonly groups?: Readonly<Record<string, Definitions>>;
  readonly shortFlags?: Texts;
  /** The flag that names skerry's own config file, if the other server has taken `--config`. */
  readonly configFlag?: string;
  /** Whether `-port` means `--port`, as it does to programs in Go and Java. */
  readonly singleDash?: boolean;
}

function withDefaults<D extends Definitions>(definitions: D, defaults: Readonly<Record<string, string>> = {}): D {
  const changed = Object.entries(definitions).map(([name, definition]) => [
    name,
    { ...definition, default: defaults[name] ?? definition.default },
  ]);
  return Object.fromEntries(changed) as D;
}

/** A command that takes skerry's settings beside another server's own arguments. */
export class StandInCommand extends Command {
  readonly #options: StandInOptions;
  readonly #configKey: string;

  constructor(name: string, options: StandInOptions = {}) {
    super(name);
    this.#options = options;
    const { groups = SERVICE_GROUPS, defaults, shortFlags, configFlag } = options;
    const config = configOption(configFlag);
    this.#configKey = config.attributeName();
    this.addOption(config).addHelpText(
      'after',
      "\nEach of skerry's flags is also a variable: --api-key is SKERRY_API_KEY.",
    );
    for (const [heading, definitions] of Object.entries(groups)) {
      addSettings(this, heading, withDefaults(definitions, defaults), shortFlags);
    }
  }

  override parseOptions(words: string[]): ParseOptionsResult {
    return super.parseOptions(this.#options.singleDash ? this.#withTwoDashes(words) : words);
  }

  /** @param own What the other server's own arguments say. They count as flags, and skerry's flags beat them. */
  settings(own: Texts = {}): Promise<GivenSettings> {
    const { flags, ...sources } = sourcesOf(this);
    const definitions = withDefaults(SERVICE_SETTINGS, this.#options.defaults);
    return resolveSettings(definitions, { ...sources, flags: { ...own, ...flags, config: flags[this.#configKey] } });
  }

  #withTwoDashes(words: readonly string[]): string[] {
    let isValue = false;
    return words.map((word) => {
      const [, name, equals] = (!isValue && /^--?(\w[\w-]+)(=|$)/.exec(word)) || [];
      const option = name === undefined ? undefined : this.options.find(({ long }) => long === `--${name}`);
      isValue = option?.required === true && !equals;
      return option || name === 'help' ? word.replace(/^--?/, '--') : word;
    });
  }
}
