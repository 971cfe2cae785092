import type { ts } from 'ts-morph';
import { remembered, type Memo } from '../../cache/memo';
import { ANY_FILE } from '../../cache/trace-graph';
import { dependOn, inputOf } from '../../cache/tracing';
import { append, cached } from '../../workspace/collections';
import { MENTION_KINDS, plainIndexOf, type Mentions } from './file-index';
import { countNamed, mentionsNamed } from './watched-index';

/** With more files edited than this, the table is made anew. */
const MAX_CHANGED_FILES = 20;

export type Mention<Kind extends keyof Mentions> = NonNullable<ReturnType<Mentions[Kind]['get']>>[number];

/** The names that a file mentions, with how often in the same order. */
export type Tally = Record<keyof Mentions, [names: string[], counts: number[]]>;

interface Holder {
  source: ts.SourceFile;
  count: number;
}

/** Which files mention each name, in some version of a project. Later versions share it, and never change it. */
interface Table {
  sources: ReadonlySet<ts.SourceFile>;
  byKind: Map<keyof Mentions, Map<string, Holder[]>>;
}

const tables = new WeakMap<object, Table>();

function tallyOfKind(source: ts.SourceFile, kind: keyof Mentions): Tally[keyof Mentions] {
  const mentions = plainIndexOf(source)[kind];
  return [[...mentions.keys()], [...mentions.values()].map(({ length }) => length)];
}

export function tallyOf(source: ts.SourceFile): Tally {
  return Object.fromEntries(MENTION_KINDS.map((kind) => [kind, tallyOfKind(source, kind)])) as Tally;
}

/** The mentions of a name in all files of one version of a project, in the order of the files. */
export class ProjectIndex {
  private readonly positions: Map<ts.SourceFile, number>;
  private readonly table: Table;
  private readonly changed: ts.SourceFile[];
  private readonly answers = new Map<keyof Mentions, Map<string, unknown[]>>();
  private readonly counts = new Map<keyof Mentions, Memo<string, number>>();

  /** `project` is any object that all versions of the project have in common. A file with a stored tally is not read for it. */
  constructor(
    project: object,
    files: readonly ts.SourceFile[],
    private readonly storedTallyOf?: (file: string) => Tally | undefined,
  ) {
    const earlier = tables.get(project);
    const changed = files.filter((source) => !earlier?.sources.has(source));
    const isReused = earlier !== undefined && changed.length <= MAX_CHANGED_FILES;
    this.positions = new Map(files.map((source, position) => [source, position]));
    this.table = isReused ? earlier : { sources: new Set(files), byKind: new Map() };
    this.changed = isReused ? changed : [];
    tables.set(project, this.table);
  }

  mentions<Kind extends keyof Mentions>(kind: Kind, name: string): readonly Mention<Kind>[] {
    const answers = cached(this.answers, kind, () => new Map<string, unknown[]>());
    return cached(answers, name, () => {
      dependOn(inputOf(ANY_FILE, mentionsNamed(kind, name)));
      const positionOf = ({ source }: Holder): number => this.positions.get(source) ?? 0;
      return this.holdersOf(kind, name)
        .sort((a, b) => positionOf(a) - positionOf(b))
        .flatMap(({ source }): unknown[] => plainIndexOf(source)[kind].get(name) ?? []);
    }) as Mention<Kind>[];
  }

  count(kind: keyof Mentions, name: string): number {
    const counts = cached(this.counts, kind, (): Memo<string, number> => new Map());
    return remembered(counts, name, () => {
      dependOn(inputOf(ANY_FILE, countNamed(kind, name)));
      return this.holdersOf(kind, name).reduce((sum, { count }) => sum + count, 0);
    });
  }

  private holdersOf(kind: keyof Mentions, name: string): Holder[] {
    const unchanged = (this.holdersByName(kind).get(name) ?? []).filter(({ source }) =>
      this.positions.has(source),
    );
    const edited = this.changed.map((source) => ({
      source,
      count: plainIndexOf(source)[kind].get(name)?.length ?? 0,
    }));
    return [...unchanged, ...edited.filter(({ count }) => count > 0)];
  }

  private holdersByName(kind: keyof Mentions): Map<string, Holder[]> {
    return cached(this.table.byKind, kind, () => {
      const holders = new Map<string, Holder[]>();
      for (const source of this.table.sources) {
        const [names, counts] = this.storedTallyOf?.(source.fileName)?.[kind] ?? tallyOfKind(source, kind);
        names.forEach((name, position) => append(holders, name, { source, count: counts[position] ?? 0 }));
      }
      return holders;
    });
  }
}
