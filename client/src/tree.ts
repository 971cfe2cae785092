import { basename } from 'node:path';
import {
  EventEmitter,
  Range,
  ThemeColor,
  ThemeIcon,
  TreeItem,
  TreeItemCollapsibleState,
  Uri,
  window,
  workspace,
  type Command,
  type Event,
  type TreeDataProvider,
  type TreeView,
} from 'vscode';
import type { EntryPointReport, Location } from '../../server/src/lsp/messages';

export function openingOf({ file, line, column }: Pick<Location, 'file' | 'line' | 'column'>): Command {
  const selection = new Range(line - 1, column - 1, line - 1, column - 1);
  return { title: 'Open', command: 'vscode.open', arguments: [Uri.file(file), { selection }] };
}

/** A tree item that knows its children, and the place that its fix is for. */
export class Row extends TreeItem {
  children: Row[] = [];
  place?: Location;

  static at(place: Pick<Location, 'file' | 'line' | 'column'>, label: string, icon: ThemeIcon): Row {
    const row = new Row(label);
    const { file, line } = place;
    row.iconPath = icon;
    row.description = `${basename(file)}:${line}`;
    row.tooltip = `${label}\n${workspace.asRelativePath(file)}:${line}`;
    row.command = openingOf(place);
    return row;
  }

  holding(children: Row[], isExpanded: boolean = false): this {
    const { None, Collapsed, Expanded } = TreeItemCollapsibleState;
    this.children = children;
    this.collapsibleState = children.length === 0 ? None : isExpanded ? Expanded : Collapsed;
    return this;
  }

  offeringFix({ file, line, column, endLine, endColumn }: Location): this {
    this.place = { file, line, column, endLine, endColumn };
    this.contextValue = 'fixable';
    return this;
  }
}

export class Tree implements TreeDataProvider<Row> {
  rows: Row[] = [];
  readonly view: TreeView<Row>;
  private readonly changes = new EventEmitter<void>();
  readonly onDidChangeTreeData: Event<void> = this.changes.event;

  constructor(id: string) {
    this.view = window.createTreeView(id, { treeDataProvider: this, showCollapseAll: true });
  }

  show(rows: Row[]): void {
    this.rows = rows;
    this.changes.fire();
  }

  getTreeItem(row: Row): Row {
    return row;
  }

  getChildren(row?: Row): Row[] {
    return row?.children ?? this.rows;
  }

  dispose(): void {
    this.view.dispose();
    this.changes.dispose();
  }
}

const ICONS: Record<EntryPointReport['status'], [icon: string, colour: string]> = {
  unguarded: ['warning', 'problemsWarningIcon.foreground'],
  unproven: ['question', 'problemsInfoIcon.foreground'],
  guarded: ['shield', 'testing.iconPassed'],
  'host-caught': ['server', 'testing.iconPassed'],
  safe: ['pass', 'testing.iconPassed'],
};

export function iconOf(status: EntryPointReport['status']): ThemeIcon {
  const [icon, colour] = ICONS[status];
  return new ThemeIcon(icon, new ThemeColor(colour));
}
