import { Command, CommanderError, Option } from 'commander';
import { version } from '../../../package.json';
import { InputError } from '../workspace/errors';
import { baseline } from './baseline';
import { check, type CheckOptions } from './check';
import { crashes, type CrashOptions } from './crashes';
import { FORMATS } from './output';
import { init, type InitOptions } from './init';
import { list, type ListOptions } from './list';
import { EXIT, printable, type Terminal } from './output/terminal';

const EXIT_CODES = `
Exit code:
  0  no warning or error
  1  some warning or error
  2  wrong usage, bad configuration, or a file that could not be analysed`;

function textOrJson(): Option {
  return new Option('--format <format>', 'how to print the report').choices(['text', 'json']).default('text');
}

/** Runs one command line and returns its exit code. `lsp` returns at once and leaves the server running. */
export function runCli(args: readonly string[], terminal: Terminal, startServer: () => void): number {
  let exitCode: number = EXIT.clean;
  const program = new Command('bugproof')
    .description('Finds the entry points that an error can escape from, in TypeScript and JavaScript.')
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: (text) => terminal.print(text), writeErr: (text) => terminal.warn(text) })
    .addHelpText('afterAll', EXIT_CODES);

  program
    .command('check')
    .description('report unguarded entry points and the other findings')
    .argument('[paths...]', 'files and folders (default: the working folder)')
    .addOption(
      new Option('--format <format>', 'how to print the report')
        .choices(Object.keys(FORMATS))
        .default('text'),
    )
    .option('--fix', 'mend each warning that has a safe fix, and say why the others stay')
    .option('--dry-run', 'print what --fix would change, as a diff, and write nothing')
    .option('--strict', 'warn of each escape and all unchecked outside data')
    .option('--all', 'show information and hints too')
    .option('--no-baseline', 'also report what the baseline has recorded')
    .action((paths: string[], options: CheckOptions) => {
      exitCode = check(paths, options, terminal);
    });

  program
    .command('list')
    .description('print every entry point with its status, and the share guarded')
    .argument('[paths...]', 'files and folders (default: the working folder)')
    .addOption(textOrJson())
    .action((paths: string[], options: ListOptions) => {
      exitCode = list(paths, options, terminal);
    });

  program
    .command('baseline')
    .description("record today's findings, so that only new ones are reported")
    .argument('[paths...]', 'files and folders (default: the working folder)')
    .option('--strict', 'record what check --strict reports')
    .action((paths: string[], options: { strict?: boolean }) => {
      exitCode = baseline(paths, options, terminal);
    });

  program
    .command('crashes')
    .description('trace the errors in a log to the entry points that let them out')
    .argument('<log>', "the global handler's log, or text with stack traces; - for standard input")
    .addOption(textOrJson())
    .option('--fix', 'guard those entry points')
    .action((log: string, options: CrashOptions) => {
      exitCode = crashes(log, options, terminal);
    });

  program
    .command('init')
    .description('write a global error handler, and install it first thing in main')
    .argument('[paths...]', 'main files, or folders to find them in (default: the working folder)')
    .option('--email', 'include a reporter that sends mail through nodemailer')
    .option('--dry-run', 'print what would change, as a diff, and write nothing')
    .action((paths: string[], options: InitOptions) => {
      exitCode = init(paths, options, terminal);
    });

  program
    .command('lsp')
    .description('serve an editor over the Language Server Protocol')
    .requiredOption('--stdio', 'speak on standard input and output')
    .addOption(new Option('--clientProcessId <pid>').hideHelp())
    .action(startServer);

  try {
    program.parse(args, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.clean : EXIT.failed;
    if (!(error instanceof InputError)) throw error;
    terminal.warn(`bugproof: ${printable(error.message.replaceAll(`${terminal.cwd}/`, ''))}\n`);
    return EXIT.failed;
  }
}
