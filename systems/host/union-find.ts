/** The root of an item's tree in a forest of `parents`. It halves the path on the way. */
export function rootOf(parents: number[], item: number): number {
  while (parents[item] !== item) item = parents[item] = parents[parents[item]];
  return item;
}
