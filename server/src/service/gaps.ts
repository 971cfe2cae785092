import { ts } from 'ts-morph';
import { syntaxErrorsOf } from '../analysis/syntax/positions';
import { locationOf } from '../rules/finding';
import { scriptMapOf } from '../workspace/components/script-map';
import { isFlow } from '../workspace/unread';
import type { FileReport } from './report';

/** What of a file was not understood: because it is wrong, or because Bugproof does not read its language. */
export function gapsIn(source: ts.SourceFile): Pick<FileReport, 'syntaxError' | 'unread'> {
  const map = scriptMapOf(source);
  const [error] = syntaxErrorsOf(source);
  if (error && isFlow(source.fileName, source.text)) return { unread: 'it is written in Flow' };
  const fault = error
    ? { offset: error.start, message: ts.flattenDiagnosticMessageText(error.messageText, ' ') }
    : map?.fault;
  const line = fault && locationOf({ source, start: fault.offset, end: fault.offset }).line;
  return { unread: map?.unread, syntaxError: fault && `syntax error on line ${line}: ${fault.message}` };
}
