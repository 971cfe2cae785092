import { TextDocuments, type Connection } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { isSourcePath, normalisePath } from '../workspace/paths';

const EXTENSIONS: Record<string, string> = {
  typescript: 'ts',
  typescriptreact: 'tsx',
  javascript: 'js',
  javascriptreact: 'jsx',
};
const UNTITLED_FOLDER = normalisePath('/.bugproof-untitled');

export function pathOfUri(uri: string): string | undefined {
  const parsed = URI.parse(uri);
  return parsed.scheme === 'file' ? normalisePath(parsed.fsPath) : undefined;
}

/** The open documents, each with the path under which the analysis knows it. */
export class Documents {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly paths = new Map<string, string>();
  private readonly uris = new Map<string, string>();

  listen(
    connection: Connection,
    onText: (file: string, text: string | undefined, uri: string) => void,
  ): void {
    this.documents.onDidChangeContent(({ document }) => {
      const file = this.paths.get(document.uri) ?? pathOfDocument(document);
      if (file === undefined) return;
      this.paths.set(document.uri, file);
      this.uris.set(file, document.uri);
      onText(file, document.getText().replace(/^\uFEFF/, ''), document.uri);
    });
    this.documents.onDidClose(({ document: { uri } }) => {
      const file = this.paths.get(uri);
      if (file === undefined) return;
      this.paths.delete(uri);
      this.uris.delete(file);
      onText(file, undefined, uri);
    });
    this.documents.listen(connection);
  }

  get files(): string[] {
    return [...this.uris.keys()];
  }

  pathOf(uri: string): string | undefined {
    return this.paths.get(uri) ?? pathOfUri(uri);
  }

  uriOf(file: string): string {
    return this.uris.get(file) ?? URI.file(file).toString();
  }

  startsWithMark(file: string): boolean {
    return (
      this.documents
        .get(this.uris.get(file) ?? '')
        ?.getText()
        .startsWith('\uFEFF') ?? false
    );
  }

  /** Null for a file that is not open. */
  versionOf(file: string): number | null {
    return this.documents.get(this.uris.get(file) ?? '')?.version ?? null;
  }
}

/** An untitled file, or a script with no extension, is named after its language. */
function pathOfDocument({ uri, languageId }: TextDocument): string | undefined {
  const file = pathOfUri(uri);
  if (file && isSourcePath(file)) return file;
  const extension = EXTENSIONS[languageId];
  if (!extension || (file && /\.\w+$/.test(file))) return undefined;
  if (file) return `${file}.${extension}`;
  return URI.parse(uri).scheme === 'untitled'
    ? `${UNTITLED_FOLDER}/${encodeURIComponent(uri)}.${extension}`
    : undefined;
}
