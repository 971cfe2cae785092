import type { OutsideData } from '../../../hosts/model/host';
import { matchesAny } from '../../../hosts/model/patterns';
import { typeNamesOf } from '../../resolve/library-members';
import type { Resolver } from '../../resolve/resolver';
import type { HandlerEntry } from './entry-point';
import { INCLUDES } from '../../syntax/file-facts';

function applies(resolver: Resolver, entry: HandlerEntry, { events, on, unless }: OutsideData): boolean {
  if (events && !events.includes(entry.event ?? '')) return false;
  if (unless && resolver.code.filesWhere(INCLUDES, unless).length > 0) return false;
  if (!on) return true;
  return (
    entry.receiver !== undefined &&
    matchesAny(on, [...resolver.apiNamesOf(entry.receiver), ...typeNamesOf(resolver, entry.receiver)])
  );
}

/** The parts of a handler's parameters that its host fills with outside data. */
export function outsideDataOf(resolver: Resolver, entry: HandlerEntry): OutsideData[] {
  return (entry.host.outsideData ?? []).filter((data) => applies(resolver, entry, data));
}
