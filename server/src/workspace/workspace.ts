import path from 'node:path';
import type { ts } from 'ts-morph';
import { BUNDLER_CONFIGURATION } from './aliases';
import { cached, compareText, unique } from './collections';
import { Discovery, type Listing, type PathFilter } from './discovery';
import { InputError } from './errors';
import { Libraries } from './libraries';
import { Packages } from './packages';
import { foldersUpFrom, isInside, isInstalledPath, isSourcePath, kindOfPath, parentOf } from './paths';
import { Project, type Plan } from './project';
import { Sources } from './sources';
import { readTextIfPresent } from './text-files';
import { configFileIn, OTHER_SOURCES, readTsconfig, referencedConfigs } from './tsconfig';

const CONFIGURATION_FILE = /^(package\.json|bugproof(-baseline)?\.json|[tj]sconfig.*\.json|\.gitignore)$/;
const LOCK_FILE = /^(\.?package-lock\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?)$/;

export type DiskChange = 'edited' | 'added-or-removed';

/** Where a file belongs. `id` is a config file, a folder without one, or a file that stands alone. */
interface Home {
  id: string;
  folder: string;
  configFile?: string;
}

export function isConfigurationPath(file: string): boolean {
  const name = path.basename(file);
  return (
    LOCK_FILE.test(name) ||
    ((CONFIGURATION_FILE.test(name) || BUNDLER_CONFIGURATION.test(name)) && !isInstalledPath(file))
  );
}

/** Owns the projects, and the unsaved text that wins over the disk. The editor and the CLI both ask it. */
export class Workspace {
  packages = new Packages((file) => this.textOf(file));
  private discovery: Discovery;
  private readonly libraries = new Libraries();
  private readonly scripts = new Sources();
  private readonly projects = new Map<string, Project>();
  private readonly homes = new Map<string, Home>();
  private readonly nearestConfigs = new Map<string, string | undefined>();
  private readonly configs = new Map<string, ts.ParsedCommandLine>();
  private readonly listed = new Map<string, boolean>();
  private readonly unsaved = new Map<string, string>();
  /** Files on disk that count as missing. */
  private readonly hidden = new Set<string>();
  /** Files that were asked for by name, though a listing would not hold them. */
  private readonly adopted = new Set<string>();

  constructor(
    private roots: string[],
    private readonly filter: PathFilter = () => undefined,
    private readonly planOf?: (project: string) => Plan | undefined,
  ) {
    this.discovery = new Discovery(filter);
  }

  list(folder: string): Listing {
    return this.discovery.list(folder);
  }

  leavesOut(file: string): boolean {
    if (!isSourcePath(file) || isInstalledPath(file)) return true;
    return this.discovery.leavesOut(file, this.rootOf(file) ?? parentOf(file));
  }

  projectIdOf(file: string): string {
    return this.homeOf(file).id;
  }

  projectOf(file: string): Project {
    const home = this.homeOf(file);
    return cached(this.projects, home.id, () => this.createProject(home));
  }

  /** Whether a file is checked as part of a project, and not merely imported by it. */
  isCheckedIn(project: string, file: string): boolean {
    return this.belongsTo(file, project) && (this.adopted.has(file) || this.isListed(file));
  }

  /** Makes sure that a file is part of its project, even if nothing lists or imports it. */
  adopt(file: string): void {
    if (this.adopted.has(file) || (this.isListed(file) && kindOfPath(file))) return;
    this.adopted.add(file);
    this.projects.get(this.projectIdOf(file))?.filesAddedOrRemoved();
  }

  get loadedFiles(): string[] {
    return [...this.projects.values()].flatMap((project) => [...project.loadedFiles]);
  }

  /** Frees the projects that hold none of these files. */
  keepOnlyProjectsOf(files: string[]): void {
    const kept = new Set(files.map((file) => this.homes.get(file)?.id));
    for (const id of this.projects.keys()) if (!kept.has(id)) this.projects.delete(id);
  }

  textOf(file: string): string | undefined {
    return this.unsaved.get(file) ?? (this.hidden.has(file) ? undefined : readTextIfPresent(file));
  }

  /** Shows another version of the code: these files have these texts, or are missing. */
  pretend(texts: ReadonlyMap<string, string | undefined>): void {
    for (const [file, text] of texts) {
      if (text === undefined) this.hidden.add(file);
      else this.unsaved.set(file, text);
      if (text !== undefined && !kindOfPath(file) && !this.leavesOut(file)) this.adopted.add(file);
    }
    this.reset();
  }

  unsavedTextOf(file: string): string | undefined {
    return this.unsaved.get(file);
  }

  setUnsavedText(file: string, text: string | undefined): void {
    if (text === this.unsaved.get(file)) return;
    const appearsOrGoes = (text === undefined || !this.unsaved.has(file)) && !kindOfPath(file);
    if (text === undefined) this.unsaved.delete(file);
    else this.unsaved.set(file, text);
    if (appearsOrGoes && text === undefined) this.adopted.delete(file);
    for (const project of this.projects.values()) {
      project.textChanged(file);
      if (appearsOrGoes) project.filesAddedOrRemoved();
    }
  }

  changedOnDisk(file: string, change: DiskChange): void {
    if (isConfigurationPath(file)) return this.reset();
    if (isInstalledPath(file)) return;
    if (change === 'edited' && this.unsaved.has(file)) return;
    if (change === 'added-or-removed') {
      this.configs.clear();
      this.homes.clear();
    }
    for (const project of this.projects.values()) {
      project.pathChanged(file);
      if (change === 'added-or-removed') project.filesAddedOrRemoved();
    }
  }

  reset(roots: string[] = this.roots): void {
    this.roots = roots;
    this.packages = new Packages((file) => this.textOf(file));
    this.discovery = new Discovery(this.filter);
    this.libraries.forgetInstalled();
    for (const cache of [this.projects, this.listed, this.homes, this.nearestConfigs, this.configs])
      cache.clear();
  }

  private isListed(file: string): boolean {
    return cached(this.listed, file, () => !this.discovery.leavesOut(file, this.homeOf(file).folder));
  }

  private rootOf(file: string): string | undefined {
    return this.roots.filter((root) => isInside(root, file)).sort((a, b) => b.length - a.length)[0];
  }

  private homeOf(file: string): Home {
    return cached(this.homes, file, () => {
      const nearest = this.nearestConfig(parentOf(file));
      if (nearest) {
        const configFile = this.configIncluding(file, nearest);
        return { id: configFile, folder: parentOf(nearest), configFile };
      }
      const folder = this.packages.ownerOf(file)?.folder ?? this.rootOf(file);
      return folder ? { id: folder, folder } : { id: file, folder: parentOf(file) };
    });
  }

  private nearestConfig(folder: string): string | undefined {
    return cached(this.nearestConfigs, folder, () =>
      [...foldersUpFrom(folder)].map(configFileIn).find(Boolean),
    );
  }

  /** A solution-style tsconfig holds no files itself, and leaves them to the configs beside it. */
  private configIncluding(file: string, nearest: string): string {
    const siblings = referencedConfigs(this.config(nearest)).filter(
      (other) => parentOf(other) === parentOf(nearest),
    );
    if (siblings.length === 0) return nearest;
    const having = (isWanted: (name: string) => boolean): string | undefined =>
      [nearest, ...siblings].find((each) => this.config(each).fileNames.some(isWanted));
    // One that is only kept from the type checker still belongs with its neighbours.
    const folder = parentOf(file);
    const isNeighbour = (name: string): boolean => folder !== parentOf(nearest) && isInside(folder, name);
    return having((name) => name === file) ?? having(isNeighbour) ?? nearest;
  }

  private config(file: string): ts.ParsedCommandLine {
    return cached(this.configs, file, () => readTsconfig(file, OTHER_SOURCES));
  }

  private createProject(home: Home): Project {
    return new Project({
      folder: home.folder,
      config: home.configFile ? this.config(home.configFile) : undefined,
      libraries: this.libraries,
      scripts: this.scripts,
      plan: this.planOf?.(home.id),
      textOf: (file) => this.textOf(file),
      kindOf: (path) => this.kindOf(path),
      sourcesOf: (specifier, from) => this.packages.sourcesOf(specifier, from),
      rootFiles: () => this.filesOf(home),
    });
  }

  private kindOf(path: string): ReturnType<typeof kindOfPath> {
    if (this.unsaved.has(path) || this.hidden.has(path)) return this.hidden.has(path) ? undefined : 'file';
    return (
      kindOfPath(path) ??
      ([...this.adopted].some((file) => file !== path && isInside(path, file)) ? 'folder' : undefined)
    );
  }

  private filesOf(home: Home): string[] {
    if (isSourcePath(home.id) && kindOfPath(home.id) !== 'folder') return [home.id];
    const { sources, declarations } = this.discovery.list(home.folder, (folder) => !configFileIn(folder));
    const included = new Set(home.configFile ? this.config(home.configFile).fileNames : declarations);
    const own = [...sources, ...this.adopted].filter(
      (file) => !this.hidden.has(file) && this.belongsTo(file, home.id),
    );
    return unique([...own, ...declarations.filter((file) => included.has(file))]).sort(compareText);
  }

  private belongsTo(file: string, project: string): boolean {
    try {
      return this.projectIdOf(file) === project;
    } catch (error) {
      // A broken config of another project is reported when one of its files is checked.
      if (error instanceof InputError) return false;
      throw error;
    }
  }
}
