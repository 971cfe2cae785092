import type { ts } from 'ts-morph';
import type { Trace } from '../../cache/trace-graph';
import { dependOn, inputOf } from '../../cache/tracing';
import { TEXT } from '../../workspace/watching';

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
function watchedNames(file: string, kind: string, names: Map<string, unknown>): object {
  const traces = new Map<string, Trace>();
  const note = (name: string): void => {
    if (!traces.has(name)) traces.set(name, inputOf(file, mentionsNamed(kind, name)));
    dependOn(traces.get(name) as Trace);
  };
  const whole = new Proxy(names, {
    get(_target, key): unknown {
      note(ALL_NAMES);
      const member: unknown = Reflect.get(names, key);
      return typeof member === 'function' ? member.bind(names) : member;
    },
  });
  const lookUps = {
    get: (name: string) => (note(name), names.get(name)),
    has: (name: string) => (note(name), names.has(name)),
  };
  return Object.setPrototypeOf(lookUps, whole) as object;
}

/** A file's index, of which each use counts as an input of the work in hand. A list stands for the whole file. */
export function watchedIndex<Index extends object>({ fileName }: ts.SourceFile, index: Index): Index {
  const text = inputOf(fileName, TEXT);
  const members = Object.entries(index).map(([kind, member]): [string, PropertyDescriptor] => [
    kind,
    member instanceof Map
      ? { value: watchedNames(fileName, kind, member as Map<string, unknown>) }
      : { get: (): unknown => (dependOn(text), member) },
  ]);
  return Object.defineProperties({}, Object.fromEntries(members)) as Index;
}
