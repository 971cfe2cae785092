import type { Location } from '../rules/finding';
import type { CrashReport } from '../service/crashes/trace-crashes';
import type { Share } from '../service/entry-points';
import type { EntryPointReport } from '../service/report';

/** Bugproof's own additions to the protocol. The client imports these as types, so both sides must agree. */
export interface Notifications {
  'bugproof/status': ServerStatus;
  'bugproof/entryPoints': EntryPointList;
}

/** For `workspace/executeCommand`: each command's one argument, and its result. */
export interface Commands {
  'bugproof.server.scan': [undefined, string];
  'bugproof.server.clearScan': [undefined, undefined];
  /** While this is on, the server keeps sending `bugproof/entryPoints`. */
  'bugproof.server.watchEntryPoints': [boolean, undefined];
  'bugproof.server.guardFile': [uri: string, string];
  'bugproof.server.guardWorkspace': [undefined, string];
  'bugproof.server.guardEntryPoint': [Location, string | undefined];
  'bugproof.server.createGlobalHandler': [uri: string | undefined, string];
  'bugproof.server.traceCrashes': [log: string, CrashReport];
}

export interface ServerStatus {
  isBusy: boolean;
  /** Of the open files. */
  share?: Share;
  /** What could not be analysed, and why. */
  failures: FileNote[];
  /** What is of a kind that Bugproof does not read. */
  unread: FileNote[];
}

export interface FileNote {
  uri: string;
  reason: string;
}

export interface EntryPointList {
  /** Worst first. */
  entries: EntryPointReport[];
  share: Share;
  state: 'scanning' | 'complete' | 'cancelled';
  failures: FileNote[];
  unread: FileNote[];
}

export type { Crash, CrashReport, Culprit } from '../service/crashes/trace-crashes';
export type { EntryPointReport } from '../service/report';
export type { Location } from '../rules/finding';
