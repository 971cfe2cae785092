import assert from 'node:assert/strict';
import { isAtLeast } from '../../src/config/rule-names';
import { applyEdits } from '../../src/fixes/text/fix';
import { Checker } from '../../src/service/checker';
import { isSourcePath } from '../../src/workspace/paths';
import { dedent, layOut, read, writeFiles } from './scratch';

// One checker for all tests, so that the standard library is parsed once.
export const checker = new Checker([]);

export const COMPILER_OPTIONS = {
  strict: true,
  noImplicitReturns: true,
  jsx: 'react-jsx',
  types: ['node'],
  experimentalDecorators: true,
};
export const ESCAPE_RULES = ['unguarded-entry-point', 'floating-rejection'];

/** Marks where a finding starts. */
const MARK = '»';

export class TestProject {
  folder;
  sources;
  marks = [];

  constructor(input, options = {}) {
    const files = typeof input === 'string' ? { [options.name ?? 'app.ts']: input } : { ...input };
    for (const [name, content] of Object.entries(files)) {
      if (typeof content !== 'string') continue;
      const lines = dedent(content).split('\n');
      lines.forEach((line, index) => {
        const parts = line.split(MARK);
        for (let count = 1; count < parts.length; count++)
          this.marks.push(`${name}:${index + 1}:${parts.slice(0, count).join('').length + 1}`);
      });
      files[name] = lines.join('\n').replaceAll(MARK, '');
    }
    this.folder = layOut(
      {
        'package.json': { type: 'module' },
        'tsconfig.json': { compilerOptions: COMPILER_OPTIONS },
        ...files,
      },
      options,
    );
    this.sources = Object.keys(files).filter(isSourcePath);
    checker.workspace.keepOnlyProjectsOf([]);
  }

  path = (name) => `${this.folder}/${name}`;
  text = (name = this.sources[0]) => read(this.folder, name);

  findings(rules = ESCAPE_RULES, preferences = {}) {
    return this.sources.flatMap((name) => {
      const { findings, failures, syntaxError } = checker.check(this.path(name), preferences);
      assert.deepEqual([...failures, ...(syntaxError ? [syntaxError] : [])], []);
      return findings
        .filter(({ rule }) => rules.includes(rule))
        .map((finding) => ({ ...finding, at: `${name}:${finding.line}:${finding.column}` }));
    });
  }

  warnings = (rules = ESCAPE_RULES) =>
    this.findings(rules).filter(({ severity }) => isAtLeast(severity, 'warning'));

  /** The escapes that have a known cause, whether or not they are worth a warning. */
  escapes = () => this.findings().filter(({ causes }) => causes[0].trigger !== 'unknown');

  entryPoints = () => this.sources.flatMap((name) => checker.entryPoints(this.path(name)));

  fixesOf({ file, line, column, rule }) {
    return checker.fixes(
      file,
      (each) => each.line === line && each.column === column && each.rule === rule,
    )[0].fixes;
  }

  apply({ edits, creates = [] }) {
    for (const file of new Set(edits.map((edit) => edit.file))) {
      const name = file.slice(this.folder.length + 1);
      this.write(
        name,
        applyEdits(
          this.text(name),
          edits.filter((edit) => edit.file === file),
        ),
      );
    }
    for (const { file, text } of creates) this.write(file.slice(this.folder.length + 1), text);
  }

  write(name, text) {
    writeFiles(this.folder, { [name]: text });
    const isNew = !this.sources.includes(name);
    if (isNew && isSourcePath(name)) this.sources.push(name);
    checker.changedOnDisk(this.path(name), isNew ? 'added-or-removed' : 'edited');
  }

  compilerErrors() {
    return this.sources.flatMap((name) => {
      const { analysis, source } = checker.open(this.path(name));
      const { program } = analysis.code;
      return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map(
        ({ messageText }) => messageText.messageText ?? messageText,
      );
    });
  }
}

/** Asserts that the known escapes are exactly at the marks: with `warns`, the warnings; with `rule`, its findings. */
export function checkMarks(input, options = {}) {
  const project = new TestProject(input, options);
  const found = options.warns
    ? project.warnings(options.rule && [options.rule])
    : options.rule
      ? project.findings([options.rule])
      : project.escapes();
  assert.deepEqual(
    found.map(({ at }) => at).sort(),
    project.marks.sort(),
    found.map(({ at, message }) => `${at} ${message}`).join('\n') || 'no findings',
  );
  return project;
}

/** One test for each sample. */
export function samples(table, options = {}) {
  for (const [title, input] of Object.entries(table)) {
    it(
      title,
      () =>
        void checkMarks(
          typeof input === 'string' && options.prelude ? `${options.prelude}\n${dedent(input)}` : input,
          options,
        ),
    );
  }
}

/** Applies a fix of the first finding. Asserts the text, no new compiler error, and that the finding is gone. */
export function checkFix(title, before, after, options = {}) {
  const project = new TestProject(before, options);
  const rules = options.rule ? [options.rule] : ESCAPE_RULES;
  const found = options.rule ? project.findings(rules) : project.escapes();
  const errors = project.compilerErrors();
  assert.ok(found[0], 'there is a finding to fix');
  const fixes = project.fixesOf(found[0]);
  const fix = fixes.find((each) => each.title === title);
  assert.ok(fix, `"${title}" is among: ${fixes.map((each) => each.title).join(', ')}`);
  project.apply(fix);
  if (after instanceof RegExp) assert.match(project.text(), after);
  else assert.equal(project.text(), dedent(after));
  assert.deepEqual(project.compilerErrors(), errors);
  assert.deepEqual(
    project.findings(rules).map(({ message }) => message),
    [],
  );
  return project;
}

export function checkNoFix(input, options = {}) {
  const project = new TestProject(input, options);
  const [finding] = options.rule ? project.findings([options.rule]) : project.escapes();
  assert.ok(finding, 'there is a finding');
  assert.deepEqual(
    project
      .fixesOf(finding)
      .filter(({ silences, title }) => !silences && title !== options.except)
      .map(({ title }) => title),
    [],
  );
}
