import { env, ThemeIcon, window, workspace, type Uri } from 'vscode';
import type { Crash, CrashReport } from '../../server/src/lsp/messages';
import { iconOf, Row, Tree } from './tree';

function rowOf({ headline, count, where, lastSeen, frames, culprit }: Crash, isExpanded: boolean): Row {
  const steps = frames.map((frame, position) =>
    Row.at(frame, frame.code, new ThemeIcon(position === 0 ? 'zap' : 'arrow-small-up')),
  );
  const entry = culprit && Row.at(culprit, `came out of ${culprit.name}`, iconOf(culprit.status));
  if (culprit?.fix) entry?.offeringFix(culprit);

  const row = new Row(`${count}× ${headline.split('\n')[0]}`);
  row.iconPath = new ThemeIcon('bug');
  row.description = frames.length === 0 ? 'no frame in this workspace' : where;
  row.tooltip = [headline, where, lastSeen && `last at ${lastSeen}`].filter(Boolean).join('\n');
  row.command = steps[0]?.command;
  return row.holding(entry ? [...steps, entry] : steps, isExpanded);
}

export class CrashesView extends Tree {
  constructor() {
    super('bugproof.crashes');
  }

  update({ crashes, tornLines, unknownFrames, unmapped: [built] }: CrashReport): void {
    this.show(crashes.map((crash, position) => rowOf(crash, position < 3)));
    const skipped = `Skipped: torn lines ${tornLines}, frames outside the workspace ${unknownFrames}.${built ? ` ${built} has no source map here, so its frames cannot be traced.` : ''}`;
    this.view.message =
      crashes.length === 0 ? `No error report or stack trace was found. ${skipped}` : skipped;
  }
}

/** Asks where the log is. Undefined if the user backs out. */
export async function chooseLog(): Promise<string | undefined> {
  const editor = window.activeTextEditor;
  const sources = [
    {
      label: '$(file) Choose a log file…',
      description: "the global handler's errors.jsonl, or any text with stack traces",
      read: pickFile,
    },
    {
      label: '$(clippy) Clipboard',
      description: 'a stack trace from Node or a browser',
      read: () => env.clipboard.readText(),
    },
    ...(editor
      ? [
          {
            label: '$(edit) Current editor',
            description: 'its selection, or all of it',
            read: () => editor.document.getText(editor.selection.isEmpty ? undefined : editor.selection),
          },
        ]
      : []),
  ];
  return (await window.showQuickPick(sources, { title: 'Open Error Log' }))?.read();
}

async function pickFile(): Promise<string | undefined> {
  const [uri] = (await window.showOpenDialog({ title: 'Open Error Log' })) ?? [];
  return uri && readLog(uri);
}

export async function readLog(uri: Uri): Promise<string> {
  return (await workspace.openTextDocument(uri)).getText();
}
