/** How a component keeps its state, and which controls write a user's text into it. */
export const PAGE_STATE = {
  hook: 'useState',
  ofClass: 'this.state',
  classSetter: 'setState',
  /** The member of a ref that holds its element. */
  ofRef: 'current',
  /** By the end of its tag, as in `textarea`, `el-input` and `TextField`. */
  takesText:
    /(?<!number-?|file-?|select-?|color-?)(input|text-?(area|field|box)|editor|code-?mirror|search-?(bar|box))$/i,
  changes: /^on(Change(Text)?|ValueChange|Input|Search)$/,
  /** The calls that give what a control holds. */
  readers: [
    'global:{prompt,FormData.get,FormData().get}',
    '{jquery:,global:$,global:jQuery,global:JQuery}*.val',
    'react-hook-form:{useWatch,*.watch}',
    '{monaco-editor:,ace-builds:,codemirror:,global:monaco,global:ace,global:CodeMirror}*.getValue',
  ],
};
