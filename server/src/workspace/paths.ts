import { statSync } from 'node:fs';
import path from 'node:path';
import { ts } from 'ts-morph';

const SOURCE_EXTENSION = /\.([cm]?[jt]s|[jt]sx)$/;
const COMPONENT_EXTENSION = /\.(vue|svelte|html?)$/;
const DECLARATION_EXTENSION = /\.d\.([^./]+\.)?[cm]?ts$/;

/** The one spelling of a path inside Bugproof: absolute, forward slashes, upper-case drive letter. */
export function normalisePath(file: string, platform: path.PlatformPath = path): string {
  const absolute = platform.resolve(file);
  if (platform.sep === '/') return absolute;
  return absolute.replaceAll('\\', '/').replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

/** The same for all spellings of a path that name one file. */
export function canonicalPath(file: string): string {
  return ts.sys.useCaseSensitiveFileNames ? file : file.toLowerCase();
}

export function joinPath(folder: string, ...parts: string[]): string {
  return normalisePath(path.resolve(folder, ...parts));
}

export function parentOf(file: string): string {
  return normalisePath(path.dirname(file));
}

export function relativePath(folder: string, file: string): string {
  return path.relative(folder, file).split(path.sep).join('/');
}

export function isInside(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith('/') ? folder : `${folder}/`);
}

/** The folder itself, then each folder above it. */
export function* foldersUpFrom(folder: string): Generator<string> {
  for (let current = folder; ; current = parentOf(current)) {
    yield current;
    if (parentOf(current) === current) return;
  }
}

export function isSourcePath(file: string): boolean {
  return isScriptPath(file) || isComponentPath(file);
}

export function isScriptPath(file: string): boolean {
  return SOURCE_EXTENSION.test(file) && !isDeclarationPath(file);
}

/** A file of markup, which may hold scripts. */
export function isComponentPath(file: string): boolean {
  return COMPONENT_EXTENSION.test(file);
}

/** A page or a template, whose script depends on the files around it. */
export function isPagePath(file: string): boolean {
  return /\.html?$/.test(file);
}

export function isDeclarationPath(file: string): boolean {
  return DECLARATION_EXTENSION.test(file);
}

export function isInstalledPath(file: string): boolean {
  return file.includes('/node_modules/');
}

export function withoutExtension(file: string): string {
  return file.replace(SOURCE_EXTENSION, '');
}

/** The `cli` of `src/cli.ts`. */
export function stemOf(file: string): string {
  return withoutExtension(path.basename(file));
}

export function kindOfPath(file: string): 'file' | 'folder' | undefined {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats?.isFile() ? 'file' : stats?.isDirectory() ? 'folder' : undefined;
  } catch {
    // A link loop, or a folder that may not be entered, holds nothing that we can use.
    return undefined;
  }
}

/** The nearest folder, from this one up, that git takes for the top of a work tree. */
export function repositoryRootOf(folder: string): string | undefined {
  return [...foldersUpFrom(folder)].find((each) => kindOfPath(joinPath(each, '.git')));
}
