import type { ts } from 'ts-morph';
import type { Guarantee } from '../../hosts/model/host';
import type { HandlerEntry } from '../judge/entries/entry-point';

/** Where outside data comes in. */
export interface Origin {
  node: ts.Node;
  noun: string;
  isLocal: boolean;
  /** The entry point whose request or message this is. */
  entry?: HandlerEntry;
  canFail?: boolean;
}

/** A value that is outside data, or a part of it. */
export interface Datum {
  kind: 'datum';
  origin: Origin;
  /** The piece that gets one finding: a body, a parsed document, one environment variable. */
  root: string;
  /** The way from the root, with `[]` for any item. */
  path: readonly string[];
  holds: Guarantee | 'number';
  /** Where the code first took it for something: a cast, an annotation or a destructuring. */
  claim?: ts.Node;
  /** The type that this very value was given. */
  type?: ts.Type;
  /** The code allows for its absence, with a default or `?.`. */
  isOptional?: boolean;
}

/** A host's object that holds outside data, such as a request. */
export interface Carrier {
  kind: 'carrier';
  /** By the path of members that leads there. */
  parts: ReadonlyMap<string, Datum>;
}

/** What a validator returned. Testing it checks the data. */
export interface Answer {
  kind: 'outcome';
  /** By `keyOf`. */
  covers: readonly string[];
}

export type Tracked = Datum | Carrier | Answer;

/** What a use takes the data for. `something` is only a field that must be there to be read. */
export type Need = 'string' | 'number' | 'array' | 'sequence' | 'scalar' | 'object' | 'something' | ts.Type;

export interface DataUse {
  datum: Datum;
  node: ts.Node;
  need: Need;
  /** In the file that is being checked: the use itself, or the argument that leads to it. */
  site: ts.Node;
}

/** Outside data that is relied on with no check before. */
export interface Reliance {
  origin: Origin;
  site: ts.Node;
  uses: [DataUse, ...DataUse[]];
  /** The expressions and variables that stand for the data or its parts. */
  names: { node: ts.Node; datum: Datum }[];
}

const MEMBER_GUARANTEES: Partial<Record<Datum['holds'], Guarantee>> = {
  texts: 'text',
  'optional-texts': 'optional-text',
  query: 'query-value',
};

export function keyOf({ root, path }: Pick<Datum, 'root' | 'path'>): string {
  return [root, ...path].join('\0');
}

export function isTextual({ holds }: Datum): boolean {
  return holds !== 'anything';
}

export function isTable({ holds }: Datum): boolean {
  return holds in MEMBER_GUARANTEES;
}

export function dataIn(value: Tracked | undefined): readonly Datum[] {
  if (!value) return [];
  return value.kind === 'datum' ? [value] : value.kind === 'carrier' ? [...value.parts.values()] : [];
}

export function partOf(value: Tracked | undefined, name: string): Tracked | undefined {
  if (!value || value.kind === 'outcome') return value;
  if (value.kind === 'carrier') {
    const below = [...value.parts].filter(([path]) => path.startsWith(`${name}.`));
    const parts = new Map(below.map(([path, datum]) => [path.slice(name.length + 1), datum]));
    return value.parts.get(name) ?? (parts.size > 0 ? { kind: 'carrier', parts } : undefined);
  }
  const { origin, root, path, claim, holds } = value;
  const member = MEMBER_GUARANTEES[holds];
  // Each variable and parameter is checked, and reported, on its own.
  if (member) return { kind: 'datum', origin, root: `${root}\0${name}`, path, holds: member };
  return holds === 'anything'
    ? { kind: 'datum', origin, root, path: [...path, name], holds, claim }
    : undefined;
}

/** `present`: not null or undefined. `typed`: its own type is known, but not its members'. */
export type Level = 'present' | 'typed' | 'whole';

const LEVELS: readonly Level[] = ['present', 'typed', 'whole'];

/** What has been checked on the way to a point, by `keyOf`. */
export type Facts = ReadonlyMap<string, Level>;

export const NO_FACTS: Facts = new Map();

export function factsOf(data: readonly Datum[], level: Level): Facts {
  return new Map(data.map((datum) => [keyOf(datum), level]));
}

export function both(a: Facts, b: Facts): Facts {
  if (a.size === 0 || b.size === 0) return a.size === 0 ? b : a;
  const merged = new Map(a);
  for (const [key, level] of b)
    if (LEVELS.indexOf(level) >= LEVELS.indexOf(a.get(key) ?? level)) merged.set(key, level);
  return merged;
}

/** What is known whichever of two ways was taken. */
export function either(a: Facts, b: Facts): Facts {
  if (a === b) return a;
  const common = new Map<string, Level>();
  for (const key of [...a.keys(), ...b.keys()]) {
    const [first, second] = [levelAt(a, key), levelAt(b, key)];
    if (first && second) common.set(key, LEVELS.indexOf(first) < LEVELS.indexOf(second) ? first : second);
  }
  return common;
}

export function levelAt(facts: Facts, key: string): Level | undefined {
  for (let end = key.indexOf('\0'); end >= 0; end = key.indexOf('\0', end + 1)) {
    if (facts.get(key.slice(0, end)) === 'whole') return 'whole';
  }
  return facts.get(key);
}

export function knowsAnythingUnder(facts: Facts, key: string): boolean {
  return [...facts.keys()].some((other) => other === key || other.startsWith(`${key}\0`));
}
