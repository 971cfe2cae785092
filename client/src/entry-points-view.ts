import { basename } from 'node:path';
import { commands, ThemeIcon, Uri, workspace } from 'vscode';
import type { EntryPointList, EntryPointReport, Finding, Location } from '../../server/src/lsp/messages';
import { iconOf, Row, Tree } from './tree';

export type Grouping = 'status' | 'file';

const STATUSES: Record<EntryPointReport['status'], [label: string, meaning: string]> = {
  unguarded: [
    'Unguarded',
    'A known error can get out. Where that does harm, it is among the warnings above.',
  ],
  unproven: ['Unproven', 'No error is known, but nothing would stop one.'],
  guarded: ['Guarded', 'A catch stops each error.'],
  'host-caught': ['Caught by the framework', 'The code that calls it handles its errors.'],
  safe: ['Safe', 'Nothing in it is known to fail.'],
};

/** A narrow view cuts a row's end off, so what tells rows apart comes first. */
function rowAt(place: Location & Pick<Finding, 'trace'>, icon: ThemeIcon, what: string, why: string): Row {
  const { file, line, trace } = place;
  const row = Row.at(place, `${basename(file)}:${line}`, icon);
  row.description = what;
  row.tooltip = `${workspace.asRelativePath(file)}:${line}\n${why}`;
  return row.holding(
    trace.map((step, position) =>
      Row.at(step, step.message, new ThemeIcon(position === trace.length - 1 ? 'zap' : 'arrow-small-right')),
    ),
  );
}

function warningRow(finding: Finding): Row {
  const { causes, rule, message } = finding;
  return rowAt(finding, iconOf('unguarded'), causes?.[0]?.message ?? rule, message).offeringFix(finding);
}

function entryRow(entry: EntryPointReport): Row {
  const row = rowAt(entry, iconOf(entry.status), entry.name, `${entry.reason}\n${entry.onFailure}`);
  return entry.effect ? row.offeringFix(entry) : row;
}

function groupRow(id: string, label: string, rows: Row[], isExpanded: boolean): Row {
  // An id that outlives an edit keeps a row expanded.
  const seen = new Map<string, number>();
  for (const row of rows) {
    const name = JSON.stringify([id, row.command?.arguments?.[0], row.description]);
    seen.set(name, (seen.get(name) ?? 0) + 1);
    row.id ??= `${name} ${seen.get(name)}`;
  }
  return Object.assign(new Row(label), { id, description: String(rows.length) }).holding(rows, isExpanded);
}

function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups];
}

export function warningsIn({ warnings }: EntryPointList): Finding[] {
  return warnings.flatMap(({ findings }) => findings);
}

/** Draws the server's list, which comes with the worst first: the warnings, and below them every entry point. */
export class EntryPointsView extends Tree {
  private list?: EntryPointList;
  private grouping: Grouping = 'status';

  constructor() {
    super('bugproof.entryPoints');
  }

  update(list: EntryPointList): void {
    this.list = list;
    this.groupBy(this.grouping);
  }

  groupBy(grouping: Grouping): void {
    this.grouping = grouping;
    setContext('bugproof.grouping', grouping);
    if (!this.list) return;
    const { entries, state, since } = this.list;
    this.show([...this.warningGroups(this.list), ...(entries.length > 0 ? [this.allEntries(entries)] : [])]);
    const { length } = warningsIn(this.list);
    this.view.badge = { value: length, tooltip: `${length} to act on` };
    this.view.description = state === 'scanning' ? 'scanning…' : `${length} to act on`;
    this.view.message = messageFor(this.list);
    setContext('bugproof.isScanned', state === 'complete');
    setContext('bugproof.isFiltered', since !== undefined);
  }

  private warningGroups(list: EntryPointList): Row[] {
    const groups =
      this.grouping === 'file'
        ? groupedBy(warningsIn(list), ({ file }) => workspace.asRelativePath(file))
        : list.warnings.map(({ heading, findings }) => [heading, findings] as const);
    return groups.map(([label, findings]) =>
      groupRow(`warnings ${label}`, label, findings.map(warningRow), true),
    );
  }

  private allEntries(entries: readonly EntryPointReport[]): Row {
    const groups = groupedBy(entries, (entry) =>
      this.grouping === 'file' ? workspace.asRelativePath(entry.file) : STATUSES[entry.status][0],
    ).map(([label, members]) => {
      const row = groupRow(`entries ${label}`, label, members.map(entryRow), false);
      const status = members[0]?.status ?? 'safe';
      return Object.assign(row, {
        iconPath: iconOf(status),
        tooltip: this.grouping === 'file' ? label : STATUSES[status][1],
      });
    });
    return Object.assign(groupRow('entries', 'All entry points', groups, false), {
      description: String(entries.length),
    });
  }
}

function messageFor(list: EntryPointList): string | undefined {
  const {
    failures: [failure],
    state,
    since,
  } = list;
  if (failure)
    return `${list.failures.length} not checked. ${workspace.asRelativePath(Uri.parse(failure.uri))}: ${failure.reason}`;
  if (state === 'cancelled') return 'The scan was cancelled, so this list is not complete.';
  const isClean = state === 'complete' && list.warnings.length === 0;
  if (since !== undefined)
    return isClean ? `No warning is new since ${since}.` : `Only what is new since ${since}.`;
  return isClean && list.entries.length > 0 ? 'Nothing to act on.' : undefined;
}

export function setContext(key: string, value: unknown): void {
  commands.executeCommand('setContext', key, value).then(undefined, (error: unknown) => console.error(error));
}
