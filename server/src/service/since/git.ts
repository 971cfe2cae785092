import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { InputError } from '../../workspace/errors';
import { joinPath, repositoryRootOf } from '../../workspace/paths';
import { decode } from '../../workspace/text-files';

/** A commit of a repository. Only git's plumbing is asked, which runs no hook or filter and leaves the index alone. */
export interface Commit {
  root: string;
  /** Undefined before the first commit. */
  id?: string;
}

export interface TreeEntry {
  file: string;
  id: string;
  /** A link or a submodule, of which git stores no text. */
  isElsewhere: boolean;
}

function git(root: string, args: string[], input?: string): { output: Buffer; failure?: string } {
  const { stdout, stderr, status, error } = spawnSync('git', args, {
    cwd: root,
    input,
    maxBuffer: Infinity,
    // A partial clone would fetch what it lacks.
    env: { ...process.env, GIT_NO_LAZY_FETCH: '1', GIT_TERMINAL_PROMPT: '0' },
  });
  if (error) throw new InputError(`git could not be run: ${error.message}`);
  return { output: stdout, failure: status === 0 ? undefined : stderr.toString().trim() };
}

function outputOf(root: string, args: string[], input?: string): Buffer {
  const { output, failure } = git(root, args, input);
  if (failure !== undefined) throw new InputError(`git ${args[0]} failed: ${failure}`);
  return output;
}

/** The last commit that a revision and the checked-out one have in common. */
export function mergeBaseWith(folder: string, revision: string): Commit {
  const root = repositoryRootOf(folder);
  if (!root)
    throw new InputError(
      `${folder} is not in a git repository, so there is no "${revision}" to compare with`,
    );
  const isShallow = outputOf(root, ['rev-parse', '--is-shallow-repository']).toString().trim() === 'true';
  const refusal = (reason: string): InputError =>
    new InputError(
      isShallow
        ? `${reason}: this is a shallow clone. Run "git fetch --unshallow", or check out with "fetch-depth: 0"`
        : reason,
    );
  const named = git(root, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{commit}`]);
  if (named.failure !== undefined && revision === 'HEAD') return { root };
  if (named.failure !== undefined) throw refusal(`git knows no revision "${revision}"`);
  const base = git(root, ['merge-base', named.output.toString().trim(), 'HEAD']);
  if (base.failure !== undefined) throw refusal(`"${revision}" and HEAD have no commit in common`);
  return { root, id: base.output.toString().trim() };
}

export function treeOf({ root, id }: Commit): TreeEntry[] {
  if (id === undefined) return [];
  const listing = outputOf(root, ['ls-tree', '-r', '-z', '--full-tree', id]).toString();
  return [...listing.matchAll(/(\d+) \w+ (\w+)\t([^\0]*)\0/g)].map(([, mode = '', blob = '', path = '']) => ({
    file: joinPath(root, path),
    id: blob,
    isElsewhere: !mode.startsWith('100'),
  }));
}

export function isContentOf({ id }: TreeEntry, bytes: Buffer): boolean {
  const hash = createHash(id.length === 40 ? 'sha1' : 'sha256');
  return hash.update(`blob ${bytes.length}\0`).update(bytes).digest('hex') === id;
}

export function textsOf({ root }: Commit, entries: readonly TreeEntry[]): Map<string, string> {
  const output = outputOf(root, ['cat-file', '--batch'], entries.map(({ id }) => `${id}\n`).join(''));
  const texts = new Map<string, string>();
  let position = 0;
  for (const { file } of entries) {
    const start = output.indexOf('\n', position) + 1;
    const size = Number(/ blob (\d+)\n/.exec(output.toString('latin1', position, start))?.[1]);
    if (Number.isNaN(size))
      throw new InputError(`${file}: this clone lacks its earlier text. Clone without --filter`);
    texts.set(file, decode(output.subarray(start, start + size)).text);
    position = start + size + 1;
  }
  return texts;
}
