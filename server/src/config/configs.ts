import picomatch from 'picomatch';
import type { Behaviour } from '../hosts/model/behaviour';
import type { Host } from '../hosts/model/host';
import { cached } from '../workspace/collections';
import type { PathFilter } from '../workspace/discovery';
import { InputError } from '../workspace/errors';
import { parseJsonc } from '../workspace/jsonc';
import { joinPath, parentOf, relativePath } from '../workspace/paths';
import { readTextIfPresent } from '../workspace/text-files';
import { rangeOfFault, salvaged } from './salvage';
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

export interface ConfigFault {
  reason: string;
  range: { pos: number; end: number };
  /** What is used in its place. */
  standIn: string;
}

const BUILT_IN: Config = { hosts: [], functions: [], filter: () => undefined, programOf: () => undefined };

/** Finds the nearest bugproof.json of each file. */
export class Configs {
  /** The broken files that have been met, where those are tolerated. */
  readonly faults = new Map<string, ConfigFault>();
  private readonly byFolder = new Map<string, Config>();
  private readonly lastGood = new Map<string, ConfigFile>();

  /** An editor sees a file while it is half written. Without its exclusions, all that they hide would come up at once. */
  constructor(private readonly toleratesFaults: boolean = false) {}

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
    this.faults.clear();
  }

  private read(file: string, text: string): ConfigFile {
    try {
      const config = validate(configSchema, parseJsonc(text, file), file);
      this.lastGood.set(file, config);
      return config;
    } catch (error) {
      if (!this.toleratesFaults || !(error instanceof InputError)) throw error;
      const earlier = this.lastGood.get(file);
      this.faults.set(file, {
        reason: error.message.slice(file.length).replace(/^(:\d+)?: /, ''),
        range: rangeOfFault(text),
        standIn: earlier ? 'the last good version of this file' : 'the keys that it understands',
      });
      return earlier ?? salvaged(text);
    }
  }

  private inFolder(folder: string): Config {
    return cached(this.byFolder, folder, () => {
      const file = joinPath(folder, CONFIG_FILE_NAME);
      const text = readTextIfPresent(file);
      if (text === undefined) return parentOf(folder) === folder ? BUILT_IN : this.inFolder(parentOf(folder));
      const config = this.read(file, text);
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
