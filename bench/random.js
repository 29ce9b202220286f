/** A seeded generator (Park-Miller), so that every run builds the same data. */
export function randomBelow(seed) {
  let state = seed;
  return (limit) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % limit;
  };
}
