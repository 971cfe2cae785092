import { readdirSync, realpathSync, type Dirent } from 'node:fs';
import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { cached, compareText } from './collections';
import { messageOf } from './errors';
import {
  foldersUpFrom,
  isDeclarationPath,
  isInside,
  isSourcePath,
  joinPath,
  kindOfPath,
  normalisePath,
  parentOf,
  relativePath,
} from './paths';
import { readTextIfPresent } from './text-files';
import { unreadLanguageOf } from './unread';

const NEVER_ENTERED = /^(node_modules|bower_components|\.git|\.hg|\.svn|\.yarn)$/;
/** Output, and the tests of Jasmine. Further down, these names can be features. */
const TOP_FOLDER_LEFT_OUT =
  /^(dist|build|out|spec|coverage|\.(next|nuxt|output|svelte-kit|turbo|cache|vscode-test))$/;
const TEST_FOLDER = /^(tests?|__tests__|__mocks__|__fixtures__|e2e|cypress)$/;
const TEST_OR_MINIFIED_FILE = /[.-](test|spec|stories|cy|min)\.([cm]?[jt]sx?|vue|svelte)$/;

/** The user's own say on a path: true to check it, false to leave it out, undefined for the defaults. */
export type PathFilter = (file: string, isFolder: boolean) => boolean | undefined;

export interface Skipped {
  file: string;
  reason: string;
}

export interface Listing {
  sources: string[];
  declarations: string[];
  folders: string[];
  unreadable: Skipped[];
  /** Source in a language that Bugproof does not read. */
  unread: Skipped[];
}

/** Finds the source files under a folder, without tests, build output, minified and git-ignored files. */
export class Discovery {
  private readonly gitignores = new Map<string, Ignore | undefined>();
  private readonly ignoreScopes = new Map<string, string[]>();

  constructor(private readonly filter: PathFilter) {}

  list(root: string, enter: (folder: string) => boolean = () => true): Listing {
    const listing: Listing = { sources: [], declarations: [], folders: [root], unreadable: [], unread: [] };
    if (!kindOfPath(root)) return listing;
    const realRoot = normalisePath(realpathSync(root));
    const followed = new Set<string>();
    const { folders } = listing;
    // What a link points to is listed once: under its own name if that is in the tree.
    const isNewTarget = (link: string): boolean => {
      const target = normalisePath(realpathSync(link));
      if (isInside(realRoot, target) || isInside(target, realRoot) || followed.has(target)) return false;
      followed.add(target);
      return true;
    };
    for (const folder of folders) {
      for (const entry of entriesOf(folder, listing)) {
        const file = joinPath(folder, entry.name);
        const kind = entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : kindOfPath(file);
        const reason = kind === 'file' ? unreadLanguageOf(file) : undefined;
        if (!kind || (kind === 'file' && !reason && !isSourcePath(file) && !isDeclarationPath(file)))
          continue;
        if (kind === 'folder' && this.holdsOwnPackages(file, root))
          listing.unread.push({ file, reason: 'code under node_modules is not checked' });
        if (this.isLeftOut(file, kind === 'folder', root)) continue;
        if (entry.isSymbolicLink() && !isNewTarget(file)) continue;
        if (reason) listing.unread.push({ file, reason });
        else if (kind === 'file') (isSourcePath(file) ? listing.sources : listing.declarations).push(file);
        else if (enter(file)) folders.push(file);
      }
    }
    return listing;
  }

  /** Whether a listing of `root` would pass over this file. */
  leavesOut(file: string, root: string): boolean {
    for (const folder of foldersUpFrom(parentOf(file))) {
      if (folder === root || !isInside(root, folder)) break;
      if (this.isLeftOut(folder, true, root)) return true;
    }
    return this.isLeftOut(file, false, root);
  }

  /** A package manager installs beside a `package.json`. A `node_modules` elsewhere, which git keeps, holds source. */
  private holdsOwnPackages(folder: string, root: string): boolean {
    return (
      path.basename(folder) === 'node_modules' &&
      !isProjectTop(parentOf(folder), root) &&
      this.filter(folder, true) !== false &&
      !this.isGitIgnored(folder, true, root)
    );
  }

  private isLeftOut(file: string, isFolder: boolean, root: string): boolean {
    const name = path.basename(file);
    if (NEVER_ENTERED.test(name)) return true;
    const wanted = this.filter(file, isFolder);
    if (wanted !== undefined) return !wanted;
    if ((isFolder ? TEST_FOLDER : TEST_OR_MINIFIED_FILE).test(name)) return true;
    if (isFolder && TOP_FOLDER_LEFT_OUT.test(name) && isProjectTop(parentOf(file), root)) return true;
    return this.isGitIgnored(file, isFolder, root);
  }

  private isGitIgnored(file: string, isFolder: boolean, root: string): boolean {
    for (const folder of this.scopesOf(parentOf(file))) {
      const rules = this.gitignoreIn(folder);
      // Naming an ignored folder is a request to check it.
      if (!rules || (!isInside(root, folder) && rules.ignores(`${relativePath(folder, root)}/`))) continue;
      const { ignored, unignored } = rules.test(relativePath(folder, file) + (isFolder ? '/' : ''));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** The folders whose .gitignore applies, nearest first. */
  private scopesOf(folder: string): string[] {
    return cached(this.ignoreScopes, folder, () => {
      const isTop = parentOf(folder) === folder || kindOfPath(joinPath(folder, '.git')) !== undefined;
      const above = isTop ? [] : this.scopesOf(parentOf(folder));
      return this.gitignoreIn(folder) ? [folder, ...above] : above;
    });
  }

  private gitignoreIn(folder: string): Ignore | undefined {
    return cached(this.gitignores, folder, () => {
      const text = readTextIfPresent(joinPath(folder, '.gitignore'));
      return text === undefined ? undefined : ignore({ allowRelativePaths: true }).add(text);
    });
  }
}

function isProjectTop(folder: string, root: string): boolean {
  return (
    folder === root || ['package.json', 'tsconfig.json'].some((name) => kindOfPath(joinPath(folder, name)))
  );
}

function entriesOf(folder: string, listing: Listing): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name));
  } catch (error) {
    listing.unreadable.push({ file: folder, reason: messageOf(error) });
    return [];
  }
}
