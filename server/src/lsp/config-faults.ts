import { DiagnosticSeverity } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { CONFIG_FILE_NAME } from '../config/configs';
import { readTextIfPresent } from '../workspace/text-files';
import type { FileNote } from './messages';
import type { Session } from './session';
import { SOURCE } from './to-protocol';

/** Marks the error of a broken bugproof.json in that file, and nowhere else. */
export class ConfigFaults {
  private marked: string[] = [];

  constructor(private readonly session: Session) {}

  get notes(): FileNote[] {
    const { checker, documents } = this.session;
    return [...checker.configs.faults].map(([file, { reason }]) => ({ uri: documents.uriOf(file), reason }));
  }

  async publish(): Promise<void> {
    const { checker, connection, documents, roots } = this.session;
    for (const root of roots) checker.configs.of(`${root}/${CONFIG_FILE_NAME}`);
    const { faults } = checker.configs;
    const files = new Set([...this.marked, ...faults.keys()]);
    this.marked = [...faults.keys()];
    for (const file of files) {
      const fault = faults.get(file);
      const text = TextDocument.create(file, '', 0, readTextIfPresent(file) ?? '');
      const diagnostics = fault && {
        source: SOURCE,
        code: 'bad-configuration',
        severity: DiagnosticSeverity.Error,
        range: { start: text.positionAt(fault.range.pos), end: text.positionAt(fault.range.end) },
        message: `${fault.reason.replace(/[^.?]$/, '$&.')} Until this is mended, Bugproof uses ${fault.standIn}.`,
      };
      await connection.sendDiagnostics({
        uri: documents.uriOf(file),
        diagnostics: diagnostics ? [diagnostics] : [],
      });
    }
  }
}
