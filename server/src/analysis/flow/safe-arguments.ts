import { ts } from 'ts-morph';
import type { SafeArguments } from '../../hosts/model/behaviour';
import type { Code } from '../resolve/code';
import { dottedName, finalName } from '../syntax/names';
import { argumentsOf, isInvocation, isNullish, receiverOf, type Invocation } from '../syntax/nodes';
import type { Frame } from '../resolve/value';
import {
  assignmentsTo,
  constantTextOf,
  definitionOf,
  givenText,
  hasType,
  isCallTo,
  partsOf,
} from './argument-parts';
import {
  escapesPatterns,
  isAbsoluteUrl,
  isCodeOfCaughtError,
  isDateFromText,
  isFromOutside,
  isItemOfTable,
  isKeyOfTable,
  mayBeEmpty,
  shipsWithCode,
} from './argument-origins';
import { mayHoldBigint } from './bigints';
import { isComparedBefore } from './earlier-checks';

function accepts(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    // Refusal is the answer that was asked for.
    return false;
  }
}

function propertyValues({ properties }: ts.ObjectLiteralExpression): ts.Expression[] {
  return properties.flatMap((each) => (ts.isPropertyAssignment(each) ? each.initializer : []));
}

type Test = (code: Code, first: ts.Expression, call: Invocation) => boolean;

const isConstant: Test = (code, first) =>
  constantTextOf(code, first) !== undefined || hasType(code, first, (type) => type.isLiteral());

const hasNothingFromOutside: Test = (code, first) =>
  partsOf(code, first).every(
    (part) => typeof part === 'string' || isCallTo(part, /escape|encode/i) || !isFromOutside(code, part),
  );

const TESTS: Record<SafeArguments, Test> = {
  constant: isConstant,
  address: hasNothingFromOutside,
  selector: hasNothingFromOutside,
  target: (code, first, call) =>
    !hasType(code, first, (type) => type.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.Any)) ||
    isAbsoluteUrl(code, first) ||
    hasNothingFromOutside(code, first, call),
  'no-signal': (_code, _first, call) =>
    !argumentsOf(call).some((each) => /^\{.*\bsignal\b/s.test(each.getText())),
  clock: (code, receiver) => !isDateFromText(code, receiver),
  date: (code, first) => !isDateFromText(code, first),
  lenient: (code, receiver) => !/\bfatal\s*:\s*true/.test(definitionOf(code, receiver).getText()),
  filled: (code, receiver, call) => argumentsOf(call).length > 1 || !mayBeEmpty(code, receiver, call),
  search: (code, first, call) =>
    ts.isRegularExpressionLiteral(first) ||
    !hasType(code, first, (type) => type.flags & ts.TypeFlags.String) ||
    TESTS.pattern(code, first, call),
  status: (code, first, call) => !isCodeOfCaughtError(code, first, call),
  header: (code, _first, call) =>
    argumentsOf(call)
      .flatMap((each) => (ts.isObjectLiteralExpression(each) ? propertyValues(each) : each))
      .every(
        (each) =>
          hasNothingFromOutside(code, each, call) ||
          /length$|^Buffer\.byteLength/.test(definitionOf(code, each).getText()) ||
          hasType(code, each, (type) => type.flags & ts.TypeFlags.NumberLike),
      ),
  count: (code, first, call) => {
    const node = definitionOf(code, first);
    const isDifference = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.MinusToken;
    const isParsed = isCallTo(node, /^(Number|(Number\.)?parseInt)$|\.read(Big)?Int\w+$/);
    return !(isDifference || isParsed) || isComparedBefore(call, [first, node]);
  },
  'no-bigint': (code, first, call) =>
    !mayHoldBigint(code, first) ||
    argumentsOf(call).some((replacer, position) => position === 1 && !isNullish(replacer)) ||
    code.mentions('assignments', 'toJSON').length > 0,
  json: (code, first) => {
    const read = definitionOf(code, first);
    if (isInvocation(read) && isCallTo(read, /readFileSync$/)) return cannotFail(code, read, 'own-file');
    const text = constantTextOf(code, first);
    return text === undefined
      ? assignmentsTo(code, first).every((each) => isCallTo(each, /^JSON\.stringify$/))
      : accepts(() => JSON.parse(text));
  },
  encoded: (code, first, call) =>
    isConstant(code, first, call) ||
    isCallTo(definitionOf(code, first), /^(encodeURI|encodeURIComponent|btoa|unescape|String\.fromCharCode)/),
  integer: (code, first) => {
    const node = definitionOf(code, first);
    if (/^(-?\d+|0x[\da-f]+)$/i.test(constantTextOf(code, node) ?? '') || finalName(node) === 'length')
      return true;
    return (
      isCallTo(node, /^(Date\.now|Math\.(floor|ceil|round|trunc))$/) ||
      hasType(code, node, (type) => type.flags & (ts.TypeFlags.BigIntLike | ts.TypeFlags.BooleanLike))
    );
  },
  url: (code, first, call) => {
    const base = argumentsOf(call)[1];
    if (!base) return isAbsoluteUrl(code, first);
    const [start] = partsOf(code, first);
    return isAbsoluteUrl(code, base) && (typeof start === 'string' || isAbsoluteUrl(code, first));
  },
  pattern: (code, first) => {
    const text = constantTextOf(code, first);
    if (text !== undefined) return accepts(() => new RegExp(text));
    return partsOf(code, first).every(
      (part) =>
        typeof part === 'string' ||
        /escape|quote/i.test(part.getText()) ||
        escapesPatterns(code, part) ||
        finalName(part) === 'source' ||
        isKeyOfTable(code, part) ||
        isItemOfTable(code, part) ||
        hasType(
          code,
          part,
          (type) =>
            type.isLiteral() || type.flags & ts.TypeFlags.NumberLike || type.getSymbol()?.name === 'RegExp',
        ),
    );
  },
  options: (code, _first, call) => {
    const options = argumentsOf(call)[1];
    const literal = options && definitionOf(code, options);
    if (!literal || !ts.isObjectLiteralExpression(literal)) return true;
    return literal.properties.every((property) => {
      if (!/^(timeZone|currency)$/.test(property.name?.getText() ?? '')) return true;
      return ts.isPropertyAssignment(property) && isConstant(code, property.initializer, call);
    });
  },
  'plain-data': (code, first) => {
    const type = code.checker.getTypeAtLocation(first);
    if (code.checker.isArrayLikeType(type) || !(type.flags & ts.TypeFlags.Object)) return true;
    // Methods live on the prototype, which is not cloned.
    return !type
      .getProperties()
      .some(
        (member) =>
          member.flags & ts.SymbolFlags.Property &&
          code.checker.getTypeOfSymbol(member).getCallSignatures().length > 0,
      );
  },
  'own-process': (_code, first) => dottedName(first) === 'process.pid',
  'own-file': (code, first, call) =>
    /\bthrowIfNoEntry\s*:\s*false/.test(call.getText()) ||
    assignmentsTo(code, first).every((path) => shipsWithCode(code, path)),
};

const ABOUT_THE_RECEIVER = new Set<SafeArguments>(['clock', 'lenient', 'filled']);

/** Whether a throwing API plainly cannot fail with the arguments of this call. */
export function cannotFail(code: Code, call: Invocation, kind: SafeArguments, frame?: Frame): boolean {
  const first = ABOUT_THE_RECEIVER.has(kind) ? receiverOf(call) : argumentsOf(call)[0];
  return first === undefined || TESTS[kind](code, givenText(code, first, frame) ?? first, call);
}
