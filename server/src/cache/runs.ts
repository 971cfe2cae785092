import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { observeFileSystem, stillHolds, type Observation } from './observations';
import { beginRecording, type Recording } from './recording';
import { defaultCacheFolder, Store } from './store';

/** A command's whole output, with all that it depended on. */
interface Run {
  observations: Observation[];
  output: [stream: 'stdout' | 'stderr', text: string][];
  exitCode: number;
}

/** These write files, print without end, or ask git. */
const UNREPEATABLE =
  /^(baseline|init|crashes|help|--(fix|dry-run|watch|since|no-cache|help|version)\b|-[hV]$)/;
const PROGRESS = '\r';

function storeFor(args: string[]): Store | undefined {
  if (args.length === 0 || args.some((each) => UNREPEATABLE.test(each))) return undefined;
  const { 'cache-dir': folder } = parseArgs({
    args,
    strict: false,
    options: { 'cache-dir': { type: 'string' } },
  }).values;
  return new Store(typeof folder === 'string' ? resolve(folder) : defaultCacheFolder(process.env));
}

function record(recording: Recording, key: string): void {
  const { store, observations } = recording;
  const output: Run['output'] = [];
  for (const name of ['stdout', 'stderr'] as const) {
    const stream = process[name];
    const write = stream.write.bind(stream);
    stream.write = (text: string, ...rest: never[]): boolean => {
      if (!String(text).startsWith(PROGRESS)) output.push([name, String(text)]);
      return write(text, ...rest);
    };
  }
  process.on('exit', (exitCode) => {
    // A failure may be a passing one, such as a lack of memory.
    if ((exitCode > 1 && !recording.failsForGood) || observations.hasSeenChange) return;
    const run: Run = { observations: [...observations.all.values()], output, exitCode };
    store.set(key, JSON.stringify(run));
  });
}

/**
 * Prints what the same command printed before, if nothing that it read has changed, and then returns true. Otherwise it
 * records the run that follows. Bugproof's own bundle is read in that run, so a new build matches no old record.
 */
export function replayOrRecord(args: string[], bundle: string): boolean {
  const store = storeFor(args);
  if (!store) return false;
  const { env, stdout, version } = process;
  const key = JSON.stringify([
    bundle,
    version,
    process.cwd(),
    args,
    stdout.isTTY,
    env.FORCE_COLOR,
    env.NO_COLOR,
    env.TERM,
  ]);
  const isServer = args[0] === 'lsp';
  const run = JSON.parse((isServer ? undefined : store.get(key)) ?? 'null') as Run | null;
  if (!run?.observations.every(stillHolds)) {
    const recording = { store, bundle, stillHolds, observations: observeFileSystem() };
    beginRecording(recording);
    if (!isServer) record(recording, key);
    return false;
  }
  store.keep(key);
  // A reader such as `head` may close the pipe once it has seen enough.
  stdout.on('error', ({ code }: NodeJS.ErrnoException) => {
    if (code !== 'EPIPE') process.exitCode = 2;
  });
  for (const [stream, text] of run.output) process[stream].write(text);
  process.exitCode = run.exitCode;
  return true;
}
