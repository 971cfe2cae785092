import { rmSync, writeFileSync } from 'node:fs';
import { applyEdits, type Fix } from '../fixes/text/fix';
import type { HandlerOptions } from '../fixes/reporting/handler-module';
import type { Checker } from '../service/checker';
import { findApplicationMains, planInstallation } from '../service/init';
import { counted, unique } from '../workspace/collections';
import { InputError, messageOf } from '../workspace/errors';
import { kindOfPath } from '../workspace/paths';
import { replaceText } from '../workspace/text-files';
import { openScope } from './scope';
import { diffOf, type Planned } from './output/changes';
import { EXIT, printable, shownPath, type Terminal } from './output/terminal';

export interface InitOptions extends HandlerOptions {
  dryRun?: boolean;
}

/** Writes the handler module, and installs it in each main that was named or found. */
export function init(paths: readonly string[], options: InitOptions, terminal: Terminal): number {
  const { checker, groups, paths: given } = openScope(paths, terminal);
  const named = given.filter((path) => kindOfPath(path) === 'file');
  const mains = unique([
    ...named,
    ...(named.length < given.length ? findApplicationMains(checker, groups.flat()) : []),
  ]);
  if (mains.length === 0)
    throw new InputError("no application's main file was found. Name it: bugproof init src/main.ts");
  const say = (text: string): void => terminal[options.dryRun ? 'warn' : 'print'](`${printable(text)}\n`);

  // A later main builds on what an earlier one got, so a dry run keeps its changes as unsaved text.
  const planned = new Map<string, Planned>();
  for (const main of mains) {
    const { fix } = planInstallation(checker, main, options);
    if (!fix) {
      say(`${shownPath(terminal, main)} already has a global handler.`);
      continue;
    }
    const changes = changesOf(checker, fix);
    if (options.dryRun) {
      for (const change of changes) {
        planned.set(change.file, { ...change, before: (planned.get(change.file) ?? change).before });
        checker.workspace.setUnsavedText(change.file, change.after);
      }
      continue;
    }
    writeAll(checker, changes);
    for (const { file, before, after } of changes) {
      const path = shownPath(terminal, file);
      if (before === undefined) say(`Wrote ${path}.`);
      else if (file === main) say(`Installed the global handler in ${path}.`);
      else if (file.endsWith('.json')) say(`Added the handler to "files" in ${path}.`);
      else say(`The errors in ${path} now go to it.`);
      if (before === undefined && after.includes('nodemailer')) say(EMAIL_STEPS);
    }
  }
  if (options.dryRun) {
    terminal.print([...planned.values()].map((change) => diffOf(change, terminal)).join(''));
    terminal.warn(`Would change ${counted(planned.size, 'file')}.\n`);
  }
  return EXIT.clean;
}

const EMAIL_STEPS =
  'For email, install nodemailer (in TypeScript also @types/nodemailer), and set ERROR_SMTP_URL and ERROR_EMAIL_TO.';

function changesOf({ workspace }: Checker, { edits, creates = [] }: Fix): Planned[] {
  const edited = unique(edits.map(({ file }) => file)).map((file) => {
    const before = workspace.textOf(file) ?? '';
    return {
      file,
      before,
      after: applyEdits(
        before,
        edits.filter((edit) => edit.file === file),
      ),
    };
  });
  return [...creates.map(({ file, text }) => ({ file, after: text })), ...edited];
}

/** Either all files are written, or none. */
function writeAll(checker: Checker, changes: readonly Planned[]): void {
  const written: Planned[] = [];
  for (const change of changes) {
    try {
      if (change.before === undefined) writeFileSync(change.file, change.after, { flag: 'wx' });
      else replaceText(change.file, change.before, change.after);
      written.push(change);
    } catch (error) {
      for (const { file, before, after } of written) {
        if (before === undefined) rmSync(file);
        else replaceText(file, after, before);
      }
      throw new InputError(`${change.file}: left alone: ${messageOf(error)}`);
    }
  }
  for (const { file } of written) checker.changedOnDisk(file, 'added-or-removed');
}
