import semver from 'semver';
import { aliasesIn, type Alias } from './aliases';
import { cached } from './collections';
import { isRecord, parseJsonc } from './jsonc';
import { foldersUpFrom, joinPath, kindOfPath, parentOf, relativePath, repositoryRootOf } from './paths';
import { workspaceFoldersIn } from './workspaces';

const LICENCES = ['LICENSE', 'LICENSE.txt'];

/** What Bugproof uses of a package.json. */
export interface Manifest {
  folder: string;
  name?: string;
  version?: string;
  isModule: boolean;
  isPrivate: boolean;
  /** Offers code to importers, through `exports`, `types` or `module`. */
  hasLibraryEntry: boolean;
  main?: string;
  bins: string[];
  /** The globs of its `files`. Without them, all is published. */
  published?: string[];
  scripts: Record<string, string>;
  dependencies: Record<string, string>;
  engines: Record<string, string>;
  /** The globs of its `workspaces`. */
  workspaces: string[];
}

function stringsOf(value: unknown): Record<string, string> {
  const entries = isRecord(value) ? Object.entries(value) : [];
  return Object.fromEntries(
    entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string'),
  );
}

function readManifest(folder: string, textOf: (file: string) => string | undefined): Manifest | undefined {
  const file = joinPath(folder, 'package.json');
  const text = textOf(file);
  if (text === undefined) return undefined;
  const parsed = parseJsonc(text, file);
  const json = isRecord(parsed) ? parsed : {};
  const { name, version, type, main, bin } = stringsOf(json);
  return {
    folder,
    name,
    version,
    main,
    isModule: type === 'module',
    isPrivate: json.private === true,
    hasLibraryEntry: ['exports', 'types', 'typings', 'module'].some((key) => key in json),
    bins: bin ? [bin] : Object.values(stringsOf(json.bin)),
    published: Array.isArray(json.files) ? json.files.filter((each) => typeof each === 'string') : undefined,
    scripts: stringsOf(json.scripts),
    engines: stringsOf(json.engines),
    workspaces: [isRecord(json.workspaces) ? json.workspaces.packages : json.workspaces]
      .flat()
      .filter((each) => typeof each === 'string'),
    dependencies: {
      ...stringsOf(json.peerDependencies),
      ...stringsOf(json.devDependencies),
      ...stringsOf(json.dependencies),
    },
  };
}

export class Packages {
  private readonly manifests = new Map<string, Manifest | undefined>();
  private readonly owners = new Map<string, Manifest | undefined>();
  private readonly siblings = new Map<string, Map<string | undefined, Manifest>>();
  private readonly applications = new Map<Manifest, Manifest[]>();
  private readonly aliases = new Map<string, Alias[]>();
  private readonly copies = new Map<string, boolean>();
  private readonly tops = new Map<string, string>();
  private readonly versions = new Map<string, string | undefined>();

  constructor(private readonly textOf: (file: string) => string | undefined) {}

  ownerOf(file: string): Manifest | undefined {
    return cached(this.owners, file, () => {
      const folder = parentOf(file);
      return folder === file ? undefined : (this.at(folder) ?? this.ownerOf(folder));
    });
  }

  /** Where the source of an import may be that the compiler cannot find. */
  sourcesOf(specifier: string, from: string): string[] {
    const folder = this.ownerOf(from)?.folder;
    const aliased = (
      folder === undefined
        ? []
        : cached(this.aliases, folder, () => aliasesIn(folder, this.at(folder)?.dependencies ?? {}))
    )
      .filter(({ name }) => specifier === name || specifier.startsWith(`${name}/`))
      .map(({ name, path }) => path + specifier.slice(name.length));
    return [...aliased, ...this.sourcesInSibling(specifier, from)];
  }

  /** A package of the same monorepo need not be linked or built. */
  private sourcesInSibling(specifier: string, from: string): string[] {
    const [, name = '', subpath = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)/.exec(specifier) ?? [];
    const sibling = this.siblingsOf(parentOf(from)).get(name);
    if (!sibling) return [];
    const [folder, inside] = [sibling.folder, subpath.replace(/^\/(dist|build|lib)(?=\/)/, '')];
    return [`${folder}/src${inside}`, `${folder}${subpath}`, `${folder}${inside}`];
  }

  /** The packages of a monorepo that use this one, be it through others, and that none uses in turn. */
  applicationsUsing(manifest: Manifest): Manifest[] {
    return cached(this.applications, manifest, () => {
      const siblings = [...this.siblingsOf(manifest.folder).values()];
      const usersOf = ({ name = '' }: Manifest): Manifest[] =>
        siblings.filter(({ dependencies }) => Object.hasOwn(dependencies, name));
      const users = new Set(usersOf(manifest));
      for (const user of users) for (const next of usersOf(user)) users.add(next);
      return [...users].filter((user) => usersOf(user).length === 0);
    });
  }

  private siblingsOf(folder: string): Map<string | undefined, Manifest> {
    return cached(this.siblings, folder, () => {
      const manifest = this.at(folder);
      const own = manifest
        ? workspaceFoldersIn(folder, manifest.workspaces).flatMap((each) => this.at(each) ?? [])
        : [];
      if (own.length > 0 || parentOf(folder) === folder) return new Map(own.map((each) => [each.name, each]));
      return this.siblingsOf(parentOf(folder));
    });
  }

  /** A file's path from its package or, if it has none, from the top of its repository. */
  pathInPackage(file: string): string {
    const manifest = this.ownerOf(file);
    return manifest ? relativePath(manifest.folder, file) : this.pathInRepository(file);
  }

  /** A file's path from the top of its repository or, outside one, from its outermost package. */
  pathInRepository(file: string): string {
    const top = cached(this.tops, parentOf(file), () => {
      const folders = [...foldersUpFrom(parentOf(file))];
      return (
        repositoryRootOf(parentOf(file)) ?? folders.findLast((folder) => this.at(folder)) ?? parentOf(file)
      );
    });
    return relativePath(top, file);
  }

  /** Whether a file lies in a folder that has a licence of its own but is no package: a library that was copied in. */
  isCopiedIn(file: string): boolean {
    const folder = parentOf(file);
    return cached(
      this.copies,
      folder,
      () =>
        this.ownerOf(file) !== undefined &&
        !this.at(folder) &&
        (LICENCES.some((name) => kindOfPath(joinPath(folder, name))) || this.isCopiedIn(folder)),
    );
  }

  /** The version of a package that a file gets: the installed one, else the lowest that package.json allows. */
  versionSeenFrom(file: string, name: string): string | undefined {
    return cached(this.versions, `${parentOf(file)}\0${name}`, () => {
      const folders = [...foldersUpFrom(parentOf(file))];
      const copies = folders.map((folder) => this.at(joinPath(folder, 'node_modules', name))?.version);
      const installed = copies.find(Boolean);
      // A package.json above the installed copy is another project's.
      const askers = installed ? folders.slice(0, copies.indexOf(installed) + 1) : folders;
      const range = askers.map((folder) => this.at(folder)?.dependencies[name]).find(Boolean);
      const declared = range && semver.validRange(range) ? range : undefined;
      // A copy hoisted for some other package says nothing about the one that this package asks for.
      if (installed && (!declared || semver.satisfies(installed, declared, { includePrerelease: true }))) {
        return installed;
      }
      const lowest = declared && semver.minVersion(declared)?.version;
      return lowest === '0.0.0' ? undefined : lowest;
    });
  }

  /** False where the version is not known. */
  hasVersion(file: string, name: string, range: string): boolean {
    const version = this.versionSeenFrom(file, name);
    return version !== undefined && semver.satisfies(semver.coerce(version) ?? version, range);
  }

  /** Whether a file's package, by its `engines`, runs on no Node outside this range. */
  needsNode(file: string, range: string): boolean {
    const stated = this.ownerOf(file)?.engines['node'];
    return stated !== undefined && semver.validRange(stated) !== null && semver.subset(stated, range);
  }

  private at(folder: string): Manifest | undefined {
    return cached(this.manifests, folder, () => readManifest(folder, this.textOf));
  }
}
