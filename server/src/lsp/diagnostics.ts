import { setTimeout as delay, setImmediate as yieldToMessages } from 'node:timers/promises';
import { CodeLensRefreshRequest, type Diagnostic } from 'vscode-languageserver';
import { isWarning } from '../rules/finding';
import type { Shown } from '../service/edited-part';
import { shareGuarded, type Share } from '../service/entry-points';
import type { EntryPointReport } from '../service/report';
import type { Checked } from '../service/stored-findings';
import { messageOf } from '../workspace/errors';
import { ConfigFaults } from './config-faults';
import type { Notifications } from './messages';
import { preferencesFor, type Session } from './session';
import { failureDiagnostic, toDiagnostic } from './to-protocol';

/** Changes that arrive together, as those of a rename do, are checked once. */
const DEBOUNCE_MS = 2;
/** How long typing must pause before the slower, complete pass. */
const IDLE_MS = 250;

/** Keeps the diagnostics of the open files current. Any edit can change any file's findings. */
export class DiagnosticsPublisher {
  private timer?: NodeJS.Timeout;
  private generation = 0;
  private lastEdited?: string;
  private share?: Share;
  private readonly configFaults: ConfigFaults;
  private readonly shown = new Map<string, Shown>();
  private readonly failures = new Map<string, string>();
  private readonly unread = new Map<string, string>();

  constructor(
    private readonly session: Session,
    private readonly onSettled: () => void,
  ) {
    this.configFaults = new ConfigFaults(session);
  }

  refresh(edited?: string): void {
    const generation = ++this.generation;
    this.lastEdited = edited ?? this.lastEdited;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.run(generation).catch((error: unknown) => console.error('publishing diagnostics failed:', error));
    }, DEBOUNCE_MS);
  }

  async clear(uri: string): Promise<void> {
    this.failures.delete(uri);
    this.unread.delete(uri);
    this.shown.delete(uri);
    await this.session.connection.sendDiagnostics({ uri, diagnostics: [] });
  }

  private async run(generation: number): Promise<void> {
    const { documents, checker, connection, capabilities } = this.session;
    const isStale = (): boolean => generation !== this.generation;
    const files = documents.files.sort(
      (a, b) => Number(b === this.lastEdited) - Number(a === this.lastEdited),
    );
    await this.sendStatus(true);
    // The files that were not edited wait for the complete pass, which a key can interrupt.
    for (const file of files.filter(
      (each) => this.shown.get(documents.uriOf(each))?.text !== checker.workspace.unsavedTextOf(each),
    )) {
      // A busy process cannot hear that the text has changed again.
      await yieldToMessages();
      if (isStale()) return;
      await this.publish(file, isStale, 'first');
    }

    if (files.length > 0) await delay(IDLE_MS);
    const entries: EntryPointReport[] = [];
    const checked: Checked[] = [];
    for (const file of files) {
      entries.push(...(await this.complete(file, isStale)));
      if (isStale()) return;
      checked.push(...(await this.publish(file, isStale, 'complete')));
    }
    if (isStale()) return;
    this.session.memory.keep(checked);
    checker.workspace.keepOnlyProjectsOf(files);
    this.onSettled();
    await this.configFaults.publish();
    this.share = shareGuarded(entries);
    await this.sendStatus(false);
    if (capabilities.workspace?.codeLens?.refreshSupport)
      await connection.sendRequest(CodeLensRefreshRequest.type);
  }

  /** Finds the handlers of this file that other files have just begun to register. */
  private async complete(file: string, isStale: () => boolean): Promise<EntryPointReport[]> {
    const { checker } = this.session;
    try {
      if (!(await preferencesFor(this.session, file)) || isStale()) return [];
      const steps = checker.complete(file);
      while (!isStale() && !steps.next().done) await yieldToMessages();
      return isStale() ? [] : checker.entryPoints(file);
    } catch {
      // Publishing meets the same failure, and shows it.
      return [];
    }
  }

  /** Returns the findings, if the whole file was analysed. */
  private async publish(
    file: string,
    isStale: () => boolean,
    pass: 'first' | 'complete',
  ): Promise<Checked[]> {
    const { connection, documents, checker, memory } = this.session;
    const checked: Checked[] = [];
    const uri = documents.uriOf(file);
    let diagnostics: Diagnostic[] = [];
    let failure: string;
    try {
      const preferences = await preferencesFor(this.session, file);
      if (isStale()) return [];
      const text = checker.workspace.unsavedTextOf(file) ?? '';
      const shown = pass === 'first' ? this.shown.get(uri) : undefined;
      const stored = preferences && pass === 'first' && !shown ? memory.recall(file, preferences) : undefined;
      const report = stored ?? (preferences && checker.check(file, preferences, shown));
      if (preferences && report?.failures.length === 0 && !report.unread)
        checked.push({ file, preferences, findings: report.findings });
      this.shown.set(uri, { text, findings: report?.findings ?? [] });
      diagnostics = report?.findings.map((finding) => toDiagnostic(this.session, finding)) ?? [];
      failure = report?.failures.join('; ') ?? '';
      if (report?.unread) this.unread.set(uri, report.unread);
      else this.unread.delete(uri);
    } catch (error) {
      failure = messageOf(error);
    }
    if (failure && failure !== this.failures.get(uri)) connection.console.error(`${file}: ${failure}`);
    if (failure) this.failures.set(uri, failure);
    else this.failures.delete(uri);
    if (failure) diagnostics.push(failureDiagnostic(failure));
    const hasVersions = this.session.capabilities.textDocument?.publishDiagnostics?.versionSupport;
    const version = (hasVersions ? documents.versionOf(file) : null) ?? undefined;
    await connection.sendDiagnostics({ uri, version, diagnostics });
    return checked;
  }

  private async sendStatus(isBusy: boolean): Promise<void> {
    const status: Notifications['bugproof/status'] = {
      isBusy,
      share: this.share,
      warnings: [...this.shown.values()].flatMap(({ findings }) => findings).filter(isWarning).length,
      failures: [...this.configFaults.notes, ...[...this.failures].map(([uri, reason]) => ({ uri, reason }))],
      unread: [...this.unread].map(([uri, reason]) => ({ uri, reason })),
    };
    await this.session.connection.sendNotification('bugproof/status', status);
  }
}
