/** Bugproof's own additions to the protocol. The client imports these as types, so both sides must agree. */
export interface Notifications {
  'bugproof/status': Status;
}

export interface Status {
  isBusy: boolean;
  /** What could not be analysed, and why. */
  failures: { uri: string; reason: string }[];
}
