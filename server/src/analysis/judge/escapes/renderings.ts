import type { ts } from 'ts-morph';
import { RENDERING_HOST } from '../../../hosts';
import { overlaps } from '../../../workspace/text-ranges';
import { indexOf } from '../../syntax/file-index';
import { referenceName } from '../../syntax/names';
import { isAsync } from '../../syntax/nodes';
import type { HandlerEntry } from '../entries/entry-point';
import type { Court } from './court';
import { hostCatches, isWorthActingOn, judge, type Verdict } from './verdicts';

/** The components of a file whose rendering can empty the page. To list all the others would bury the real entry points. */
export function failingRenderingsIn(court: Court, source: ts.SourceFile, part: ts.TextRange): Verdict[] {
  const { functions, elements } = indexOf(source);
  return (elements.size > 0 ? functions : []).flatMap((node) => {
    const name = referenceName(node) ?? '';
    const isComponent = /^[A-Z]/.test(name) && !isAsync(node) && court.code.count('elements', name) > 0;
    if (!isComponent || !overlaps(node, part)) return [];
    const entry: HandlerEntry = {
      kind: 'handler',
      host: RENDERING_HOST,
      name: `rendering of ${name}`,
      runtime: 'browser',
      handler: { kind: 'function', node },
    };
    if (hostCatches(court, entry, 'throw')) return [];
    const verdict = judge(court, entry);
    // What a component is given is mostly the application's own, so its origin must be shown.
    const escapes = verdict.escapes.filter(
      (each) => each.channel === 'throw' && isWorthActingOn(each) && !each.failure.isPresumed,
    );
    return escapes.length > 0 ? [{ ...verdict, escapes }] : [];
  });
}
