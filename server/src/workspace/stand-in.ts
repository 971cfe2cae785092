/**
 * An object that has only the `known` members until another is asked for. Then it takes on all of what `make` gives,
 * and `settle` is told. It keeps its identity throughout.
 */
export function standIn<Thing extends object>(
  known: Partial<Thing>,
  make: () => Thing,
  settle: (thing: Thing) => void,
): Thing {
  const become = (): Thing => {
    const real = make();
    Object.setPrototypeOf(thing, Object.getPrototypeOf(real) as object);
    settle(Object.assign(thing, real));
    return thing;
  };
  const trap = new Proxy(
    {},
    { get: (_target, key) => Reflect.get(become(), key), has: (_target, key) => key in become() },
  );
  const thing = Object.setPrototypeOf({ ...known }, trap) as Thing;
  return thing;
}
