import { inherit, type Observation } from '../../cache/observations';
import type { Recording } from '../../cache/recording';
import { withTracing } from '../../cache/tracing';
import { readTextIfPresent } from '../../workspace/text-files';
import { isConfigurationPath } from '../../workspace/workspace';
import type { Report } from '../report';
import { Ledger, type SavedLedger } from './ledger';

/** Each is parsed twice to see what has changed, and together they leave few results standing. */
const MAX_CHANGED_FILES = 50;

/** The ledger of more source than this would not fit into the cache. */
const MAX_CHARACTERS = 20_000_000;

interface Entry {
  observations: Observation[];
  ledger: SavedLedger;
}

/** Undefined unless all that has changed on disk is the code inside files that the ledger knows. */
function restored({ store, observations, stillHolds }: Recording, key: string): Ledger | undefined {
  const entry = JSON.parse(store.get(key) ?? 'null') as Entry | null;
  if (!entry) return undefined;
  const outdated = new Set(entry.observations.filter((each) => !stillHolds(each)));
  if (outdated.size > MAX_CHANGED_FILES) return undefined;
  const changed = new Map<string, string>();
  for (const [question, file] of outdated) {
    const isCode = question === 'content' && file in entry.ledger.files && !isConfigurationPath(file);
    const text = isCode ? readTextIfPresent(file) : undefined;
    if (text === undefined) return undefined;
    changed.set(file, text);
  }
  // This run will not read most of the files, but its answers depend on them.
  inherit(
    observations,
    entry.observations.filter((each) => !outdated.has(each)),
  );
  return new Ledger(entry.ledger, changed);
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
    const isSound = !observations.hasSeenChange && result.report.failures === 0;
    if (isSound && ledger.characters <= MAX_CHARACTERS) {
      const entry: Entry = { observations: [...observations.all.values()], ledger: ledger.save() };
      store.set(key, JSON.stringify(entry));
    }
    return result;
  };
  try {
    const earlier = restored(recording, key);
    const result = earlier && runWith(earlier);
    if (result?.report.failures === 0) return result;
  } catch {
    // A file that is read late can fail where it otherwise would not. Any real fault comes up again below.
  }
  return runWith(new Ledger());
}
