import type { ts } from 'ts-morph';
import { scriptMapOf } from '../../workspace/components/script-map';
import { bodiesOf, bodyNumbered, TEXT } from '../../workspace/watching';
import { influenceOf } from './body-influence';
import { MENTION_KINDS, plainIndexOf, type Insertion } from './file-index';
import { syntaxErrorsOf } from './positions';
import { ALL_NAMES, countNamed, mentionsNamed } from './watched-index';

/** What differs between two versions of a file. */
export interface Edit {
  /** More than the insides of bodies has changed, and so each input of the file counts as changed. */
  isOfOutline: boolean;
  /** The names of the inputs that have changed. Those about mentions hold for the project as a whole too. */
  inputs: Set<string>;
  /** It can change any type that the file gives to others. */
  changesTypes: boolean;
  /** The numbers of the changed bodies from which the compiler infers a result. */
  inferring: number[];
}

interface Version {
  source: ts.SourceFile;
  bodies: ts.Block[];
}

function outlineOf({ source, bodies }: Version): string {
  const starts = [0, ...bodies.map(({ end }) => end)];
  return JSON.stringify(starts.map((start, number) => source.text.slice(start, bodies[number]?.pos)));
}

/** Where a node lies, in terms that an edit inside another body leaves alone. Undefined in a body that has changed. */
function placeOf({ pos }: ts.Node, { bodies }: Version, changed: ReadonlySet<number>): string | undefined {
  const number = bodies.findLastIndex((body) => body.pos < pos);
  const body = bodies[number];
  if (!body || pos >= body.end) return `after ${number} ${pos - (body?.end ?? 0)}`;
  return changed.has(number) ? undefined : `in ${number} ${pos - body.pos}`;
}

function changedMentions(before: Version, after: Version, bodies: ReadonlySet<number> | undefined): string[] {
  const placesOf = (mentions: readonly (ts.Node | Insertion)[], version: Version): (string | undefined)[] =>
    mentions
      .flatMap((each) => ('kind' in each ? each : [each.collection, each.value]))
      .map((node) => bodies && placeOf(node, version, bodies));
  return [...MENTION_KINDS, 'writes' as const].flatMap((kind) => {
    const [old, fresh] = [plainIndexOf(before.source)[kind], plainIndexOf(after.source)[kind]];
    return [...new Set([...old.keys(), ...fresh.keys()])].flatMap((name) => {
      const [was, is] = [placesOf(old.get(name) ?? [], before), placesOf(fresh.get(name) ?? [], after)];
      if (was.join() === is.join() && ![...was, ...is].includes(undefined)) return [];
      const counts = was.length === is.length ? [] : [countNamed(kind, name)];
      return [mentionsNamed(kind, name), mentionsNamed(kind, ALL_NAMES), ...counts];
    });
  });
}

export function editBetween(from: ts.SourceFile, to: ts.SourceFile): Edit {
  const [before, after] = [from, to].map((source) => ({ source, bodies: bodiesOf(source) })) as [
    Version,
    Version,
  ];
  const isPlain = (source: ts.SourceFile): boolean =>
    !scriptMapOf(source) && syntaxErrorsOf(source).length === 0;
  if (!isPlain(from) || !isPlain(to) || outlineOf(before) !== outlineOf(after))
    return {
      isOfOutline: true,
      inputs: new Set(changedMentions(before, after, undefined)),
      changesTypes: true,
      inferring: [],
    };
  const versionsOf = (number: number): ts.Block[] =>
    [before, after].flatMap(({ bodies }) => bodies[number] ?? []);
  const changed = [...after.bodies.keys()].filter(
    (number) => new Set(versionsOf(number).map((body) => body.getFullText())).size > 1,
  );
  const influences = changed.map((number) => versionsOf(number).map(influenceOf));
  return {
    isOfOutline: false,
    inputs: new Set([
      TEXT,
      ...changed.map(bodyNumbered),
      ...changedMentions(before, after, new Set(changed)),
    ]),
    changesTypes: influences.flat().includes('any'),
    inferring: changed.filter((_number, position) => influences[position]?.includes('result')),
  };
}
