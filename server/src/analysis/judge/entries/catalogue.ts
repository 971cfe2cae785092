import { isBuiltin } from 'node:module';
import semver from 'semver';
import type { CallRegistration, Host, Registration } from '../../../hosts/model/host';
import { finalNamesOf } from '../../../hosts/model/patterns';
import { cached, unique } from '../../../workspace/collections';
import type { Packages } from '../../../workspace/packages';
import type { Code } from '../../resolve/code';
import { packageOfSpecifier } from '../../resolve/api-names';

export interface Candidate<Kind = Registration> {
  host: Host;
  registration: Registration & Kind;
}

/** The host records that can apply to a project, sorted by how their handlers are registered. */
export class Catalogue {
  readonly calls: Candidate<CallRegistration>[];
  readonly properties: Candidate<{ property: string[] }>[];
  readonly attributes: Candidate<{ attribute: string[] }>[];
  readonly methods: Candidate<{ method: string[]; extends: string[] }>[];
  readonly decorators: Candidate<{ decorator: string[] }>[];
  readonly exports: Candidate<{ export: string[]; files?: string[]; isTable?: boolean }>[];
  /** The last names of the registering calls. Any other method needs a stronger sign to be looked up. */
  readonly callNames: ReadonlySet<string>;
  private readonly used: Set<string>;
  private readonly versionChecks = new Map<string, boolean>();

  constructor(
    hosts: readonly Host[],
    code: Code,
    private readonly packages: Packages,
  ) {
    const specifiers = unique(code.files.flatMap((file) => code.specifiersIn(file)));
    const manifests = unique(code.files.map((file) => packages.ownerOf(file.fileName)));
    this.used = new Set([
      ...specifiers.map(packageOfSpecifier),
      ...manifests.flatMap((each) => Object.keys(each?.dependencies ?? {})),
    ]);
    const all = hosts
      .filter((host) => !host.package || this.used.has(host.package))
      .flatMap((host) => host.entries.map((registration) => ({ host, registration })));
    const having = <Kind>(key: string): Candidate<Kind>[] =>
      all.filter((each): each is Candidate<Kind> => key in each.registration);
    this.calls = having('call');
    this.properties = having('property');
    this.attributes = having('attribute');
    this.methods = having('method');
    this.decorators = having('decorator');
    this.exports = having('export');
    const patterns = this.calls.flatMap(({ registration }) => registration.call);
    this.callNames = new Set(finalNamesOf(patterns.filter((pattern) => this.mayMatch(pattern))));
  }

  /** With no version to go by, the first record for the package is taken. */
  appliesTo({ package: name, versions }: Host, file: string): boolean {
    const version = name && versions && this.packages.versionSeenFrom(file, name);
    if (!version) return true;
    return cached(this.versionChecks, `${version} ${versions}`, () =>
      semver.satisfies(semver.coerce(version) ?? version, versions),
    );
  }

  private mayMatch(pattern: string): boolean {
    const name = pattern.slice(0, pattern.indexOf(':'));
    return /[*?{]|^(global|project)$/.test(name) || isBuiltin(name) || this.used.has(name);
  }
}
