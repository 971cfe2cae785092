import type { CodeAction, TextDocumentPositionParams } from 'vscode-languageserver';
import type { Finding, Location } from '../rules/finding';
import type { CrashReport } from '../service/crashes/trace-crashes';
import type { Share } from '../service/entry-points';
import type { Change } from '../service/change';
import type { EntryPointReport } from '../service/report';
import type { Ending } from '../service/throws';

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
  /** The parts of `guardWorkspace` and `createGlobalHandler`, for a client that asks its user by itself. */
  'bugproof.server.planGuards': [undefined, { changes: Change[]; notes: string }];
  'bugproof.server.applyGuards': [Change[], string];
  'bugproof.server.mainsWithoutHandler': [uri: string | undefined, { mains: string[]; isSure: boolean }];
  'bugproof.server.installHandler': [main: string, string];
  'bugproof.server.ignore': [{ finding: Finding; reason: string }, string | undefined];
  /** For a client that takes commands in place of code actions. */
  'bugproof.server.applyAction': [CodeAction, undefined];
  /** Where the `throw` at a position ends up. Undefined where there is no `throw` that can happen. */
  'bugproof.server.endingsOfThrow': [TextDocumentPositionParams, Ending[] | undefined];
  /** Limits `bugproof/entryPoints` to the warnings that are new against a git revision. */
  'bugproof.server.showSince': [revision: string | undefined, undefined];
  'bugproof.server.traceCrashes': [log: string, CrashReport];
}

export interface ServerStatus {
  isBusy: boolean;
  /** Of the open files. */
  share?: Share;
  warnings: number;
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
  /** What is left to act on, in groups by result, the worst first. */
  warnings: { heading: string; findings: Finding[] }[];
  /** The revision against which the warnings are new. There are no entries then. */
  since?: string;
  share: Share;
  state: 'scanning' | 'complete' | 'cancelled';
  failures: FileNote[];
  unread: FileNote[];
}

export type { Crash, CrashReport, Culprit } from '../service/crashes/trace-crashes';
export type { EntryPointReport } from '../service/report';
export type { Finding, Location } from '../rules/finding';
export type { Change } from '../service/change';
export type { Ending } from '../service/throws';
