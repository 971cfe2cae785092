import { readdirSync } from 'node:fs';
import { joinPath, kindOfPath } from './paths';
import { readTextIfPresent } from './text-files';

/** The globs under `packages:` in a pnpm-workspace.yaml. */
function pnpmGlobsIn(folder: string): string[] {
  const text = readTextIfPresent(joinPath(folder, 'pnpm-workspace.yaml')) ?? '';
  const list = /^packages:\s*\n((?:\s*(?:-|#).*\n?)*)/m.exec(text)?.[1] ?? '';
  return [...list.matchAll(/^\s*-\s*['"]?([^'"\s#]+)/gm)].map(([, glob = '']) => glob);
}

function foldersMatching(folder: string, [segment, ...rest]: string[]): string[] {
  if (kindOfPath(folder) !== 'folder') return [];
  if (segment === undefined) return [folder];
  if (!segment.includes('*')) return foldersMatching(joinPath(folder, segment), rest);
  const inside = readdirSync(folder).filter((name) => name !== 'node_modules' && !name.startsWith('.'));
  const further = segment === '**' ? [rest, ['*', ...rest]] : [rest];
  return inside.flatMap((name) =>
    further.flatMap((segments) => foldersMatching(joinPath(folder, name), segments)),
  );
}

/** The folders of a monorepo's packages. `**` is followed two levels deep. */
export function workspaceFoldersIn(root: string, globs: readonly string[]): string[] {
  return [...globs, ...pnpmGlobsIn(root)]
    .filter((glob) => !glob.startsWith('!'))
    .flatMap((glob) => foldersMatching(root, glob.split('/')));
}
