import type { Checker, Preferences } from '../service/checker';
import type { FileReport } from '../service/report';
import { StoredFindings, type Checked } from '../service/stored-findings';
import { readTextIfPresent } from '../workspace/text-files';
import type { Documents } from './documents';

/** What the server keeps from one start to the next. It is about the files on disk, so it rests while any has unsaved changes. */
export class Memory {
  private stored = new StoredFindings([]);
  private texts = new Map<string, string | undefined>();

  constructor(
    private readonly checker: Checker,
    private readonly documents: Documents,
  ) {}

  foldersChanged(roots: readonly string[]): void {
    this.stored = new StoredFindings(roots);
  }

  changedOnDisk(): void {
    this.stored.outdate();
  }

  recall(file: string, preferences: Preferences): FileReport | undefined {
    const findings = this.isAllSaved() ? this.stored.of(file, preferences) : undefined;
    return findings && { findings, baselined: 0, failures: [] };
  }

  keep(checked: readonly Checked[]): void {
    if (this.isAllSaved()) this.stored.add(checked);
  }

  /** The server hears of no save of an open file, so it looks. */
  private isAllSaved(): boolean {
    const earlier = this.texts;
    this.texts = new Map(
      this.documents.files.map((file) => [file, this.checker.workspace.unsavedTextOf(file)]),
    );
    const isSaved = [...this.texts].every(([file, text]) => text === savedTextOf(file));
    if (!isSaved || [...this.texts].some(([file, text]) => earlier.has(file) && earlier.get(file) !== text))
      this.stored.outdate();
    return isSaved;
  }
}

function savedTextOf(file: string): string | undefined {
  try {
    return readTextIfPresent(file);
  } catch {
    // The editor's text is then all that there is.
    return undefined;
  }
}
