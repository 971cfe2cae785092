/** A small seeded generator (xorshift), so that a failing property test fails again. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 2654435761) || 1;
  const below = (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 8) % limit;
  };
  return {
    below,
    pick: (items) => items[below(items.length)],
    times: (count, make) => Array.from({ length: count }, (_, index) => make(index)),
  };
}
