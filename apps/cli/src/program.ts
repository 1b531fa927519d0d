import { Command } from 'commander';
import { addCheck } from './check/command.js';
import { addFolders, addImport, addJobs, addSearch, addStatus } from './client/commands.js';
import { shieldExclusions } from './client/typed-query.js';
import { addCompat } from './compat/commands.js';
import { examples } from './examples.js';
import { ExitCode } from './exit-code.js';
import { DOCS_FOLDER, version } from './installation.js';
import { addClusterServices, addServe } from './server-commands.js';

type CommandGroups = Readonly<Record<string, readonly ((program: Command) => void)[]>>;

const COMMANDS: CommandGroups = {
  'Everyday commands:': [addServe, addSearch, addImport, addStatus],
  'Upkeep:': [addFolders, addJobs, addCheck],
  'Other ways to serve:': [addClusterServices, addCompat],
};

export function createProgram(groups = COMMANDS): Command {
  const program = new Command('skerry')
    .description('Full-text search for folders and documents.')
    .version(version())
    .showHelpAfterError('Add --help to see how it is used.')
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : ExitCode.usage))
    .addHelpText(
      'after',
      examples('skerry serve ~/Documents', 'skerry search tax return 2024', 'skerry import books.jsonl'),
    )
    .addHelpText('after', `\nEach command has its own --help. The manual is in ${DOCS_FOLDER}`);
  for (const [heading, commands] of Object.entries(groups)) {
    program.commandsGroup(heading);
    for (const add of commands) add(program);
  }
  return program.commandsGroup('Help:').helpCommand(true);
}

export async function run(words: readonly string[]): Promise<void> {
  const isSearch = words[0] === 'search';
  // A search must start quickly, and the servers have hundreds of flags to declare.
  const program = createProgram(isSearch ? { 'Commands:': [addSearch] } : COMMANDS);
  await program.parseAsync(isSearch ? shieldExclusions(words, program.commands[0]!) : words, { from: 'user' });
}
