import type { Observation, Observations } from './observations';
import type { Store } from './store';

/** The cache of this process, with all that the process has read. */
export interface Recording {
  store: Store;
  observations: Observations;
  /** Asks the file system past the observers, so that checking an old record adds nothing to the new one. */
  stillHolds: (observation: Observation) => boolean;
  /** The run fails only for files that do not parse, and so would fail again in the same way. */
  failsForGood?: boolean;
  /** The bundle that runs. */
  bundle: string;
}

/** The launcher begins the recording before the compiler loads, and is bundled apart from the code that uses it. */
const SLOT = Symbol.for('bugproof.recording');

export function beginRecording(recording: Recording): void {
  Reflect.set(globalThis, SLOT, recording);
}

/** Undefined where the cache is turned off, and in a thread. */
export function currentRecording(): Recording | undefined {
  return Reflect.get(globalThis, SLOT) as Recording | undefined;
}
