import { foldersUpFrom, joinPath, kindOfPath, normalisePath } from './paths';

let root: string | undefined;

/** A file that ships with Bugproof, whether it runs from the bundle or from source. */
export function shippedFile(path: string): string {
  root ??= [...foldersUpFrom(normalisePath(__dirname))].find((folder) =>
    kindOfPath(joinPath(folder, 'package.json')),
  );
  return joinPath(root ?? __dirname, path);
}
