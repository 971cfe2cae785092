import { isBuiltin } from 'node:module';
import { ts } from 'ts-morph';
import type { Runtime } from '../../../hosts/model/host';
import {
  ANGULAR,
  BROWSER_PACKAGES,
  MAIN_PROCESS_IMPORT,
  NODE_CLIENTS,
  PLATFORMS,
  PORTABLE_MODULES,
  RENDERER_IMPORT,
  SERVER_FILES,
  SERVER_PACKAGES,
  SHIMMED_MODULES,
} from '../../../hosts/platforms';
import type { Packages } from '../../../workspace/packages';
import { isComponentPath } from '../../../workspace/paths';
import { hasDirective } from '../../syntax/directives';
import { textFact } from '../../syntax/file-facts';
import { indexOf } from '../../syntax/file-index';
import { findOwn, isIdentifierNamed } from '../../syntax/nodes';
import { LOADED_SPECIFIERS } from './imports';

const BROWSER_GLOBAL =
  /(^|[^.\w])(document\.(querySelector|getElement|createElement|addEventListener|body|head|title|write|location|cookie|documentElement)|(window|localStorage|customElements)\.\w)|\b(HTML\w*Element|ipcRenderer|contextBridge)\b|\$\((document|window)\)|^define\(['"[]/m;
/** A file that asks whether there is a window, or has one of its own, can run without a page. */
const DOUBTS_THE_PAGE = /\btypeof (window|document)\b|\b(const|let|var) (window|document)\b/;
const HANDLER_ATTRIBUTE = /\son[A-Z]\w+=\{/;
const WEB_WORKER =
  /\bself\.(onmessage\s*=|skipWaiting\(|clients\.|registration\.|addEventListener\(['"](fetch|install|push)\b|postMessage\()|\bimportScripts\(/;
/** Only a bundler can load one, and it does so for a page. */
const STYLESHEET = /\.(css|s[ac]ss|less|styl)$/;
const BROWSER_FOLDER = /(^|\/)([\w]+-)?(browser|frontend|renderer|public)\//;
const CLIENT_FOLDER = /(^|\/)(client|static|www|webview)\//;
const NODE_FOLDER = /(^|\/)([\w]+-)?(node|server|backend)\//;
const MAKES_A_DOCUMENT = /\bdocument\b\s*(=[^=]|[,}])/;

/** It has no window, and so cannot show anything. */
export function isWebWorker({ text }: ts.SourceFile): boolean {
  return WEB_WORKER.test(text);
}

/** A window of Electron's may load any of Node's modules, but no server has a document as its files load. */
function touchesPageAsItLoads(source: ts.SourceFile): boolean {
  const isOfDocument = ({ expression }: ts.PropertyAccessExpression): boolean =>
    isIdentifierNamed(expression, 'document');
  return (
    USES_THE_PAGE.find(source, '') &&
    !MAKES_A_DOCUMENT.test(source.text) &&
    source.statements
      .filter((each) => ts.isExpressionStatement(each) || ts.isVariableStatement(each))
      .some((each) => findOwn(each, ts.isPropertyAccessExpression).some(isOfDocument))
  );
}

/** Where a file must run, by its own code and its place. Undefined where it could run anywhere. */
export function ownRuntimeOf(source: ts.SourceFile, packages: Packages): Runtime | undefined {
  const specifiers = LOADED_SPECIFIERS.find(source, '');
  const [manifest, path] = [packages.ownerOf(source.fileName), packages.pathInPackage(source.fileName)];
  // A bundler stands in for any of Node's modules that such a file imports.
  if (isComponentPath(source.fileName) || hasDirective(source, 'use client')) return 'browser';
  const isServed = Object.entries(SERVER_FILES).some(
    ([dependency, files]) => manifest?.dependencies[dependency] && files.test(path),
  );
  if (isServed || source.text.startsWith('#!') || hasDirective(source, 'use server')) return 'node';
  const isInPagesFolder = BROWSER_FOLDER.test(path) && !MAIN_PROCESS_IMPORT.test(source.text);
  if (isInPagesFolder || isWebWorker(source) || RENDERER_IMPORT.test(source.text)) return 'browser';
  if (touchesPageAsItLoads(source)) return 'browser';
  const hasElements = indexOf(source).elements.size > 0;
  // A bundler, or Electron, gives such a file the modules of Node's that it imports.
  const isDrawn =
    manifest?.dependencies.electron ?? (HANDLER_ATTRIBUTE.test(source.text) && !specifiers.includes('ink'));
  if (hasElements && isDrawn) return 'browser';
  const { core, onServer } = ANGULAR;
  if (specifiers.includes(core) && manifest && !onServer.some((each) => each in manifest.dependencies))
    return 'browser';
  if (specifiers.some((each) => SERVER_PACKAGES.test(each))) return 'node';
  if (specifiers.some((each) => STYLESHEET.test(each))) return 'browser';
  const isOfNode = (specifier: string): boolean =>
    isBuiltin(specifier) &&
    !PORTABLE_MODULES.test(specifier) &&
    !(SHIMMED_MODULES.test(specifier) && USES_THE_PAGE.find(source, ''));
  if (specifiers.some(isOfNode)) return 'node';
  if (hasElements || specifiers.some((each) => BROWSER_PACKAGES.test(each))) return 'browser';
  const needsNode = (specifier: string): boolean =>
    NODE_CLIENTS.test(specifier) || PLATFORMS.some(({ modules }) => modules?.includes(specifier));
  return specifiers.some(needsNode) ? 'node' : undefined;
}

/** A weaker sign: a server also writes such code, for a browser that it drives. */
export const USES_THE_PAGE = textFact(
  'uses the page',
  ({ text }) => BROWSER_GLOBAL.test(text) && !DOUBTS_THE_PAGE.test(text),
);

/** For a file that neither its code nor the imports place: its folder, then its package. */
export function likelyRuntimeOf(
  source: ts.SourceFile,
  packages: Packages,
  options: ts.CompilerOptions,
): Runtime {
  const [manifest, path] = [packages.ownerOf(source.fileName), packages.pathInPackage(source.fileName)];
  if (NODE_FOLDER.test(path)) return 'node';
  if (CLIENT_FOLDER.test(path)) return 'browser';
  const dependencies = Object.keys(manifest?.dependencies ?? {});
  if (dependencies.some((each) => SERVER_PACKAGES.test(each))) return 'node';
  if (dependencies.some((each) => BROWSER_PACKAGES.test(each))) return 'browser';
  return options.lib?.some((lib) => lib.includes('dom')) && !options.types?.includes('node')
    ? 'browser'
    : 'node';
}
