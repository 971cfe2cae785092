// The part of Electron that the module uses, so that it is type-checked without that large package.
declare module 'electron' {
  export const dialog: { showErrorBox(title: string, content: string): void };
}
