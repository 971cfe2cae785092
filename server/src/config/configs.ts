import picomatch from 'picomatch';
import type { Behaviour } from '../hosts/model/behaviour';
import type { Host } from '../hosts/model/host';
import { cached } from '../workspace/collections';
import type { PathFilter } from '../workspace/discovery';
import { InputError } from '../workspace/errors';
import { parseJsonc } from '../workspace/jsonc';
import { joinPath, parentOf, relativePath } from '../workspace/paths';
import { readTextIfPresent } from '../workspace/text-files';
import { configSchema, type ConfigFile } from './schema';
import { validate } from './validate';

export const CONFIG_FILE_NAME = 'bugproof.json';

export interface Config extends ConfigFile {
  /** Where its file is. The built-in configuration has none. */
  folder?: string;
  hosts: Host[] & ConfigFile['hosts'];
  functions: Behaviour[] & ConfigFile['functions'];
  filter: PathFilter;
  programOf: (file: string) => NonNullable<ConfigFile['programs']>[number] | undefined;
}

const BUILT_IN: Config = { hosts: [], functions: [], filter: () => undefined, programOf: () => undefined };

/** Finds the nearest bugproof.json of each file. */
export class Configs {
  private readonly byFolder = new Map<string, Config>();

  of(file: string): Config {
    return this.inFolder(parentOf(file));
  }

  readonly filter: PathFilter = (file, isFolder) => {
    try {
      return this.of(file).filter(file, isFolder);
    } catch (error) {
      // A broken configuration is reported when one of its files is checked.
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };

  clear(): void {
    this.byFolder.clear();
  }

  private inFolder(folder: string): Config {
    return cached(this.byFolder, folder, () => {
      const file = joinPath(folder, CONFIG_FILE_NAME);
      const text = readTextIfPresent(file);
      if (text === undefined) return parentOf(folder) === folder ? BUILT_IN : this.inFolder(parentOf(folder));
      const config = validate(configSchema, parseJsonc(text, file), file);
      return {
        ...config,
        folder,
        hosts: config.hosts ?? [],
        functions: config.functions ?? [],
        filter: filterOf(config, folder),
        programOf: programFinder(config, folder),
      };
    });
  }
}

/** A glob that names a folder stands for all that is in it. */
function matcher(globs: string[]): picomatch.Matcher {
  return picomatch(
    globs.map((glob) => glob.replace(/\/$/, '')).flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true },
  );
}

function programFinder({ programs = [] }: ConfigFile, folder: string): Config['programOf'] {
  const matchers = programs.map(({ files }) => matcher(files));
  return (file) => programs[matchers.findIndex((isMatch) => isMatch(relativePath(folder, file)))];
}

function filterOf({ exclude = [], include = [] }: ConfigFile, folder: string): PathFilter {
  const [isExcluded, isIncluded] = [matcher(exclude), matcher(include)];
  const bases = include.map((glob) => `${picomatch.scan(glob).base}/`);
  return (file, isFolder) => {
    const path = relativePath(folder, file);
    if (isExcluded(path)) return false;
    return isIncluded(path) || (isFolder && bases.some((base) => base.startsWith(`${path}/`))) || undefined;
  };
}
