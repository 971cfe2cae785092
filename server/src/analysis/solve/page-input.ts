// What a page's user gives it: text in a control or in a component's state, and files.
import { CONTROL_VALUE } from '../../hosts/apis/language';
import { PAGE_STATE } from '../../hosts/apis/page-state';
import { FILE_READ } from '../../hosts/apis/protocols';
import type { Origin } from '../../hosts/model/behaviour';
import { matchesAny } from '../../hosts/model/patterns';
import type { Links, State } from '../summarise/links';
import type { Purpose } from './failure';
import { withHomes } from './history';
import { made, partOf, plain, returnsOf, scopeOf, valueOf, type Value } from './values';

const MAX_WRITES = 12;

interface PartOfState extends State {
  steps: readonly string[];
}

/** The state of a component that a value is read from, and the members that lead from it to that value. */
export function stateBehind(value: Value): PartOfState | undefined {
  const steps: string[] = [];
  for (let part = value; ; part = plain(partOf(part, 0))) {
    const { term, scope } = part;
    if (term.kind !== 'member' && term.kind !== 'item' && term.kind !== 'name') return undefined;
    const state = term.site < 0 ? undefined : scope.links.stateAt(scope, term.site);
    if (state) return { ...state, steps };
    if (term.kind !== 'member') return undefined;
    steps.unshift(term.text);
  }
}

/** What a state's writes put into that very part. */
export function writtenInto({ writes, steps }: PartOfState, links: Links): Value[] {
  return writes
    .slice(0, MAX_WRITES)
    .flatMap((address) => updatedBy(partOf(valueOf(scopeOf(links, address), address.term), 1)))
    .map((whole) => steps.reduce((owner, step) => made(owner.scope, 'member', step, [owner]), whole));
}

/** A setter takes the new state, or a function that gives it. */
function updatedBy(given: Value): Value[] {
  const { term, scope } = plain(given);
  return term.kind === 'function'
    ? returnsOf(scopeOf(scope.links, { unit: term.text, context: scope.context }))
    : [given];
}

/** Where a member comes from, if it holds a control's text or a file that the page has read. */
export function originInPage(member: Value, purpose: Purpose): Origin | undefined {
  if (purpose !== 'size' && isDataUrl(member)) return 'own';
  const isGiven =
    (purpose !== 'condition' && isReadFile(member)) || (purpose === 'content' && isTextOfRef(member));
  return isGiven ? 'input' : undefined;
}

function isTextOfRef(member: Value): boolean {
  return member.term.text === CONTROL_VALUE && plain(partOf(member, 0)).term.text === PAGE_STATE.ofRef;
}

function isReadFile(member: Value): boolean {
  const { term, scope } = partOf(member, 0);
  const isResult = member.term.text === FILE_READ.result && term.site >= 0;
  return isResult && matchesAny(FILE_READ.api, scope.links.namesAt(scope, term.site));
}

/** Whatever a file holds, the browser gives it a fixed form as a data URL. */
function isDataUrl({ term, scope }: Value): boolean {
  return (
    term.text === FILE_READ.result &&
    [...withHomes({ scope, at: -1 })].some((each) =>
      each.scope.summary.terms.some(({ text }) => text === FILE_READ.asUrl),
    )
  );
}
