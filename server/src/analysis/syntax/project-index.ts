import type { ts } from 'ts-morph';
import { append, cached } from '../../workspace/collections';
import { indexOf, type FileIndex, type Mentions } from './file-index';

/** With more files edited than this, the table is made anew. */
const MAX_CHANGED_FILES = 20;

export type Mention<Kind extends keyof Mentions> = NonNullable<ReturnType<Mentions[Kind]['get']>>[number];

/** Which files mention each name, in some version of a project. Later versions share it, and never change it. */
interface Table {
  indexes: ReadonlySet<FileIndex>;
  byKind: Map<keyof Mentions, Map<string, FileIndex[]>>;
}

const tables = new WeakMap<object, Table>();

/** The mentions of a name in all files of one version of a project, in the order of the files. */
export class ProjectIndex {
  private readonly positions: Map<FileIndex, number>;
  private readonly table: Table;
  private readonly changed: FileIndex[];
  private readonly answers = new Map<keyof Mentions, Map<string, unknown[]>>();

  /** `project` is any object that all versions of the project have in common. */
  constructor(project: object, files: readonly ts.SourceFile[]) {
    const indexes = files.map(indexOf);
    const earlier = tables.get(project);
    const changed = indexes.filter((index) => !earlier?.indexes.has(index));
    const isReused = earlier !== undefined && changed.length <= MAX_CHANGED_FILES;
    this.positions = new Map(indexes.map((index, position) => [index, position]));
    this.table = isReused ? earlier : { indexes: new Set(indexes), byKind: new Map() };
    this.changed = isReused ? changed : [];
    tables.set(project, this.table);
  }

  mentions<Kind extends keyof Mentions>(kind: Kind, name: string): readonly Mention<Kind>[] {
    const known = this.answers.get(kind)?.get(name);
    if (known) return known as Mention<Kind>[];
    const answers = cached(this.answers, kind, () => new Map<string, unknown[]>());
    return cached(answers, name, () => {
      const unchanged = (this.filesByName(kind).get(name) ?? []).filter((index) => this.positions.has(index));
      const holders = [...unchanged, ...this.changed.filter((index) => index[kind].has(name))];
      const found: unknown[] = [];
      for (const index of holders.sort((a, b) => (this.positions.get(a) ?? 0) - (this.positions.get(b) ?? 0)))
        for (const mention of index[kind].get(name) ?? []) found.push(mention);
      return found;
    }) as Mention<Kind>[];
  }

  private filesByName(kind: keyof Mentions): Map<string, FileIndex[]> {
    return cached(this.table.byKind, kind, () => {
      const files = new Map<string, FileIndex[]>();
      for (const index of this.table.indexes)
        for (const name of index[kind].keys()) append(files, name, index);
      return files;
    });
  }
}
