import { ts } from 'ts-morph';
import type { Status } from '../../analysis/judge/entries/entry-point';
import { shorten } from '../../analysis/syntax/names';
import { contains, isFunctionNode } from '../../analysis/syntax/nodes';
import { nodeAt } from '../../analysis/syntax/positions';
import { statusOf } from '../../analysis/judge/escapes/verdicts';
import { locationOf, type Location } from '../../rules/finding';
import { cached } from '../../workspace/collections';
import { scriptOffset } from '../../workspace/components/script-map';
import { lineReader } from '../../workspace/lines';
import type { Checker } from '../checker';
import { guardFor, offsetOf } from '../entry-points';
import { findTargets } from '../targets';
import { FrameMapper, type Place } from './frame-mapper';
import { parseLog } from './parse-log';

/** The entry point, or the dropped promise, that let an error out. */
export interface Culprit extends Location {
  name: string;
  status: Status;
  /** The title of its fix. */
  fix?: string;
}

export interface Crash {
  headline: string;
  count: number;
  where?: string;
  lastSeen?: string;
  /** The frames in the workspace, from the throwing line outwards. */
  frames: (Place & { name?: string; code: string })[];
  culprit?: Culprit;
}

export interface CrashReport {
  crashes: Crash[];
  tornLines: number;
  unknownFrames: number;
  /** The built files whose frames could not be traced, for want of a source map. */
  unmapped: string[];
}

function entryOnStack(checker: Checker, place: Place): Culprit | undefined {
  const open = checker.open(place.file);
  const offset = open && offsetOf(open.source, place);
  if (!open || offset === undefined) return undefined;
  const node = nodeAt(open.source, scriptOffset(open.source, offset));
  const fn = ts.findAncestor(node, isFunctionNode);
  const verdict = open.analysis
    .verdictsIn(open.source)
    .find(({ entry, subject }) =>
      entry.kind === 'main'
        ? !fn && entry.statements.some((each) => contains(each, node))
        : subject === fn || entry.handler.node === fn,
    );
  return (
    verdict && {
      ...locationOf(verdict.head),
      name: verdict.entry.name,
      status: statusOf(open.analysis, verdict),
    }
  );
}

/** A stack loses its callers at an await, and after ten frames. The findings know the rest of the way. */
function entryByPath(
  checker: Checker,
  files: readonly string[],
  { frames, where }: Crash,
): Culprit | undefined {
  const isOnStack = ({ file, line }: Location): boolean =>
    frames.some((frame) => frame.file === file && frame.line === line);
  const project = frames[0] && checker.workspace.projectIdOf(frames[0].file);
  const candidates = files
    .filter((file) => checker.workspace.projectIdOf(file) === project)
    .flatMap((file) => checker.entryPoints(file))
    .map((entry) => ({
      entry,
      score: entry.trace.filter(isOnStack).length + Number(entry.name.replaceAll("'", '') === where),
    }));
  const best = candidates.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)[0]?.entry;
  if (!best) return undefined;
  const { file, line, column, endLine, endColumn, name, status } = best;
  return { file, line, column, endLine, endColumn, name, status };
}

/** Groups a log's errors, the commonest first, and traces each to the workspace. */
export function traceCrashes(checker: Checker, roots: readonly string[], text: string): CrashReport {
  const { errors, tornLines } = parseLog(text);
  const { workspace } = checker;
  const files = findTargets(workspace, roots).groups.flat();
  const mapper = new FrameMapper(roots, files);
  const codeAt = lineReader((file) => workspace.textOf(file));
  const crashes = new Map<string, Crash>();
  let unknownFrames = 0;

  for (const { headline, frames, count, where, time } of errors) {
    const known = frames.flatMap((frame) => {
      const place = mapper.placeOf(frame);
      const code = place && codeAt(place);
      return place && code !== undefined ? [{ ...place, name: frame.name, code: shorten(code, 160) }] : [];
    });
    unknownFrames += frames.length - known.length;
    // Messages often quote their input, so it is the kind of error and its way that make two the same.
    const way =
      known.length > 0
        ? [headline.split(':')[0], known.map(({ file, line }) => [file, line])]
        : headline.replace(/\d+/g, '0');
    const crash = cached(crashes, JSON.stringify(way), () => ({ headline, count: 0, where, frames: known }));
    crash.count += count;
    if (time && time > (crash.lastSeen ?? '')) crash.lastSeen = time;
  }

  for (const crash of crashes.values()) {
    const culprit =
      crash.frames.map((frame) => entryOnStack(checker, frame)).findLast(Boolean) ??
      entryByPath(checker, files, crash);
    if (culprit) crash.culprit = { ...culprit, fix: guardFor(checker, culprit)?.title };
  }
  return {
    crashes: [...crashes.values()].sort((a, b) => b.count - a.count),
    tornLines,
    unknownFrames,
    unmapped: [...mapper.unmapped],
  };
}
