import { readFileSync, writeFileSync } from 'node:fs';
import { withTracing } from '../../src/cache/tracing';
import { surveyFor } from '../../src/cli/findings';
import { editedFile } from '../../src/service/ledger/edited-files';
import { Ledger, OutdatedLedger } from '../../src/service/ledger/ledger';

/** Checks one folder again and again in this process, each time with the ledger of the check before. */
export class Rechecking {
  /** The files whose findings the last check worked out. Undefined if it began anew. */
  redone;

  constructor(folder, format = 'json') {
    const terminal = { cwd: folder, progress: () => undefined };
    this.survey = (ledger) =>
      JSON.parse(JSON.stringify(surveyFor([], { format, baseline: true }, terminal, ledger).report));
    this.report = this.checkWith(new Ledger());
  }

  fresh() {
    return this.survey();
  }

  edit(file, text) {
    writeFileSync(file, text);
    const saved = JSON.parse(this.saved);
    const edit = editedFile(file, saved.files[file].text, readFileSync(file, 'utf8'));
    try {
      const ledger = edit && new Ledger(saved, [edit]);
      this.redone = ledger && notingWork(ledger);
      if (ledger) return (this.report = this.checkWith(ledger));
    } catch (error) {
      if (!(error instanceof OutdatedLedger)) throw error;
    }
    this.redone = undefined;
    return (this.report = this.checkWith(new Ledger()));
  }

  checkWith(ledger) {
    const report = withTracing(ledger.graph, () => this.survey(ledger));
    this.saved = JSON.stringify(ledger.save());
    return report;
  }
}

function notingWork(ledger) {
  const [files, recall] = [[], ledger.recall.bind(ledger)];
  ledger.recall = (checker, file, question, find) =>
    recall(checker, file, question, () => {
      if (question === 'findings') files.push(file);
      return find();
    });
  return files;
}
