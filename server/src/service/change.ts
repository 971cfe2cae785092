/** A file's whole text, before and after some fixes. */
export interface Change {
  file: string;
  before: string;
  after: string;
}
