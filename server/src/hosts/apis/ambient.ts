/** The ways in which code hands a value to other files with no import. */
export const AMBIENT = {
  /** `self` is as often a copy of `this`. */
  globalObject: /^(window|global|globalThis)$/,
  /** Electron's preload script makes its second argument a global of the page, under the name in its first. */
  exposes: 'exposeInMainWorld',
  /** A member of one of these is one of each Vue component's, by custom under a name that begins with `$`. */
  ofAllComponents: /(^|\.)(prototype|globalProperties)$/,
  /** Nuxt imports what these folders export, wherever it is used. */
  autoImports: { config: /\/nuxt\.config\.\w+$/, folders: /\/(composables|utils|stores)\/[^/]+$/ },
  /** How an Express application keeps a value under a name, and gives it back. */
  settings: { writer: 'set', reader: /(^|\.)app\.get$/ },
  /** The methods by which a package is told to hang a value on its objects. */
  decorators: new Map([
    ['fastify', ['decorate', 'decorateRequest', 'decorateReply']],
    ['fastify-plugin', ['decorate']],
  ]),
};
