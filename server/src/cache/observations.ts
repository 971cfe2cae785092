import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { resolve } from 'node:path';

/** One question that a run put to the file system, with the answer. A file that was read has a stamp too. */
export type Observation = [question: Question, path: string, answer: string, stamp?: string];
type Question = keyof typeof ASKERS;

/** A file that changed this recently may change again within the same tick of its clock, so its stamp proves nothing. */
const SETTLING_MS = 3000;

const { readFileSync, readdirSync, realpathSync, statSync, lstatSync } = fs;

function hashOf(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('base64');
}

function kindOf(entry: fs.Stats | fs.Dirent | undefined): string {
  return !entry
    ? ''
    : entry.isFile()
      ? 'file'
      : entry.isDirectory()
        ? 'folder'
        : entry.isSymbolicLink()
          ? 'link'
          : 'other';
}

const ASKERS = {
  content: (path: string) => hashOf(readFileSync(path)),
  kind: (path: string) => kindOf(statSync(path, { throwIfNoEntry: false })),
  ownKind: (path: string) => kindOf(lstatSync(path, { throwIfNoEntry: false })),
  target: (path: string) => realpathSync.native(path),
  entries: (path: string) =>
    hashOf(
      readdirSync(path, { withFileTypes: true })
        .map((entry) => `${entry.name}/${kindOf(entry)}`)
        .sort()
        .join('/'),
    ),
};

function answerTo(question: Question, path: string): string {
  try {
    return ASKERS[question](path);
  } catch (error) {
    return `failed: ${(error as NodeJS.ErrnoException).code}`;
  }
}

function stampOf(path: string): string | undefined {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return Date.now() - ctimeMs > SETTLING_MS ? [ino, size, mtimeMs, ctimeMs].join() : undefined;
  } catch {
    // The question about its content records the failure.
    return undefined;
  }
}

export function stillHolds([question, path, answer, stamp]: Observation): boolean {
  return (stamp !== undefined && stamp === stampOf(path)) || answer === answerTo(question, path);
}

/**
 * Notes each question that this process asks of the file system from now on, be it through the compiler or a library.
 * So nothing that an answer depends on can be forgotten. Each is asked once more just before, so a file that changes
 * during the run no longer matches its note.
 */
export function observeFileSystem(): Observation[] {
  const observations: Observation[] = [];
  const seen = new Set<string>();
  let isAsking = false;
  const observing = <Call extends (...args: never[]) => unknown>(question: Question, call: Call): Call =>
    Object.assign((...args: Parameters<Call>) => {
      const given: unknown = args[0];
      if (!isAsking && typeof given === 'string' && !seen.has(question + given)) {
        seen.add(question + given);
        isAsking = true;
        const stamp = question === 'content' ? stampOf(given) : undefined;
        const [path, answer] = [resolve(given), answerTo(question, given)];
        observations.push(stamp === undefined ? [question, path, answer] : [question, path, answer, stamp]);
        isAsking = false;
      }
      return call(...args);
    }, call);
  Object.assign(fs, {
    readFileSync: observing('content', readFileSync),
    statSync: observing('kind', statSync),
    existsSync: observing('kind', fs.existsSync),
    lstatSync: observing('ownKind', lstatSync),
    readdirSync: observing('entries', readdirSync),
    realpathSync: Object.assign(observing('target', realpathSync), {
      native: observing('target', realpathSync.native),
    }),
  });
  return observations;
}
