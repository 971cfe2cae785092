import { extname } from 'node:path';
import { ts } from 'ts-morph';
import { finalName } from '../../analysis/syntax/names';
import { findAll, unwrap } from '../../analysis/syntax/nodes';
import { joinPath, parentOf, stemOf } from '../../workspace/paths';
import { readTextIfPresent } from '../../workspace/text-files';

const TEST_FOLDERS = ['.', '__tests__'];
const TEST_MARKS = ['test', 'spec'];
const BARE_MOCK = /^(vi|jest)\.fn\(\)$/;

/** The tests of a file that lie beside it. */
function testsOf({ fileName }: ts.SourceFile): ts.SourceFile[] {
  return TEST_FOLDERS.flatMap((folder) =>
    TEST_MARKS.flatMap((mark) => {
      const file = joinPath(parentOf(fileName), `${folder}/${stemOf(fileName)}.${mark}${extname(fileName)}`);
      const text = readTextIfPresent(file);
      return text === undefined ? [] : ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
    }),
  );
}

/** A test that puts `save: vi.fn()` in a function's place gives no promise, and a `.catch` would throw there. */
export function doubtAboutMock(promise: ts.Expression): string | undefined {
  const call = unwrap(promise);
  const name = ts.isCallExpression(call) ? finalName(call.expression) : undefined;
  const isMocked = testsOf(promise.getSourceFile())
    .flatMap((test) => findAll(test, ts.isPropertyAssignment))
    .some((member) => member.name.getText() === name && BARE_MOCK.test(member.initializer.getText()));
  return isMocked
    ? `a test replaces ${name} with a mock that gives no promise, and a catch would break it`
    : undefined;
}
