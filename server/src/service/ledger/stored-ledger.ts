import { inherit, type Observation } from '../../cache/observations';
import type { Recording } from '../../cache/recording';
import { withTracing } from '../../cache/tracing';
import { readTextIfPresent } from '../../workspace/text-files';
import type { Report } from '../report';
import { editedFile, type EditedFile } from './edited-files';
import { Ledger, OutdatedLedger, type SavedLedger } from './ledger';

interface Entry {
  observations: Observation[];
  ledger: SavedLedger;
}

/** Undefined unless all that has changed on disk is the code inside files that the ledger knows. */
function restored({ store, observations, stillHolds }: Recording, key: string): Ledger | undefined {
  const entry = JSON.parse(store.get(key) ?? 'null') as Entry | null;
  if (!entry) return undefined;
  const outdated = new Set(entry.observations.filter((each) => !stillHolds(each)));
  const edits: EditedFile[] = [];
  for (const [question, file] of outdated) {
    const before = question === 'content' ? entry.ledger.files[file]?.text : undefined;
    const text = before === undefined ? undefined : readTextIfPresent(file);
    const edit = before !== undefined && text !== undefined && editedFile(file, before, text);
    if (!edit) return undefined;
    edits.push(edit);
  }
  // This run will not read most of the files, but its answers depend on them.
  inherit(
    observations,
    entry.observations.filter((each) => !outdated.has(each)),
  );
  return new Ledger(entry.ledger, edits);
}

/** Runs a check with the ledger that the same check left last time, or with an empty one, and stores it afterwards. */
export function withLedger<Result extends { report: Report }>(
  recording: Recording,
  check: unknown,
  run: (ledger: Ledger) => Result,
): Result {
  const { store, observations, bundle } = recording;
  const key = JSON.stringify(['ledger', bundle, process.version, check]);
  const runWith = (ledger: Ledger): Result => {
    const result = withTracing(ledger.graph, () => run(ledger));
    // A failure may be a passing one, such as a lack of memory.
    if (observations.hasSeenChange || result.report.skipped.length > 0) return result;
    const entry: Entry = { observations: [...observations.all.values()], ledger: ledger.save() };
    store.set(key, JSON.stringify(entry));
    return result;
  };
  const earlier = restored(recording, key);
  try {
    if (earlier) return runWith(earlier);
  } catch (error) {
    if (!(error instanceof OutdatedLedger)) throw error;
  }
  return runWith(new Ledger());
}
