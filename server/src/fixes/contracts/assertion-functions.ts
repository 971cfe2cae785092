import type { ts } from 'ts-morph';
import { freshName, nested, type Lines } from '../text/style';
import { accessOf, conditionOf, expectationOf, isSimple, throwing, type Dialect } from './conditions';
import { ANYTHING, unionOf, type ObjectShape, type Shape } from './shape';

/** Writes a function for each object in a shape. Each throws an error that names the field at fault. */
export class AssertionFunctions {
  readonly lines: string[] = [];
  private readonly names = new Map<Shape, string>();

  constructor(
    private readonly dialect: Dialect,
    private readonly source: ts.SourceFile,
    private readonly assertion: string | undefined,
  ) {}

  /** `type` is what the function tells the compiler that the value is. */
  nameFor(shape: Shape, hint: string, type?: string): string {
    const known = this.names.get(shape);
    if (known) return known;
    const title = ((shape.kind === 'object' && shape.name) || hint).replace(
      /(?:^|[^A-Za-z\d]+)(.?)/g,
      (_all, letter: string) => letter.toUpperCase(),
    );
    const wanted = ['', 2, 3, 4, 5, 6, 7, 8, 9].map((suffix) => `assert${title}${suffix}`);
    const name = freshName(
      this.source,
      [...wanted, `assert${title}_${this.names.size}`].filter(
        (each) => ![...this.names.values()].includes(each),
      ),
    );
    this.names.set(shape, name);
    const position = this.lines.length;
    const body =
      shape.kind === 'object'
        ? this.objectChecks(shape, title)
        : shape.kind === 'union' && this.hasAlternatives(shape)
          ? this.alternatives(shape.members, title)
          : this.checks(shape, 'value', '', title, 0);
    const signature = this.dialect.isTypeScript
      ? `(value: unknown, path: string): ${type ? `asserts value is ${type}` : 'void'}`
      : '(value, path)';
    this.lines.splice(position, 0, '', `function ${name}${signature} {`, ...nested(body), '}');
    return name;
  }

  private hasAlternatives(shape: Shape): boolean {
    return shape.kind === 'union' && shape.members.filter((member) => !isSimple(member)).length > 1;
  }

  private require(shape: Shape, value: string, path: string, expected: Shape = shape): Lines {
    const [holds, fails] = [true, false].map((fits) => conditionOf(this.dialect, shape, value, fits)) as [
      string,
      string,
    ];
    return throwing(
      { holds, fails, message: pathText(`${path} must be ${inTemplate(expectationOf(expected))}`) },
      this.assertion,
    );
  }

  /** `path` is the inside of a template literal that follows the `path` parameter. */
  private checks(shape: Shape, value: string, path: string, hint: string, depth: number): Lines {
    if (shape.kind === 'anything') return [];
    if (isSimple(shape)) return this.require(shape, value, path);
    if (shape.kind === 'tuple') {
      return [
        ...this.require(shape, value, path),
        ...shape.items.flatMap((item, at) =>
          this.checks(item, `${value}[${at}]`, `${path}[${at}]`, `${hint} ${at}`, depth),
        ),
      ];
    }
    if (shape.kind === 'array') {
      const [item, index] = depth === 0 ? ['item', 'index'] : [`item${depth + 1}`, `index${depth + 1}`];
      const parameters = this.dialect.isTypeScript
        ? `${item}: unknown, ${index}: number`
        : `${item}, ${index}`;
      const each = this.checks(shape.item, item, `${path}[\${${index}}]`, `${hint} item`, depth + 1);
      return [
        ...this.require({ kind: 'array', item: ANYTHING }, value, path),
        `${value}.forEach((${parameters}) => {`,
        ...nested(each),
        '});',
      ];
    }
    if (shape.kind !== 'union' || this.hasAlternatives(shape))
      return [`${this.nameFor(shape, hint)}(${value}, ${pathText(path)});`];
    const complex = shape.members.find((member) => !isSimple(member)) ?? ANYTHING;
    const isNoOther = conditionOf(this.dialect, unionOf(shape.members.filter(isSimple)), value, false);
    return [`if (${isNoOther}) {`, ...nested(this.checks(complex, value, path, hint, depth)), '}'];
  }

  private openObject(): Lines {
    const fields = this.dialect.isTypeScript ? ['const fields = value as Record<string, unknown>;'] : [];
    return [...this.require({ kind: 'object', fields: new Map() }, 'value', ''), ...fields];
  }

  private field(name: string): string {
    return accessOf(this.dialect, this.dialect.isTypeScript ? 'fields' : 'value', name);
  }

  private objectChecks({ fields, values = ANYTHING }: ObjectShape, hint: string): Lines {
    const named = [...fields].flatMap(([name, shape]) =>
      this.checks(shape, this.field(name), `.${inTemplate(name)}`, `${hint} ${name}`, 0),
    );
    const each = this.checks(values, 'member', '.${key}', `${hint} value`, 0);
    const owner = this.dialect.isTypeScript ? 'fields' : 'value';
    const rest =
      each.length > 0
        ? [`for (const [key, member] of Object.entries(${owner})) {`, ...nested(each), '}']
        : [];
    return named.length + rest.length > 0
      ? [...this.openObject(), ...named, ...rest]
      : this.require({ kind: 'object', fields }, 'value', '');
  }

  private alternatives(members: Shape[], hint: string): Lines {
    const [simple, complex] = [members.filter(isSimple), members.filter((member) => !isSimple(member))];
    const early =
      simple.length > 0 ? [`if (${conditionOf(this.dialect, unionOf(simple), 'value', true)}) return;`] : [];
    const tag = discriminantOf(complex);
    if (tag) {
      const cases = tag.cases.map(({ member, values }) => {
        const label = values.kind === 'literal' ? String(values.value) : 'case';
        return `if (${conditionOf(this.dialect, values, this.field(tag.name), true)}) ${this.nameFor(member, `${hint} ${label}`)}(value, path);`;
      });
      const known = this.require(
        unionOf(tag.cases.map(({ values }) => values)),
        this.field(tag.name),
        `.${inTemplate(tag.name)}`,
      );
      return [...early, ...this.openObject(), ...known, ...cases];
    }
    const names = complex.map((member) => this.nameFor(member, `${hint} option`));
    const parameter = this.dialect.isTypeScript ? 'check: (value: unknown, path: string) => void' : 'check';
    const attempt = ['try {', '\tcheck(value, path);', '\treturn true;', '} catch {', '\treturn false;', '}'];
    const message = pathText(
      ` must be one of the allowed kinds of ${inTemplate(expectationOf(unionOf(members)).replaceAll(/\ban? /g, ''))}`,
    );
    return [
      ...early,
      `const fits = [${names.join(', ')}].some((${parameter}) => {`,
      ...nested(attempt),
      '});',
      ...throwing({ holds: 'fits', fails: '!fits', message }, this.assertion),
    ];
  }
}

/** The field whose literal values tell the objects apart. */
function discriminantOf(
  members: Shape[],
): { name: string; cases: { member: Shape; values: Shape }[] } | undefined {
  const objects = members.filter((member) => member.kind === 'object');
  if (objects.length < members.length) return undefined;
  for (const name of objects[0]?.fields.keys() ?? []) {
    const cases = objects.map((member) => ({ member, values: member.fields.get(name) ?? ANYTHING }));
    const literals = cases.flatMap(({ values }) => (values.kind === 'union' ? values.members : [values]));
    const distinct = new Set(literals.flatMap((each) => (each.kind === 'literal' ? [each.value] : [])));
    if (distinct.size === literals.length) return { name, cases };
  }
  return undefined;
}

function pathText(rest: string): string {
  return rest ? `\`\${path}${rest}\`` : 'path';
}

/** A field's name stays text inside a template literal, in any encoding. */
function inTemplate(text: string): string {
  return text
    .replace(/[`\\$]/g, '\\$&')
    .replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
