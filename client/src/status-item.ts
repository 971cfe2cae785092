import { StatusBarAlignment, ThemeColor, Uri, window, workspace } from 'vscode';
import type { EntryPointList, FileNote, ServerStatus } from '../../server/src/lsp/messages';
import { warningsIn } from './entry-points-view';

const MAX_LINES = 10;

function linesOf(notes: readonly FileNote[]): string[] {
  const lines = notes.map(
    ({ uri, reason }) => [uri, `${workspace.asRelativePath(Uri.parse(uri))}: ${reason}`] as const,
  );
  return [...new Map(lines).values()];
}

export class StatusItem {
  private readonly item = window.createStatusBarItem('bugproof.status', StatusBarAlignment.Right);
  private status: ServerStatus = { isBusy: true, warnings: 0, failures: [], unread: [] };
  private list?: EntryPointList;
  private isStopped = false;

  constructor() {
    this.item.name = 'Bugproof';
    this.draw();
    this.item.show();
  }

  get text(): string {
    return this.item.text;
  }

  update(
    change: { status: ServerStatus } | { list: EntryPointList | undefined } | { isStopped: boolean },
  ): void {
    Object.assign(this, change);
    this.draw();
  }

  dispose(): void {
    this.item.dispose();
  }

  private draw(): void {
    const { item, status, list, isStopped } = this;
    const failures = linesOf([...(list?.failures ?? []), ...status.failures]);
    const unread = linesOf([...(list?.unread ?? []), ...status.unread]);
    const warnings = list ? warningsIn(list).length : status.warnings;
    const icon = status.isBusy || list?.state === 'scanning' ? '$(sync~spin)' : '$(shield)';
    item.backgroundColor =
      isStopped || failures.length > 0
        ? new ThemeColor(`statusBarItem.${isStopped ? 'error' : 'warning'}Background`)
        : undefined;
    if (isStopped) {
      item.text = '$(error) Bugproof stopped';
      item.tooltip = 'Restart the server';
      item.command = 'bugproof.restart';
    } else if (failures.length > 0) {
      item.text = `$(warning) Bugproof: ${failures.length} not checked`;
      item.tooltip = failures.slice(0, MAX_LINES).join('\n');
      item.command = status.failures.length > 0 ? 'bugproof.showOutput' : 'bugproof.entryPoints.focus';
    } else {
      const notes = [
        warnings > 0 && `${warnings} to act on`,
        unread.length > 0 && `${unread.length} not read`,
      ];
      item.text = `${icon} ${notes.filter(Boolean).join(', ') || 'Bugproof'}`;
      const total = `Bugproof: ${warnings} ${warnings === 1 ? 'warning' : 'warnings'} in ${list ? 'the workspace' : 'the open files'}`;
      item.tooltip = [total, ...unread.slice(0, MAX_LINES)].join('\n');
      item.command = 'bugproof.entryPoints.focus';
    }
  }
}
