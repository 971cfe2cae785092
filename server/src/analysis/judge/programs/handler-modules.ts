import { ts } from 'ts-morph';
import { relativePath } from '../../../workspace/paths';
import type { Project } from './applications';

const EXPORTS = ['handleError', 'installGlobalHandler'];

/** Whether this is a module that Bugproof wrote, under whatever name and however it has been changed since. */
export function isHandlerModule(source: ts.SourceFile): boolean {
  const declares = (name: string): boolean =>
    source.statements.some((each) => ts.isFunctionDeclaration(each) && each.name?.text === name);
  return EXPORTS.every(declares);
}

/** The handler module of the file's own package and runtime. Of several, the nearest. */
export function handlerModuleFor(
  { code, packages, programs }: Project,
  source: ts.SourceFile,
): ts.SourceFile | undefined {
  const home = packages.ownerOf(source.fileName);
  const distance = ({ fileName }: ts.SourceFile): number =>
    relativePath(source.fileName, fileName).split('/').length;
  return code.files
    .filter((file) => file !== source && isHandlerModule(file) && packages.ownerOf(file.fileName) === home)
    .filter((file) => programs.runtimeOf(file) === programs.runtimeOf(source))
    .sort((a, b) => distance(a) - distance(b))[0];
}
