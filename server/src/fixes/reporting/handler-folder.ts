import { basename, extname } from 'node:path';
import { findNodeAtLocation, parseTree } from 'jsonc-parser';
import picomatch from 'picomatch';
import type { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { isApplicationMain } from '../../analysis/judge/programs/applications';
import type { Manifest } from '../../workspace/packages';
import { foldersUpFrom, isInside, joinPath, parentOf, relativePath } from '../../workspace/paths';
import { readText } from '../../workspace/text-files';
import type { Edit } from '../text/fix';

/** Whether `npm publish` takes a file along. */
function isPublished({ folder, published, main, bins }: Manifest, file: string): boolean {
  if (!published || [main ?? '', ...bins].some((each) => joinPath(folder, each) === file)) return true;
  const path = relativePath(folder, file);
  const last = published.findLast((pattern) => {
    const glob = pattern.replace(/^!?\.?\/?|\/$/g, '');
    return glob !== '' && picomatch.isMatch(path, [glob, `${glob}/**`]);
  });
  return last !== undefined && !last.startsWith('!');
}

/** Whether a package ships `main` as it is written, but would leave out this file, which main is to load. */
function isLeftBehind({ packages }: Analysis, main: ts.SourceFile, file: string): boolean {
  const manifest = packages.ownerOf(main.fileName);
  return manifest !== undefined && isPublished(manifest, main.fileName) && !isPublished(manifest, file);
}

/** Beside the application's main, where the compiler and the bundler are sure to look, if it is published there. */
export function folderFor(analysis: Analysis, source: ts.SourceFile): string {
  const isLike = (file: ts.SourceFile): boolean =>
    extname(file.fileName).includes('ts') === extname(source.fileName).includes('ts');
  const isMain = (file: ts.SourceFile): boolean =>
    isLike(file) && isApplicationMain(analysis, file) && analysis.programs.filesOf(file).has(source);
  const main = analysis.code.files.find(isMain) ?? source;
  const folder = parentOf(main.fileName);
  const top = analysis.packages.ownerOf(source.fileName)?.folder ?? folder;
  const usual =
    [...foldersUpFrom(folder)].findLast((each) => each.endsWith('/src') && isInside(top, each)) ?? folder;
  const others = analysis.code.files
    .filter((file) => isLike(file) && analysis.packages.ownerOf(file.fileName)?.folder === top)
    .map(({ fileName }) => parentOf(fileName))
    .sort((a, b) => a.length - b.length);
  const ships = (each: string): boolean =>
    !isLeftBehind(analysis, main, joinPath(each, `new-${basename(main.fileName)}`));
  return [usual, ...others].find(ships) ?? usual;
}

/** Adds the module to the package's `files`, where no folder of those could take it. */
export function publishing(analysis: Analysis, main: ts.SourceFile, module: string): Edit[] {
  const folder = analysis.packages.ownerOf(main.fileName)?.folder;
  if (!folder || !isLeftBehind(analysis, main, module)) return [];
  const file = joinPath(folder, 'package.json');
  const text = readText(file);
  const tree = parseTree(text);
  const list = tree && findNodeAtLocation(tree, ['files']);
  if (!list) return [];
  const last = list.children?.at(-1);
  const start = last ? last.offset + last.length : list.offset + 1;
  const gap = last ? `,${/\r?\n[ \t]*$/.exec(text.slice(0, last.offset))?.[0] ?? ' '}` : '';
  return [{ file, start, end: start, text: gap + JSON.stringify(relativePath(folder, module)) }];
}
