import type { CancellationToken, WorkDoneProgressReporter } from 'vscode-languageserver';
import { RESULTS } from '../rules/explain';
import { isWarning, worstFindingFirst, type Finding } from '../rules/finding';
import { shareGuarded, worstFirst } from '../service/entry-points';
import { append, counted } from '../workspace/collections';
import type { Skipped } from '../workspace/discovery';
import { InputError, messageOf } from '../workspace/errors';
import type { FileResult, Folders, ScanEvent } from './background/jobs';
import type { EntryPointList } from './messages';
import { enabledFolders, logFailure, type Session } from './session';
import { failureDiagnostic, toDiagnostic } from './to-protocol';

const IDLE_MS = 700;
const LIST_INTERVAL_MS = 1000;

function byResult(warnings: readonly Finding[]): EntryPointList['warnings'] {
  const groups = new Map<string, Finding[]>();
  for (const each of warnings.toSorted(worstFindingFirst))
    append(groups, each.result ? `Can ${RESULTS[each.result]}` : 'Other warnings', each);
  return [...groups].map(([heading, findings]) => ({ heading, findings }));
}

/** The results for the whole workspace: its entry points, and the warnings of files that are not open. */
export class WorkspaceScan {
  private readonly results = new Map<string, FileResult>();
  private readonly published = new Set<string>();
  private state: EntryPointList['state'] = 'scanning';
  private failure?: string;
  private since?: { revision: string; fresh: Finding[] };
  private unlisted: Skipped[] = [];
  private isWatched = false;
  private wasRequested = false;
  private showsClosedFiles = false;
  private generation = 0;
  private timer?: NodeJS.Timeout;
  private listedAt = 0;
  private progress?: WorkDoneProgressReporter;
  private readonly waiting: (() => void)[] = [];

  constructor(private readonly session: Session) {
    session.background.onEvent = (event) => this.receive(event);
  }

  watch(isWatched: boolean): void {
    this.isWatched = isWatched;
    if (isWatched) this.refresh(0);
  }

  /** Scans again once typing has paused, if anything shows the results. */
  refresh(delay: number = IDLE_MS): void {
    const generation = ++this.generation;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.run(generation).catch((error: unknown) => {
        this.failure = messageOf(error);
        this.finish('cancelled');
      });
    }, delay);
  }

  /** "Scan Workspace". Its results stay, and are kept current, until they are cleared. */
  async request(progress: WorkDoneProgressReporter, token: CancellationToken): Promise<string> {
    this.wasRequested = true;
    this.progress = progress;
    progress.begin('Bugproof', 0, 'loading', true);
    const cancelling = token.onCancellationRequested(() => {
      this.generation++;
      this.wasRequested = false;
      this.session.background.tell('cancel');
      this.finish('cancelled');
    });
    this.refresh(0);
    await new Promise<void>((resolve) => this.waiting.push(resolve));
    cancelling.dispose();
    progress.done();
    this.progress = undefined;
    if (this.failure) throw new InputError(`The scan failed: ${this.failure}`);

    const all = [...this.results.values()];
    const failed = all.filter(({ failure }) => failure).length;
    return `${counted(this.warnings.length, 'warning')} in ${counted(all.length, 'file')}${failed > 0 ? `; ${failed} could not be checked` : ''}.`;
  }

  /** A revision that git refuses is an error now, and leaves the list as it was. */
  async showSince(revision: string | undefined): Promise<void> {
    const folders = await enabledFolders(this.session);
    this.since =
      revision === undefined ? undefined : { revision, fresh: await this.newSince(revision, folders) };
    this.refresh(0);
  }

  private newSince(revision: string, folders: Folders): Promise<Finding[]> {
    return this.session.background.call('newSince', folders, revision, this.warnings, [
      ...this.results.keys(),
    ]);
  }

  private get warnings(): Finding[] {
    return [...this.results.values()].flatMap(({ findings }) => findings).filter(isWarning);
  }

  clear(): void {
    this.wasRequested = false;
    this.refresh(0);
  }

  /** A closed file shows its warnings alone: the Problems panel is for what matters most. */
  publish(file: string): void {
    const { connection, documents } = this.session;
    if (documents.versionOf(file) !== null) return void this.published.delete(file);
    const result = this.showsClosedFiles ? this.results.get(file) : undefined;
    const diagnostics = [
      ...(result?.findings ?? []).filter(isWarning).map((each) => toDiagnostic(this.session, each)),
      ...(result?.failure ? [failureDiagnostic(result.failure)] : []),
    ];
    if (!this.published.delete(file) && diagnostics.length === 0) return;
    if (diagnostics.length > 0) this.published.add(file);
    connection.sendDiagnostics({ uri: documents.uriOf(file), diagnostics }).catch(logFailure);
  }

  private async run(generation: number): Promise<void> {
    const { background, documents, settings, roots } = this.session;
    const scopes = await Promise.all(roots.map((root) => settings.of(documents.uriOf(root))));
    const folders = await enabledFolders(this.session);
    if (generation !== this.generation) return;
    const shows = this.wasRequested || scopes.some(({ scope }) => scope === 'workspace');
    if (shows !== this.showsClosedFiles) {
      this.showsClosedFiles = shows;
      for (const file of this.results.keys()) this.publish(file);
    }
    if (!shows && !this.isWatched) return;
    this.failure = undefined;
    this.state = 'scanning';
    this.sendList();
    if (!(await background.call('scan', folders, documents.files))) return;
    const { since } = this;
    if (since) since.fresh = await this.newSince(since.revision, folders);
    if (generation === this.generation) this.finish('complete');
  }

  private receive(event: ScanEvent): void {
    if (event.kind === 'files') {
      this.unlisted = event.unread;
      const present = new Set(event.files);
      for (const file of this.results.keys())
        if (!present.has(file) && this.results.delete(file)) this.publish(file);
      return;
    }
    this.results.set(event.result.file, event.result);
    this.publish(event.result.file);
    this.progress?.report(
      Math.floor((100 * event.done) / event.total),
      `${event.done} of ${event.total} files`,
    );
    if (Date.now() - this.listedAt > LIST_INTERVAL_MS) this.sendList();
  }

  private finish(state: EntryPointList['state']): void {
    this.state = state;
    this.sendList();
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  private sendList(): void {
    const { connection, documents, roots } = this.session;
    const all = [...this.results.values(), { file: roots[0] ?? '', failure: this.failure, entryPoints: [] }];
    const entries = all.flatMap(({ entryPoints }) => entryPoints).sort(worstFirst);
    const failures = all.flatMap(({ file, failure }) =>
      failure ? [{ uri: documents.uriOf(file), reason: failure }] : [],
    );
    const unread = [
      ...this.unlisted,
      ...[...this.results.values()].flatMap(({ file, unread: reason }) => (reason ? { file, reason } : [])),
    ].map(({ file, reason }) => ({ uri: documents.uriOf(file), reason }));
    const list: EntryPointList = {
      entries: this.since ? [] : entries,
      warnings: byResult(this.since?.fresh ?? this.warnings),
      since: this.since?.revision,
      share: shareGuarded(entries),
      state: this.state,
      failures,
      unread,
    };
    this.listedAt = Date.now();
    connection.sendNotification('bugproof/entryPoints', list).catch(logFailure);
  }
}
