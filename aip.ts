#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { EXIT, EXIT_CODES_HELP, reportFailure } from './clients/cli/exit.ts';
import { defineCommands } from './commands.ts';
import { PRODUCT } from './protocol/product.ts';

const program = new Command('aip')
  .description('Puts a button, a kiosk or a phone in front of any AI agent.')
  .version(PRODUCT.version)
  .exitOverride();
program.showHelpAfterError('Add --help to see how it is used.').addHelpText('after', EXIT_CODES_HELP);

const args = process.argv.slice(2);
const ownArgs = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
const chosen = args[0] === 'help' ? args[1] : args[0];

// A closed pipe, as with `aip ... | head`, is not an error.
process.stdout.on('error', () => chosen === 'serve' || process.exit(EXIT.ok));

try {
  await defineCommands(program, (name) => name === chosen);
  await program.parseAsync(args.length > 0 ? args : ['--help'], { from: 'user' });
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.usage;
  else process.exitCode = reportFailure(error, { json: ownArgs.includes('--json') });
}
