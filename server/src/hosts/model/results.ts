/** What becomes of an error that escapes, for the results that a maintainer would act on, the worst first. */
const MATTERING = [
  'ends-process',
  'hangs',
  'blank-page',
  'error-box',
  'stops-job',
  'stays-busy',
  'lost-action',
  'stack-trace',
] as const;

export type Result = (typeof MATTERING)[number] | 'reported' | 'dies-loudly' | 'logged';

export function matters(result: Result): boolean {
  return (MATTERING as readonly Result[]).includes(result);
}

/** Lower is worse. */
export function rankOf(result: Result | undefined): number {
  return result && matters(result) ? (MATTERING as readonly Result[]).indexOf(result) : MATTERING.length;
}

export const PROGRAM_KINDS = ['server', 'command', 'script', 'page', 'extension', 'desktop'] as const;
export type ProgramKind = (typeof PROGRAM_KINDS)[number];
