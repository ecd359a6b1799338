// Pairs a window's rows as Flink's window join does: the left side is the outer loop.

function side<Row, Side>(rows: readonly Row[], pick: (row: Row) => Side | null): Side[] {
  const found: Side[] = [];
  for (const row of rows) {
    const value = pick(row);
    if (value !== null) found.push(value);
  }
  return found;
}

export function innerJoin<Row, Left, Right, Pair>(
  rows: readonly Row[],
  leftOf: (row: Row) => Left | null,
  rightOf: (row: Row) => Right | null,
  pair: (left: Left, right: Right) => Pair,
): Pair[] {
  const rights = side(rows, rightOf);
  const pairs: Pair[] = [];
  if (rights.length === 0) return pairs;
  for (const left of side(rows, leftOf)) {
    for (const right of rights) pairs.push(pair(left, right));
  }
  return pairs;
}

export function leftJoin<Row, Left, Right, Pair>(
  rows: readonly Row[],
  leftOf: (row: Row) => Left | null,
  rightOf: (row: Row) => Right | null,
  pair: (left: Left, right: Right | null) => Pair,
): Pair[] {
  const matched = innerJoin(rows, leftOf, rightOf, pair);
  return matched.length > 0 ? matched : side(rows, leftOf).map((left) => pair(left, null));
}
