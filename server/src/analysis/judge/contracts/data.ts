import type { ts } from 'ts-morph';
import type { Guarantee } from '../../../hosts/model/host';
import type { Facts } from '../../solve/facts';
import type { Value } from '../../solve/values';
import type { HandlerEntry } from '../entries/entry-point';

/** Who chose the data: anybody, a service that the program called, its own user's machine, or its own other half. */
export type Party = 'stranger' | 'service' | 'local' | 'own';

/** Where outside data comes in. */
export interface Origin {
  node: ts.Node;
  noun: string;
  party: Party;
  /** The entry point whose request or message this is. */
  entry?: HandlerEntry;
  canFail?: boolean;
  /** Its sender can leave all of it out. */
  mayBeLeftOut?: boolean;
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

export type Tracked = Datum | Carrier;

/** What a use takes the data for. `something` is only a field that must be there to be read. */
export type Need = 'string' | 'number' | 'array' | 'sequence' | 'scalar' | 'object' | 'something' | ts.Type;

export interface DataUse {
  datum: Datum;
  value: Value;
  node: ts.Node;
  need: Need;
  /** Data of another shape throws here, and is not merely passed on. */
  throws: boolean;
  /** The calls that lead from `site` to `node`. */
  calls: ts.Node[];
  /** In the file that is being checked: the use itself, or the argument that leads to it. */
  site: ts.Node;
}

/** Outside data that is relied on with no check before. */
export interface Reliance {
  origin: Origin;
  site: ts.Node;
  uses: [DataUse, ...DataUse[]];
  /** The expressions and variables that stand for the data or its parts. */
  names: () => DataName[];
}

export interface DataName {
  node: ts.Node;
  datum: Datum;
}

const MEMBER_GUARANTEES: Partial<Record<Datum['holds'], Guarantee>> = {
  texts: 'text',
  'optional-texts': 'optional-text',
  query: 'query-value',
};

export function isTextual({ holds }: Datum): boolean {
  return holds !== 'anything' && holds !== 'optional-object';
}

export function isTable({ holds }: Datum): boolean {
  return holds in MEMBER_GUARANTEES;
}

/** A named part of the data: not the whole, and no item of a list. */
export function isField({ path }: Datum): boolean {
  return path.length > 0 && path.at(-1) !== '[]';
}

export function dataIn(value: Tracked | undefined): readonly Datum[] {
  if (!value) return [];
  return value.kind === 'datum' ? [value] : [...value.parts.values()];
}

export function partNamed(value: Tracked, name: string): Tracked | undefined {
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

/** What has been checked of a value's root, and the steps from there to the value. */
export interface Known {
  facts: Facts;
  steps: readonly string[];
}
