import type { Point, Ref, Summary } from './summary';

/** Shows a term as the expression that makes it, with each variable replaced by what it holds. */
function printTerm(summary: Summary, ref: Ref): string {
  const term = summary.terms[ref];
  if (!term) return '';
  const { kind, text, value, keys } = term;
  const parts = term.of.map((part) => printTerm(summary, part));
  const [first = '', ...rest] = parts;
  switch (kind) {
    case 'constant':
      return value === undefined ? 'undefined' : JSON.stringify(value);
    case 'parameter':
      return `$${value}`;
    case 'member':
      return `${first}.${text}`;
    case 'item':
      return `${first}[${rest.join('')}]`;
    case 'call':
    case 'new':
      return `${kind === 'new' ? 'new ' : ''}${first}(${rest.join(', ')})`;
    case 'operator':
      return rest.length > 0
        ? `(${parts.join(` ${text} `)})`
        : `${text}${/\w/.test(text) ? ' ' : ''}${first}`;
    case 'object':
      return `{${parts.map((part, position) => `${keys?.[position]}: ${part}`).join(', ')}}`;
    case 'list':
      return `[${parts.join(', ')}]`;
    case 'either':
      return `(${parts.join(' or ')})`;
    case 'claim':
      return first;
    case 'name':
    case 'pattern':
      return text;
    default:
      return kind;
  }
}

function printTests(summary: Summary, at: Point): string {
  const tests: string[] = [];
  for (let event = summary.events[at]; event; event = summary.events[event.before])
    if (event.kind === 'test')
      tests.unshift(`, ${event.holds ? 'if' : 'unless'} ${printTerm(summary, event.term)}`);
  return tests.join('');
}

/** One line for each thing that can fail, and for each result, with the tests on its way. */
export function printSummary(summary: Summary): string[] {
  const operations = summary.operations
    .filter(({ kind, absence }) => absence ?? ['call', 'await', 'throw'].includes(kind))
    .map(({ kind, term, at, absence, within }) => {
      const notes = `${absence ? `, which may be missing (${absence})` : ''}${within === undefined ? '' : ', in a try'}`;
      return `${kind} ${printTerm(summary, term)}${notes}${printTests(summary, at)}`;
    });
  const returns = summary.returns.map(
    ({ term, at }) => `return ${printTerm(summary, term)}${printTests(summary, at)}`,
  );
  return [...operations, ...returns];
}
