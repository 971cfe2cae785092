import { Disposable, languages, LanguageStatusSeverity } from 'vscode';
import { State, type LanguageClient } from 'vscode-languageclient/node';
import type { Status } from '../../server/src/lsp/messages';
import { DOCUMENTS, onNotification } from './language-client';

export class StatusItem {
  private readonly item = languages.createLanguageStatusItem('bugproof.status', DOCUMENTS);
  private readonly subscriptions: Disposable;

  constructor(client: LanguageClient) {
    this.item.name = 'Bugproof';
    this.show({ isBusy: true, failures: [] });
    this.subscriptions = Disposable.from(
      this.item,
      onNotification(client, 'bugproof/status', (status) => this.show(status)),
      client.onDidChangeState(({ newState }) => newState === State.Stopped && this.showStopped()),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private show({ isBusy, failures }: Status): void {
    const [failure] = failures;
    this.item.busy = isBusy;
    this.item.text = 'Bugproof';
    this.item.detail = failure ? `${failures.length} not checked, see the output` : undefined;
    this.item.severity = failure ? LanguageStatusSeverity.Warning : LanguageStatusSeverity.Information;
    this.item.command = { title: 'Show output', command: 'bugproof.showOutput' };
  }

  private showStopped(): void {
    this.item.busy = false;
    this.item.detail = 'the server has stopped';
    this.item.severity = LanguageStatusSeverity.Error;
    this.item.command = { title: 'Restart', command: 'bugproof.restart' };
  }
}
