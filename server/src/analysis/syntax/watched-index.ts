import type { ts } from 'ts-morph';
import { dependOn, inputOf } from '../../cache/tracing';
import { TEXT } from '../../workspace/watching';

/** The places in a file, by the name that they mention. */
export interface Names<Mention> extends Iterable<[string, Mention[]]> {
  readonly size: number;
  get(name: string): Mention[] | undefined;
  has(name: string): boolean;
  keys(): Iterable<string>;
  values(): Iterable<Mention[]>;
}

/** Stands for each name of a kind. No name holds this character. */
export const ALL_NAMES = '\0';

/** As an input: the places that mention a name. */
export function mentionsNamed(kind: string, name: string): string {
  return `${kind} ${name}`;
}

/** As an input: how many they are. */
export function countNamed(kind: string, name: string): string {
  return `#${kind} ${name}`;
}

/** A look-up depends on one name's mentions, and any other use on all of the kind. */
class WatchedNames<Mention> implements Names<Mention> {
  constructor(
    private readonly file: string,
    private readonly kind: string,
    private readonly names: Names<Mention>,
  ) {}

  get size(): number {
    return this.noting(ALL_NAMES).size;
  }

  get(name: string): Mention[] | undefined {
    return this.noting(name).get(name);
  }

  has(name: string): boolean {
    return this.noting(name).has(name);
  }

  keys(): Iterable<string> {
    return this.noting(ALL_NAMES).keys();
  }

  values(): Iterable<Mention[]> {
    return this.noting(ALL_NAMES).values();
  }

  [Symbol.iterator](): Iterator<[string, Mention[]]> {
    return this.noting(ALL_NAMES)[Symbol.iterator]();
  }

  private noting(name: string): Names<Mention> {
    dependOn(inputOf(this.file, mentionsNamed(this.kind, name)));
    return this.names;
  }
}

/** A file's index, of which each use counts as an input of the work in hand. A list stands for the whole file. */
export function watchedIndex<Index extends object>({ fileName }: ts.SourceFile, index: Index): Index {
  const text = inputOf(fileName, TEXT);
  const members = Object.entries(index).map(([kind, member]): [string, PropertyDescriptor] => [
    kind,
    member instanceof Map
      ? { value: new WatchedNames(fileName, kind, member as Names<unknown>) }
      : { get: (): unknown => (dependOn(text), member) },
  ]);
  return Object.defineProperties({}, Object.fromEntries(members)) as Index;
}
