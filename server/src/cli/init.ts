import { rmSync, writeFileSync } from 'node:fs';
import { applyEdits, type Fix } from '../fixes/text/fix';
import type { HandlerOptions } from '../fixes/reporting/handler-module';
import type { Checker } from '../service/checker';
import { findApplicationMains, planInstallation } from '../service/init';
import { unique } from '../workspace/collections';
import { InputError, messageOf } from '../workspace/errors';
import { kindOfPath } from '../workspace/paths';
import { replaceText } from '../workspace/text-files';
import { openScope } from './scope';
import { EXIT, printable, shownPath, type Terminal } from './output/terminal';

/** Writes the handler module, and installs it in each main that was named or found. */
export function init(paths: readonly string[], options: HandlerOptions, terminal: Terminal): number {
  const { checker, groups, paths: given } = openScope(paths, terminal);
  const named = given.filter((path) => kindOfPath(path) === 'file');
  const mains = unique([
    ...named,
    ...(named.length < given.length ? findApplicationMains(checker, groups.flat()) : []),
  ]);
  if (mains.length === 0)
    throw new InputError("no application's main file was found. Name it: bugproof init src/main.ts");
  const say = (text: string): void => terminal.print(`${printable(text)}\n`);

  for (const main of mains) {
    const { fix } = planInstallation(checker, main, options);
    if (!fix) {
      say(`${shownPath(terminal, main)} already has a global handler.`);
      continue;
    }
    writeFix(checker, main, fix);
    for (const { file, text } of fix.creates ?? []) {
      say(`Wrote ${shownPath(terminal, file)}.`);
      if (text.includes('nodemailer')) say(EMAIL_STEPS);
    }
    say(`Installed the global handler in ${shownPath(terminal, main)}.`);
  }
  return EXIT.clean;
}

const EMAIL_STEPS =
  'For email, install nodemailer (in TypeScript also @types/nodemailer), and set ERROR_SMTP_URL and ERROR_EMAIL_TO.';

/** Either both the module and main are written, or neither. */
function writeFix(checker: Checker, main: string, { edits, creates = [] }: Fix): void {
  const before = checker.open(main)?.source.text ?? '';
  const written: string[] = [];
  try {
    for (const { file, text } of creates) {
      writeFileSync(file, text, { flag: 'wx' });
      written.push(file);
    }
    replaceText(main, before, applyEdits(before, edits));
  } catch (error) {
    for (const file of written) rmSync(file);
    throw new InputError(`${main}: left alone: ${messageOf(error)}`);
  }
  for (const file of [main, ...written]) checker.changedOnDisk(file, 'added-or-removed');
}
