import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../../package.json';
import { InputError } from '../workspace/errors';
import { joinPath, kindOfPath } from '../workspace/paths';
import { baseline } from './baseline';
import { check } from './check';
import type { CheckOptions } from './findings';
import { crashes, type CrashOptions } from './crashes';
import { explain } from './explain';
import { FORMATS } from './output';
import { init, type InitOptions } from './init';
import { list, type ListOptions } from './list';
import { complain, EXIT, type Terminal } from './output/terminal';
import { withRule } from './rule-option';
import { watchAndCheck } from './watch';

const EXIT_CODES = `
Exit code:
  0  no warning or error
  1  some warning or error
  2  wrong usage, bad configuration, or a file that could not be analysed`;

function textOrJson(): Option {
  return new Option('--format <format>', 'how to print the report').choices(['text', 'json']).default('text');
}

function asLimit(text: string): number {
  if (!/^(\d+|-1)$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return text === '-1' ? Infinity : Number(text);
}

/** `bugproof .` and `bugproof --fix`. Any other word may be a misspelt command. */
function meansCheck({ commands }: Command, first: string | undefined, { cwd }: Terminal): boolean {
  if (first === undefined || /^(help|-h|--help|-V|--version)$/.test(first)) return false;
  if (commands.some((command) => command.name() === first)) return false;
  return /^-|[./\\]/.test(first) || kindOfPath(joinPath(cwd, first)) !== undefined;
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
    .option('--since <revision>', 'report only what is new against this git branch, tag or commit')
    .option(
      '--rule <name[:level]>',
      'report only this rule, or give it a severity; can be repeated',
      withRule,
    )
    .option('--max-warnings <count>', 'exit with 0 up to this many warnings; -1 for any number', asLimit)
    .addOption(new Option('--watch', 'check again after each change').conflicts(['fix', 'dryRun']))
    .action((paths: string[], options: CheckOptions & { watch?: boolean }) => {
      if (options.watch) watchAndCheck(paths, () => check(paths, options, terminal), terminal);
      else exitCode = check(paths, options, terminal);
    });

  program
    .command('explain')
    .description('say what can fail on a line, and why it is or is not a warning; or describe a rule')
    .argument('<subject>', 'FILE:LINE, or the name of a rule')
    .action((subject: string) => {
      exitCode = explain(subject, terminal);
    });

  program
    .command('list')
    .description('print every entry point and say whether an error can escape it')
    .argument('[paths...]', 'files and folders (default: the working folder)')
    .addOption(textOrJson())
    .action((paths: string[], options: ListOptions) => {
      exitCode = list(paths, options, terminal);
    });

  // The launcher acts on these, before this code is loaded.
  for (const command of program.commands)
    command
      .option('--no-cache', 'neither reuse nor store the answer')
      .option('--cache-dir <folder>', "where answers are stored (default: the user's cache folder)");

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
    .option('--no-cache', 'neither reuse nor store findings')
    .option('--cache-dir <folder>', "where findings are stored (default: the user's cache folder)")
    .addOption(new Option('--clientProcessId <pid>').hideHelp())
    .action(startServer);

  try {
    program.parse(meansCheck(program, args[0], terminal) ? ['check', ...args] : args, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.clean : EXIT.failed;
    if (!(error instanceof InputError)) throw error;
    complain(terminal, error.message);
    return EXIT.failed;
  }
}
