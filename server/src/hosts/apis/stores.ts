import type { ApiPattern } from '../model/host';

/** The libraries through which a page's components get their actions. */
export const STORES = {
  /** These read what a provider further up was given. */
  readsContext: ['{react,preact}:useContext'],
  /** These give what some call of `provide` or `setContext` has put under the same key. */
  injects: ['{vue,global}:inject', 'svelte:getContext'],
  /** These make a hook, which gives the state that their function makes, or a part that is picked from it. */
  makesStateHook: ['zustand:{,create,createStore,createWithEqualityFn}{,()}'],
  /** These make a function, which gives the actions. */
  makesActionsHook: ['{pinia,global}:defineStore'],
  /** These give methods, each of which runs the action of its name. */
  mapsActions: ['vuex:{,*.}mapActions'],
  /** What this makes gives a component the actions of its second argument. */
  connects: ['react-redux:connect'],
  /** These hold their argument, which a component reads with a `$` before the store's name. */
  holdsValue: ['svelte:{writable,readable}'],
  /** This has each of an object's functions dispatch what it gives. */
  bindsActions: ['{redux,@reduxjs/toolkit}:bindActionCreators'],
} satisfies Record<string, ApiPattern[]>;

export const STORE_WORDS = {
  provider: 'Provider',
  value: 'value',
  provide: ['provide', 'setContext'],
  actions: 'actions',
  /** Given a function, it runs that. Given a text, it runs the action of that name. */
  dispatch: 'dispatch',
  readsState: 'getState',
  connect: 'connect',
  /** The package whose `dispatch` takes a name. */
  namedActions: 'vuex',
} as const;
