/** What becomes of an error that escapes, for the results that a maintainer would act on. */
const MATTERING = [
  'ends-process',
  'hangs',
  'blank-page',
  'error-box',
  'stays-busy',
  'lost-action',
  'stops-job',
  'stack-trace',
] as const;

export type Result = (typeof MATTERING)[number] | 'reported' | 'dies-loudly' | 'logged';

export function matters(result: Result): boolean {
  return (MATTERING as readonly Result[]).includes(result);
}

export const PROGRAM_KINDS = ['server', 'command', 'script', 'page', 'extension', 'desktop'] as const;
export type ProgramKind = (typeof PROGRAM_KINDS)[number];
