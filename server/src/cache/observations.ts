import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { resolve } from 'node:path';

/** One question that a run put to the file system, with the answer. A file that was read has a stamp too. */
export type Observation = [question: Question, path: string, answer: string, stamp?: string];
type Question = keyof typeof ASKERS;

/** A file that changed this recently may change again within the same tick of its clock, so its stamp proves nothing. */
const SETTLING_MS = 3000;

const FAILED = Symbol();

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

function listingOf(entries: readonly fs.Dirent[]): string {
  return hashOf(
    entries
      .map((entry) => `${entry.name}/${kindOf(entry)}`)
      .sort()
      .join('/'),
  );
}

const ASKERS = {
  content: (path: string) => hashOf(readFileSync(path)),
  kind: (path: string) => kindOf(statSync(path, { throwIfNoEntry: false })),
  ownKind: (path: string) => kindOf(lstatSync(path, { throwIfNoEntry: false })),
  target: (path: string) => realpathSync.native(path),
  entries: (path: string) => listingOf(readdirSync(path, { withFileTypes: true })),
};

function answerTo(question: Question, path: string): string {
  try {
    return ASKERS[question](path);
  } catch (error) {
    return `failed: ${(error as NodeJS.ErrnoException).code}`;
  }
}

/** The answer that a call has just been given. Where that comes in another form, the question is put again. */
function answerIn(question: Question, path: string, result: unknown): string {
  if (question === 'content' && Buffer.isBuffer(result)) return hashOf(result);
  if (/^(kind|ownKind)$/.test(question) && typeof result !== 'boolean' && result !== FAILED)
    return kindOf(result as fs.Stats | undefined);
  const isListing =
    question === 'entries' && Array.isArray(result) && result.every((each) => each instanceof fs.Dirent);
  return isListing ? listingOf(result) : answerTo(question, path);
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

/** The latest answer to each question. */
export interface Observations {
  all: Map<string, Observation>;
  /** Whether some question has had two different answers. */
  hasSeenChange: boolean;
}

/** Takes over what an earlier run has observed, and what still holds. */
export function inherit({ all }: Observations, earlier: readonly Observation[]): void {
  for (const each of earlier) if (!all.has(each[0] + each[1])) all.set(each[0] + each[1], each);
}

export function contentHashIn({ all }: Observations, path: string): string | undefined {
  return all.get(`content${path}`)?.[2];
}

/**
 * Notes each question that this process asks of the file system from now on, be it through the compiler or a library.
 * So nothing that an answer depends on can be forgotten.
 */
export function observeFileSystem(): Observations {
  const observations: Observations = { all: new Map(), hasSeenChange: false };
  let isAsking = false;
  const observing = <Call extends (...args: never[]) => unknown>(question: Question, call: Call): Call =>
    Object.assign((...args: Parameters<Call>) => {
      const given: unknown = args[0];
      if (isAsking || typeof given !== 'string') return call(...args);
      isAsking = true;
      // Taken first, so that a change during the read leaves a stamp that no longer matches.
      const stamp = question === 'content' ? stampOf(given) : undefined;
      let result: unknown = FAILED;
      try {
        return (result = call(...args));
      } finally {
        const [answer, earlier] = [answerIn(question, given, result), observations.all.get(question + given)];
        const path = earlier?.[1] ?? resolve(given);
        observations.hasSeenChange ||= earlier !== undefined && earlier[2] !== answer;
        observations.all.set(
          question + given,
          stamp === undefined ? [question, path, answer] : [question, path, answer, stamp],
        );
        isAsking = false;
      }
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
