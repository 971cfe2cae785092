import { channelsWithoutHandler, isApplicationMain } from '../analysis/judge/programs/applications';
import { isBroken } from '../analysis/syntax/positions';
import type { Fix } from '../fixes/text/fix';
import { installHandler, type HandlerOptions } from '../fixes/reporting/handler-module';
import { moduleKindOf } from '../fixes/text/imports';
import { readyToWrite } from '../fixes/text/writing';
import { InputError } from '../workspace/errors';
import type { Checker } from './checker';

export interface Installation {
  main: string;
  /** Undefined where the application has a global handler already. */
  fix?: Fix;
}

export function findApplicationMains(checker: Checker, files: readonly string[]): string[] {
  return files.filter((file) => {
    const open = checker.open(file);
    return open && isApplicationMain(open.analysis, open.source);
  });
}

/** What it takes to give the application that starts in `main` a global handler. */
export function planInstallation(checker: Checker, main: string, options: HandlerOptions = {}): Installation {
  const open = checker.open(main);
  if (!open || isBroken(open.source)) throw new InputError(`${main}: it could not be parsed`);
  const { analysis, source } = open;
  if (channelsWithoutHandler(analysis, source).length === 0) return { main };
  if (!moduleKindOf(analysis, source))
    throw new InputError(`${main}: a classic browser script cannot import the handler; make it a module`);
  const fix = installHandler(analysis, source, options);
  if (!fix)
    throw new InputError(`${main}: the names error-handler or installGlobalHandler are taken by other code`);
  const ready = readyToWrite(analysis, fix);
  if (!ready) throw new InputError(`${main}: a file that the handler must be added to does not parse`);
  return { main, fix: ready };
}
