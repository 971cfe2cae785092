import { basename } from 'node:path';
import { commands, ThemeIcon, Uri, workspace } from 'vscode';
import type { EntryPointList, EntryPointReport } from '../../server/src/lsp/messages';
import { iconOf, Row, Tree } from './tree';

export type Grouping = 'status' | 'file';

const EFFECTS: Record<NonNullable<EntryPointReport['effect']>, string> = {
  'ends-process': 'ends the process',
  console: 'console only',
  reported: 'reported',
};

function rowOf(entry: EntryPointReport, id: string): Row {
  const { name, status, effect, reason, onFailure, trace, file, line } = entry;
  const row = Row.at(entry, name, iconOf(status));
  row.id = id;
  row.description = `${basename(file)}:${line}${effect && status === 'unguarded' ? ` · ${EFFECTS[effect]}` : ''}`;
  row.tooltip = `${workspace.asRelativePath(file)}:${line}\n${reason}\n${onFailure}`;
  row.holding(
    trace.map((step, position) =>
      Row.at(step, step.message, new ThemeIcon(position === trace.length - 1 ? 'zap' : 'arrow-small-right')),
    ),
  );
  return effect ? row.offeringFix(entry) : row;
}

function groupRow(grouping: Grouping, key: string, entries: EntryPointReport[], isFirst: boolean): Row {
  // An id that outlives an edit keeps the row expanded.
  const seen = new Map<string, number>();
  const rows = entries.map((entry) => {
    const name = JSON.stringify([key, entry.file, entry.name]);
    seen.set(name, (seen.get(name) ?? 0) + 1);
    return rowOf(entry, `${name} ${seen.get(name)}`);
  });
  const unguarded = entries.filter(({ status }) => status === 'unguarded').length;
  const row = new Row(
    grouping === 'file' ? workspace.asRelativePath(key) : key.charAt(0).toUpperCase() + key.slice(1),
  );
  row.id = key;
  row.iconPath = iconOf(entries[0]?.status ?? 'safe');
  row.description =
    grouping === 'file' && unguarded > 0
      ? `${unguarded} of ${entries.length} unguarded`
      : String(entries.length);
  return row.holding(rows, grouping === 'file' ? isFirst : key === 'unguarded');
}

/** Draws the server's list, which comes with the worst first. */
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
    const { entries, share, state, failures } = this.list;
    const groups = new Map<string, EntryPointReport[]>();
    for (const entry of entries) {
      if (!groups.get(entry[grouping])?.push(entry)) groups.set(entry[grouping], [entry]);
    }
    this.show(
      [...groups].map(([key, members], position) => groupRow(grouping, key, members, position === 0)),
    );

    const unguarded = entries.filter(({ status }) => status === 'unguarded').length;
    const failed =
      failures.length > 0
        ? `${failures.length} not checked. ${workspace.asRelativePath(Uri.parse(failures[0]?.uri ?? ''))}: ${failures[0]?.reason}`
        : undefined;
    this.view.badge = { value: unguarded, tooltip: `${unguarded} unguarded` };
    this.view.description =
      state === 'scanning' ? 'scanning…' : entries.length > 0 ? `${share.percent}% guarded` : undefined;
    this.view.message =
      failed ?? (state === 'cancelled' ? 'The scan was cancelled, so this list is not complete.' : undefined);
    setContext('bugproof.isScanned', state === 'complete');
  }
}

export function setContext(key: string, value: unknown): void {
  commands.executeCommand('setContext', key, value).then(undefined, (error: unknown) => console.error(error));
}
