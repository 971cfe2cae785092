import { isOutside } from '../analysis/solve/failure';
import { CONFIG_FILE_NAME } from '../config/configs';
import { isRuleName, RULE_NAMES } from '../config/rule-names';
import { didYouMean } from '../config/validate';
import { matters } from '../hosts/model/results';
import { RESULTS, TRIGGERS } from '../rules/explain';
import { isWarning, worstFindingFirst, type Finding, type Location } from '../rules/finding';
import type { Checker, OpenFile } from '../service/checker';
import { offsetOf } from '../service/entry-points';
import { rulePage } from '../service/rule-pages';
import { throwsOnLine, type Throws } from '../service/throws';
import { unique } from '../workspace/collections';
import { isInScript } from '../workspace/components/script-map';
import { InputError } from '../workspace/errors';
import { linesOf } from '../workspace/lines';
import { isSourcePath, joinPath, kindOfPath, relativePath } from '../workspace/paths';
import { EXIT, printable, shownPlace, type Terminal } from './output/terminal';
import { openScope } from './scope';

const MAX_FINDINGS = 3;

type Section = [heading: string, ...lines: string[]];

function isSameFinding(a: Finding, b: Finding): boolean {
  return a.rule === b.rule && a.line === b.line && a.column === b.column;
}

function reasonFor({ severity, result, causes: [cause] = [] }: Finding, isForeign: boolean): string {
  if (!cause || !result) return `The rule gives it the severity "${severity}".`;
  if (isWarning({ severity }))
    return isOutside(cause) && matters(result)
      ? 'It is a warning because it can happen in ordinary use, and its result does harm.'
      : 'It is a warning because the configuration asks for that.';
  if (!isOutside(cause))
    return 'It is no warning because nothing outside the program is known to set it off.';
  if (!matters(result)) return 'It is no warning because its result does no harm.';
  return isForeign
    ? `It is no warning because this file is an example, or code that is copied, generated or no longer used. "include" changes that.`
    : 'It is no warning because another place has the warning for its cause, or the configuration lowers the rule.';
}

function findingSection(checker: Checker, finding: Finding, terminal: Terminal): Section {
  const open = checker.open(finding.file);
  const comment = `bugproof-ignore ${finding.rule}: your reason`;
  const offset = open && offsetOf(open.source, finding);
  const isInTag = offset !== undefined && open && !isInScript(open.source, offset);
  const isRecorded = !checker.check(finding.file).findings.some((each) => isSameFinding(each, finding));
  const { severity, rule, message, result, causes: [cause] = [] } = finding;
  return [
    `${shownPlace(terminal, finding)}: ${severity}: ${message} [${rule}]`,
    ...(cause ? [`Trigger: ${cause.trigger}, which is ${TRIGGERS[cause.trigger]}.`] : []),
    ...(result ? [`Result: ${result}. It can ${RESULTS[result]}.`] : []),
    reasonFor(finding, open?.analysis.programs.isForeign(open.source) === true),
    ...(isRecorded ? ['The baseline has recorded it, so it is not shown.'] : []),
    isWarning({ severity })
      ? `To silence it, write above its line: ${isInTag ? `<!-- ${comment} -->` : `// ${comment}`}`
      : `To be warned of such findings, set "policy": "strict" in ${CONFIG_FILE_NAME}.`,
    `To change the rule's severity, set "rules": { "${rule}": … } in ${CONFIG_FILE_NAME}.`,
  ];
}

function throwsSection({ heading, causes }: Throws, at: (place: Location) => string): Section {
  return [
    heading,
    ...causes.flatMap(({ message, trigger, trace, endings }) => [
      `${message} (${trigger})  ${trace.slice(-1).map(at).join()}`,
      ...endings.map((ending) => `  → ${ending.message}  ${at(ending)}`),
    ]),
  ];
}

function programSection({ analysis: { programs }, source, config }: OpenFile, { cwd }: Terminal): Section {
  const [kind, runtime] = [programs.kindOf(source), programs.runtimeOf(source)];
  const files = JSON.stringify([relativePath(config.folder ?? cwd, source.fileName)]);
  return [
    `This file is taken for part of a program of the kind "${kind}", which runs in ${runtime === 'node' ? 'Node' : 'a browser'}.`,
    `If that is wrong, state it in ${CONFIG_FILE_NAME}: "programs": [{ "files": ${files}, "kind": …, "runtime": … }]`,
  ];
}

function sectionsFor(checker: Checker, file: string, line: number, terminal: Terminal): Section[] {
  const { failures, syntaxError, unread } = checker.check(file, { ignoresBaseline: true });
  const open = checker.open(file);
  const gap = failures[0] ?? syntaxError;
  if (!open || gap) throw new InputError(`${file}: ${gap ?? unread ?? 'it could not be read'}`);
  const lines = linesOf(checker.textOf(file));
  if (line < 1 || line > lines.length) throw new InputError(`${file} has no line ${line}`);
  const isHere = (place: Location): boolean => place.file === file && place.line === line;
  const throws = throwsOnLine(open, line);
  // A line on the way to a cause is explained by that finding, which may stand in another file.
  const homes = unique([
    file,
    ...throws.flatMap(({ causes }) => causes.flatMap(({ endings }) => endings.map((each) => each.file))),
  ]);
  const own = homes
    .flatMap((home) => checker.check(home, { ignoresBaseline: true }).findings)
    .filter((each) => isHere(each) || each.causes?.some(({ trace }) => trace.some(isHere)))
    .sort(worstFindingFirst);
  const isIgnored = lines[line - 2]?.includes('bugproof-ignore');
  const sections: Section[] = [
    ...own.slice(0, MAX_FINDINGS).map((each) => findingSection(checker, each, terminal)),
    ...(isIgnored
      ? [['The comment above this line silences the rules that it names.'] satisfies Section]
      : []),
    ...checker
      .entryPoints(file)
      .filter(isHere)
      .map(({ name, status, host, reason, onFailure }): Section => [
        `${name} is an entry point of ${host}, and is ${status}.`,
        ...(own.some(isHere) ? [] : [reason]),
        onFailure,
      ]),
    ...throws.map((each) => throwsSection(each, (place) => shownPlace(terminal, place))),
  ];
  const nothing: Section = ['Nothing on this line is known to fail, and no entry point starts here.'];
  const leftOut: Section[] = checker.workspace.leavesOut(file)
    ? [['A check of its folder leaves this file out. "include" and "exclude" decide that.']]
    : [];
  return [...(sections.length > 0 ? sections : [nothing]), ...leftOut, programSection(open, terminal)];
}

export function explain(subject: string, terminal: Terminal): number {
  if (isRuleName(subject)) {
    terminal.print(rulePage(subject));
    return EXIT.clean;
  }
  const [, path, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(subject) ?? [];
  if (path === undefined)
    throw new InputError(
      `"${subject}" is no rule, and no place such as src/app.ts:12.${didYouMean(subject, RULE_NAMES)}`,
    );
  const file = joinPath(terminal.cwd, path);
  const { checker } = openScope([path], terminal);
  if (kindOfPath(file) !== 'file' || !isSourcePath(file))
    throw new InputError(`${file}: not a file that Bugproof reads`);
  const blocks = sectionsFor(checker, file, Number(line), terminal).map(([heading, ...lines]) =>
    [terminal.colors.bold(printable(heading)), ...lines.map((each) => `  ${printable(each)}`), ''].join('\n'),
  );
  terminal.print(blocks.join('\n'));
  return EXIT.clean;
}
