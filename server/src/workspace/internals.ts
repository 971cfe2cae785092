// What Bugproof uses of the compiler beyond its published API. The compiler ships with Bugproof, so these cannot drift.
import { ts } from 'ts-morph';

export type Resolution = ts.ResolvedModuleWithFailedLookupLocations;

export interface InnerSource extends ts.SourceFile {
  imports: readonly ts.StringLiteralLike[];
  moduleAugmentations: readonly (ts.StringLiteral | ts.Identifier)[];
  /** It is a second copy of a package's file, and stands for the first. */
  redirectInfo?: { redirectTarget: ts.SourceFile };
  /** The binder sets the rest. */
  commonJsModuleIndicator?: ts.Node;
  jsGlobalAugmentations?: ts.SymbolTable;
  symbol?: ts.Symbol;
}

export interface InnerSignature extends ts.Signature {
  resolvedReturnType?: ts.Type;
}

export interface InnerProgram extends ts.Program {
  getResolvedModule(source: ts.SourceFile, name: string, mode: ts.ResolutionMode): Resolution | undefined;
  getResolvedModuleFromModuleSpecifier(specifier: ts.StringLiteralLike): Resolution | undefined;
  forEachResolvedModule(
    visit: (resolution: Resolution, name: string, mode: ts.ResolutionMode) => void,
    source: ts.SourceFile,
  ): void;
}

/** Gives a file's declarations their symbols, and each node its parent. */
export function bind(source: ts.SourceFile, options: ts.CompilerOptions): void {
  const compiler = ts as unknown as { bindSourceFile: typeof bind };
  compiler.bindSourceFile(source, options);
}
