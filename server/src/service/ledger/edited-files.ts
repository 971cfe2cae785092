import { ts } from 'ts-morph';
import { editBetween, type Edit } from '../../analysis/syntax/edit';
import { tallyOf, type Tally } from '../../analysis/syntax/project-index';
import { NO_NEIGHBOURS, parseComponent } from '../../workspace/components';
import { templateOwnersIn } from '../../workspace/components/angular';
import type { InnerSource } from '../../workspace/internals';
import { isGlobal } from '../../workspace/layout';
import { prepare } from '../../workspace/lazy-program';
import { isTooDeep, refusalOfText } from '../../workspace/limits';
import { isPagePath } from '../../workspace/paths';
import { optionsForAnalysis } from '../../workspace/tsconfig';
import { unreadTextOf } from '../../workspace/unread';
import { gapsIn } from '../gaps';

const OPTIONS = optionsForAnalysis({});

export interface EditedFile extends Edit {
  file: string;
  tally: Tally;
}

function parse(file: string, text: string): ts.SourceFile | undefined {
  if (unreadTextOf(file, text) ?? refusalOfText(text)) return undefined;
  try {
    const source =
      parseComponent(file, text, NO_NEIGHBOURS) ??
      ts.createSourceFile(file, text, ts.ScriptTarget.ESNext, true);
    return isTooDeep(source) || gapsIn(source).syntaxError ? undefined : prepare(source, OPTIONS);
  } catch {
    // A check of the whole project reports it.
    return undefined;
  }
}

/** All of a file that decides which files its program has, and what the others are made of. */
function tiesOf(source: ts.SourceFile, text: string): string {
  const { imports, moduleAugmentations, referencedFiles, typeReferenceDirectives, libReferenceDirectives } =
    source as InnerSource;
  return JSON.stringify([
    isGlobal(source),
    imports.map((each) => [each.text, ts.getModeForUsageLocation(source, each, OPTIONS)]),
    moduleAugmentations.map((each) => each.text),
    [referencedFiles, typeReferenceDirectives, libReferenceDirectives].map((references) =>
      references.map(({ fileName, resolutionMode }) => [fileName, resolutionMode]),
    ),
    text.match(/@jsx\w*\s+\S+/gi),
    templateOwnersIn(text),
  ]);
}

/** Undefined where the edit can change more than what is in this file. */
export function editedFile(file: string, before: string, text: string): EditedFile | undefined {
  if (isPagePath(file)) return undefined;
  const [from, to] = [parse(file, before), parse(file, text)];
  if (!from || !to || tiesOf(from, before) !== tiesOf(to, text)) return undefined;
  return { ...editBetween(from, to), file, tally: tallyOf(to) };
}
