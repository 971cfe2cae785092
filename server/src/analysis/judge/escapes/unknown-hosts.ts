import type { ts } from 'ts-morph';
import { UNKNOWN_HOST } from '../../../hosts';
import { isPlatformApi, packageOfName } from '../../resolve/api-names';
import { isExternal, isUntraced } from '../../resolve/value';
import { indexOf } from '../../syntax/file-index';
import { calleeLabel, finalName } from '../../syntax/names';
import { argumentsOf, isInlineFunction, unwrap, type Invocation } from '../../syntax/nodes';
import type { HandlerEntry } from '../entries/entry-point';
import type { Court } from './court';
import { entriesOf } from './starts';

/** The package that a call goes to, if nothing is known of what it does with a callback. */
function unknownPackageOf({ resolver }: Court, call: Invocation): string | undefined {
  if (/^(then|catch|finally)$/.test(finalName(call.expression) ?? '')) return undefined;
  const callees = resolver.valuesOf(call.expression);
  const [callee] = callees.every(isExternal) ? callees.filter((each) => !isUntraced(each)) : [];
  if (!callee || isPlatformApi(callee) || resolver.behaviours.find(callee.names)) return undefined;
  const name = packageOfName(callee.names[0] ?? '');
  return name === 'global' ? undefined : name;
}

/** The callbacks that a file hands to packages which no record describes. Any of them may run at the top of the stack. */
export function unknownHostEntriesIn(court: Court, source: ts.SourceFile): HandlerEntry[] {
  return indexOf(source).invocations.flatMap((call) =>
    argumentsOf(call)
      .filter(
        (argument) =>
          isInlineFunction(unwrap(argument)) ||
          court.code.count('namedFunctions', finalName(argument) ?? '') > 0,
      )
      .flatMap((reference) => {
        const name = unknownPackageOf(court, call);
        return (name === undefined ? [] : court.resolver.functionsOf(reference))
          .filter(({ node }) => node.getSourceFile() === source && entriesOf(court, node).length === 0)
          .map((handler): HandlerEntry => ({
            kind: 'handler',
            host: { ...UNKNOWN_HOST, package: name },
            name: `${calleeLabel(call.expression)} callback`,
            runtime: court.programs.runtimeOf(source),
            handler,
            reference,
            call,
          }));
      }),
  );
}
