import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

// Taken before they are observed: no answer depends on what the cache itself reads.
const { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } = fs;

const MAX_BYTES = 100_000_000;
/** Only such files are ever deleted, because the user may name a folder that holds others too. */
const OWN_FILE = /^bugproof-[0-9a-f]{64}(\.\d+)?$/;

export function defaultCacheFolder({
  XDG_CACHE_HOME: chosen,
  LOCALAPPDATA: local,
}: NodeJS.ProcessEnv): string {
  if (chosen && isAbsolute(chosen)) return join(chosen, 'bugproof');
  if (process.platform === 'win32') return join(local ?? join(homedir(), 'AppData/Local'), 'bugproof/Cache');
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'bugproof');
}

function hashOf(key: string, content: Buffer | string = ''): string {
  return createHash('sha256').update(key).update(content).digest('hex');
}

/** Texts by key, in a folder of bounded size. Whatever goes wrong with it, a text is only missing. */
export class Store {
  constructor(
    private readonly folder: string,
    private readonly maxBytes: number = MAX_BYTES,
  ) {}

  get(key: string): string | undefined {
    try {
      const stored = readFileSync(this.fileOf(key));
      const end = stored.indexOf('\n');
      const content = stored.subarray(end + 1);
      return stored.toString('latin1', 0, end) === hashOf(key, content) ? content.toString() : undefined;
    } catch {
      // It is not there, or cannot be read.
      return undefined;
    }
  }

  /** Makes it the last to be dropped. */
  keep(key: string): void {
    try {
      utimesSync(this.fileOf(key), new Date(), new Date());
    } catch {
      // A read-only cache still answers.
    }
  }

  set(key: string, text: string): void {
    // It would drive out most of the others.
    if (text.length > this.maxBytes / 2) return;
    const file = this.fileOf(key);
    try {
      // Reports quote the user's code.
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      // Another run may be reading or writing the same entry.
      const [draft, content] = [`${file}.${process.pid}`, Buffer.from(text)];
      writeFileSync(draft, `${hashOf(key, content)}\n`, { mode: 0o600 });
      writeFileSync(draft, content, { flag: 'a' });
      renameSync(draft, file);
      this.trim();
    } catch {
      // The disk is full or read-only, so the next run does the work again.
    }
  }

  private fileOf(key: string): string {
    return join(this.folder, `bugproof-${hashOf(key)}`);
  }

  private trim(): void {
    const files = readdirSync(this.folder)
      .filter((name) => OWN_FILE.test(name))
      .map((name) => ({ file: join(this.folder, name), stats: statSync(join(this.folder, name)) }))
      .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
    let total = 0;
    for (const { file, stats } of files)
      if ((total += stats.size) > this.maxBytes) rmSync(file, { force: true });
  }
}
