import { existsSync, readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { Command } from 'commander';
import { messageOf } from '../errors.js';
import { SETTINGS, readSettings, variableOf, type Settings } from '../settings.js';
import { VERSION } from '../version.js';

// Each command's code is imported when it runs, so that --help answers at once.
function createProgram(): Command {
  const program = new Command('video-store')
    .description('The back end of a video rental shop: GraphQL and REST over PostgreSQL.')
    .version(VERSION)
    .addHelpText(
      'after',
      '\nEach setting is also a variable, in the environment or .env: --data-dir is DATA_DIR.',
    );
  program.optionsGroup('Settings (defaults in brackets):');
  for (const [name, { description }] of Object.entries(SETTINGS)) {
    program.option(`--${variableOf(name).toLowerCase().replaceAll('_', '-')} <value>`, description);
  }
  const settings = (): Settings => readSettings({ ...dotEnv(), ...process.env }, program.opts());

  program
    .command('serve', { isDefault: true })
    .description('start the server (the default)')
    .action(async () => (await import('./serve.js')).serve(settings()));

  return program;
}

function dotEnv(): object {
  return existsSync('.env') ? parseEnv(new TextDecoder().decode(readFileSync('.env'))) : {};
}

export async function run(argv: string[]): Promise<void> {
  try {
    await createProgram().parseAsync(argv);
  } catch (error) {
    console.error(messageOf(error));
    process.exitCode = 1;
  }
}
