import { InputError, suggest } from '@sinew/core';
import { z } from 'zod';

const [DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE] = [100, 1000];

export interface PageRequest {
  readonly orderBy?: string;
  readonly pageSize: number;
  readonly pageToken: string;
}

/** The type of each column that a list can be ordered by. A `score` may be null, and such rows are left out. */
export type Sortable = Readonly<Record<string, 'text' | 'whole' | 'number' | 'score' | 'time'>>;

/** Spread `where` into a Prisma query's own, and pass the rest as they are. */
export interface PageQuery {
  readonly where: { AND: object[] };
  readonly orderBy: Record<string, 'asc' | 'desc'>[];
  readonly take: number;
}

const text = z.string().regex(/^[^\0]*$/);
const VALUES = { text, whole: z.int32(), number: z.number(), score: z.number(), time: z.iso.datetime() };

/** One page by keyset, so that it costs the same at any depth and rows that come or go do not shift it. */
export async function readPage<Row extends { id: string }>(
  request: PageRequest,
  /** `columns` names the column of each key that is not its own name. */
  order: {
    readonly sortable: Sortable;
    readonly columns?: Readonly<Record<string, string>>;
    readonly byDefault: string;
  },
  find: (query: PageQuery) => Promise<Row[]>,
): Promise<{ rows: Row[]; nextPageToken: string }> {
  const orderBy = request.orderBy || order.byDefault;
  const key = orderBy.replace(/^-/, '');
  const isDescending = orderBy.startsWith('-');
  const keys = Object.keys(order.sortable);
  if (!keys.includes(key)) throw new InputError('orderBy', `"${key}" is not known. ${suggest(key, keys)}`);
  const column = order.columns?.[key] ?? key;

  const conditions: object[] = order.sortable[key] === 'score' ? [{ [column]: { not: null } }] : [];
  if (request.pageToken) {
    const [, value, id] = readToken(
      request.pageToken,
      z.tuple([z.literal(orderBy), VALUES[order.sortable[key]], text]),
    );
    const [beyond, orEqual] = isDescending ? ['lt', 'lte'] : ['gt', 'gte'];
    // The first condition alone lets Postgres seek in the index.
    conditions.push(
      { [column]: { [orEqual]: value } },
      { OR: [{ [column]: { [beyond]: value } }, { id: { [beyond]: id } }] },
    );
  }

  const size = Math.min(request.pageSize || DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE);
  const direction = isDescending ? 'desc' : 'asc';
  const rows = await find({
    where: { AND: conditions },
    orderBy: [{ [column]: direction }, { id: direction }],
    take: size + 1,
  });
  if (rows.length <= size) return { rows, nextPageToken: '' };
  const last: Record<string, unknown> = rows[size - 1];
  const nextPageToken = Buffer.from(JSON.stringify([orderBy, last[column], last.id])).toString('base64url');
  return { rows: rows.slice(0, size), nextPageToken };
}

function readToken<T>(token: string, schema: z.ZodType<T>): T {
  try {
    return schema.parse(JSON.parse(Buffer.from(token, 'base64url').toString()));
  } catch {
    throw new InputError('pageToken', 'is not the nextPageToken of this list in this order.');
  }
}

/** A filter that a request left empty matches everything. */
export function unlessEmpty(value: string): string | undefined {
  return value === '' ? undefined : value;
}
