import { writeFileSync } from 'node:fs';
import { withTracing } from '../../src/cache/tracing';
import { surveyFor } from '../../src/cli/findings';
import { Ledger } from '../../src/service/ledger/ledger';

/** Checks one folder again and again in this process, each time with the ledger of the check before. */
export class Rechecking {
  /** The files whose findings the last check worked out. */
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
    const ledger = new Ledger(JSON.parse(this.saved), new Map([[file, text]]));
    this.redone = notingWork(ledger);
    return (this.report = this.checkWith(ledger));
  }

  get hasReused() {
    return this.redone.length < this.report.files;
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
