/** The shape of every list. */

export interface PageQuery {
  readonly cursor?: string;
  readonly limit: number;
}

export interface Page<Item> {
  readonly items: readonly Item[];
  readonly nextCursor: string | null;
}

/** `rest` starts at the page, and goes beyond `limit` if there is a next one. */
export function pageOf<Item>(
  rest: readonly Item[],
  limit: number,
  cursorOf: (item: Item) => string,
): Page<Item> {
  const last = rest.length > limit ? rest[limit - 1] : undefined;
  return { items: rest.slice(0, limit), nextCursor: last === undefined ? null : cursorOf(last) };
}
