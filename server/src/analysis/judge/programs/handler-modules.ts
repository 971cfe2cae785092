import { ts } from 'ts-morph';
import { relativePath } from '../../../workspace/paths';
import type { Project } from './applications';
import type { Code } from '../../resolve/code';
import { textFact } from '../../syntax/file-facts';

const EXPORTS = ['handleError', 'installGlobalHandler'];

/** Whether this is a module that Bugproof wrote, under whatever name and however it has been changed since. */
export function isHandlerModule(source: ts.SourceFile): boolean {
  const declares = (name: string): boolean =>
    source.statements.some((each) => ts.isFunctionDeclaration(each) && each.name?.text === name);
  return EXPORTS.every(declares);
}

const IS_HANDLER_MODULE = textFact('is a handler module', isHandlerModule);

export function handlerModulesIn(code: Code): ts.SourceFile[] {
  return code.filesWhere(IS_HANDLER_MODULE);
}

/** The handler module of the file's own package and runtime. Of several, the nearest. */
export function handlerModuleFor(
  { code, packages, programs }: Project,
  source: ts.SourceFile,
): ts.SourceFile | undefined {
  const home = packages.ownerOf(source.fileName);
  const distance = ({ fileName }: ts.SourceFile): number =>
    relativePath(source.fileName, fileName).split('/').length;
  return handlerModulesIn(code)
    .filter((file) => file !== source && packages.ownerOf(file.fileName) === home)
    .filter((file) => programs.runtimeOf(file) === programs.runtimeOf(source))
    .sort((a, b) => distance(a) - distance(b))[0];
}
