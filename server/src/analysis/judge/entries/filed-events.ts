// A loop that loads each file of a folder, and adds it as a listener, takes the event's name from the file.
import { ts } from 'ts-morph';
import { stemOf } from '../../../workspace/paths';
import type { Code } from '../../resolve/code';
import { filesLoadedBy } from '../../resolve/computed-loads';
import { COMPUTED_LOAD, indexOf } from '../../syntax/file-index';
import { dottedName } from '../../syntax/names';
import { argumentsOf, contains, literalText, type Invocation } from '../../syntax/nodes';

/** The event of each file that this call may add a listener for. Empty where it names its event itself. */
export function filedEventsOf(code: Code, call: Invocation): Map<ts.SourceFile, string> {
  const [first] = argumentsOf(call);
  const varies = first && literalText(first) === undefined && !/^[A-Z]/.test(dottedName(first) ?? '');
  const loads = varies ? (indexOf(call.getSourceFile()).calls.get(COMPUTED_LOAD) ?? []) : [];
  const loop = ts.findAncestor(
    call,
    (each) => ts.isIterationStatement(each, false) || ts.isFunctionLike(each),
  );
  return new Map(
    loads
      .filter((load) => loop !== undefined && contains(loop, load))
      .flatMap((load) => filesLoadedBy(code, load))
      .map((file) => [file, stemOf(file.fileName).replace(/^[A-Z]/, (letter) => letter.toLowerCase())]),
  );
}
