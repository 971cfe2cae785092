import { ts } from 'ts-morph';
import type { SafeArguments } from '../../hosts/apis/behaviour';
import type { Code } from '../code';
import { chainStart, dottedName, finalName } from '../syntax/names';
import {
  argumentsOf,
  branchesOf,
  isInvocation,
  isNullish,
  literalText,
  receiverOf,
  type Invocation,
} from '../syntax/nodes';
import type { Frame } from '../values/value';
import {
  assignmentsTo,
  constantTextOf,
  definitionOf,
  givenText,
  hasType,
  isCallTo,
  partsOf,
} from './argument-parts';
import { mayHoldBigint } from './bigints';
import { isComparedBefore } from './earlier-checks';

const OWN_LOCATION =
  /^(import\.meta\.url|((window|self|document|globalThis)\.)?(location(\.href|\.origin)?|baseURI|URL))$/;
/** Words that show a value to be typed in or sent by somebody. */
const FROM_OUTSIDE = /\b(value|hash|search\w*|query|params|body|data|input|argv|message|payload)\b/i;

function accepts(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    // Refusal is the answer that was asked for.
    return false;
  }
}

function isAbsoluteUrl(code: Code, expression: ts.Expression): boolean {
  const [first, second] = partsOf(code, expression);
  if (typeof first === 'string')
    return URL.canParse(first) && (second === undefined || /\/\/[^/]+[/?#]/.test(first));
  if (!first) return false;
  const whole = isCallTo(first, /\.toString$/) && isInvocation(first) ? (receiverOf(first) ?? first) : first;
  const owner =
    ts.isPropertyAccessExpression(whole) && /^(href|origin|url)$/.test(whole.name.text)
      ? whole.expression
      : whole;
  if (OWN_LOCATION.test(whole.getText())) return true;
  // A web `Request` holds an absolute URL; Node's `req.url` does not.
  return hasType(
    code,
    owner,
    (type) =>
      /^(URL|Location|NextRequest|HonoRequest)$/.test(type.getSymbol()?.name ?? '') ||
      type.getProperty('integrity'),
  );
}

/** `for (const key in table)`, where the table is not handed in: its keys are the programmer's own. */
function isKeyOfTable(code: Code, name: ts.Expression): boolean {
  const loop = ts.findAncestor(
    name,
    (node): node is ts.ForInStatement =>
      ts.isForInStatement(node) && node.initializer.getText().split(' ').at(-1) === name.getText(),
  );
  if (!loop || !ts.isIdentifier(loop.expression)) return false;
  return code
    .declarationsOf(loop.expression)
    .some(
      (table) =>
        ts.isVariableDeclaration(table) &&
        table.initializer &&
        ts.isObjectLiteralExpression(table.initializer),
    );
}

function propertyValues({ properties }: ts.ObjectLiteralExpression): ts.Expression[] {
  return properties.flatMap((each) => (ts.isPropertyAssignment(each) ? each.initializer : []));
}

/** A fixed path that starts beside the code, or in a folder of templates or assets. */
function shipsWithCode(code: Code, path: ts.Expression): boolean {
  const parts = isInvocation(path)
    ? argumentsOf(path).flatMap((each) => partsOf(code, each))
    : partsOf(code, path);
  const names = parts.filter((part) => typeof part !== 'string');
  const isConstantName = (name: ts.Expression): boolean => /^[A-Z][A-Z\d_]+$/.test(finalName(name) ?? '');
  const isHome = (name: ts.Expression): boolean =>
    /^(__dirname|import\.meta\.(url|dirname))$|\b(TEMPLATE|ASSET)S?_(DIR|FOLDER|PATH)$/.test(name.getText());
  return names.some(isHome) && names.every((name) => isHome(name) || isConstantName(name));
}

type Test = (code: Code, first: ts.Expression, call: Invocation) => boolean;

const isConstant: Test = (code, first) =>
  constantTextOf(code, first) !== undefined || hasType(code, first, (type) => type.isLiteral());

const hasNothingFromOutside: Test = (code, first) =>
  partsOf(code, first).every(
    (part) => typeof part === 'string' || isCallTo(part, /escape|encode/i) || !isFromOutside(code, part),
  );

function isFromOutside(code: Code, part: ts.Expression): boolean {
  const owner = definitionOf(code, chainStart(branchesOf(part)?.[0] ?? part));
  return (
    FROM_OUTSIDE.test(part.getText()) ||
    isCallTo(owner, /^URLSearchParams$/) ||
    finalName(owner) === 'searchParams'
  );
}

const TESTS: Record<Exclude<SafeArguments, 'clock'>, Test> = {
  constant: isConstant,
  address: hasNothingFromOutside,
  selector: hasNothingFromOutside,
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
      ? isCallTo(definitionOf(code, first), /^JSON\.stringify$/)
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
        part.getText().includes('\\\\$&') ||
        finalName(part) === 'source' ||
        isKeyOfTable(code, part) ||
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
  'own-file': (code, first) => assignmentsTo(code, first).every((path) => shipsWithCode(code, path)),
};

/** Whether a throwing API plainly cannot fail with the arguments of this call. */
export function cannotFail(code: Code, call: Invocation, kind: SafeArguments, frame?: Frame): boolean {
  if (kind === 'clock') return !isDateFromText(code, receiverOf(call));
  const [first] = argumentsOf(call);
  return first === undefined || TESTS[kind](code, givenText(code, first, frame) ?? first, call);
}

function isDateFromText(code: Code, receiver: ts.Expression | undefined): boolean {
  const date = receiver && definitionOf(code, receiver);
  const [source, more] = date && ts.isNewExpression(date) ? argumentsOf(date) : [];
  if (!source || more || literalText(source) !== undefined) return false;
  return !hasType(
    code,
    source,
    (type) => type.flags & ts.TypeFlags.NumberLike || type.getSymbol()?.name === 'Date',
  );
}
