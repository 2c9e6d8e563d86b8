import { Button, Loader } from '@mantine/core';
import { csvLine } from '@sinew/core/browser';
import { ArrowDown, ArrowUp, Download } from 'lucide-react';
import { type ReactNode, use, useState } from 'react';
import type { Paging } from '../api/pages.js';
import { tellFailure } from '../api/queries.js';
import { Caution } from './caution.js';
import { NONE, whole } from './format.js';
import { Panel, type PanelProps } from './page.js';
import { fileNameOf, saveFile } from './save.js';

export interface Column<Row> {
  readonly name: string;
  /** What the CSV holds. A column without it, such as one of buttons, is left out there. */
  readonly value?: (row: Row) => string | number | undefined;
  /** By default the value. */
  readonly show?: (row: Row) => ReactNode;
  readonly numeric?: boolean;
  /** Shows its name though it has no value. */
  readonly headed?: boolean;
  readonly csvOnly?: boolean;
  /** The server's key to order by. */
  readonly orderKey?: string;
}

/** An interval is one cell on the page, and two numbers in the CSV. */
export function intervalColumns<Row>(
  boundsOf: (row: Row) => { low: number; high: number } | undefined,
  show: (row: Row) => ReactNode,
): Column<Row>[] {
  return [
    { name: '95% interval', numeric: true, headed: true, show },
    { name: '95% interval low', csvOnly: true, value: (row) => boundsOf(row)?.low },
    { name: '95% interval high', csvOnly: true, value: (row) => boundsOf(row)?.high },
  ];
}

export interface TableProps<Row> {
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  /** Reads the whole list for its CSV, where `rows` is one page. */
  readonly readAll?: () => Promise<{ rows: readonly Row[]; columns?: readonly Column<Row>[] }>;
  readonly keyOf?: (row: Row) => string;
  /** How many to draw before "Show more". */
  readonly firstRows?: number;
  readonly order?: { readonly by: string; readonly set: (orderBy: string) => void };
}

export function Table<Row>({
  columns: all,
  rows,
  keyOf,
  order,
  firstRows = 50,
  name,
}: TableProps<Row> & { name: string }): ReactNode {
  const [shown, setShown] = useState(firstRows);
  const columns = all.filter(({ csvOnly }) => !csvOnly);
  return (
    <>
      <div className="scroller" tabIndex={0} role="group" aria-label={`${name}, a table`}>
        <table className="table">
          <thead>
            <tr>
              {columns.map((column) => (
                <Heading key={column.name} column={column} order={order} />
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, shown).map((row, index) => (
              <tr key={keyOf?.(row) ?? index}>
                {columns.map(({ name, value, show, numeric }) => (
                  <td key={name} className={numeric ? 'numeric' : undefined}>
                    {show ? show(row) : plain(value?.(row))}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length > shown && (
        <div className="table-foot">
          <span className="muted">{`${whole(shown)} of ${whole(rows.length)}`}</span>
          <Button variant="default" size="xs" onClick={() => setShown(4 * shown)}>
            Show more
          </Button>
        </div>
      )}
    </>
  );
}

function plain(value: string | number | undefined): string {
  return typeof value === 'number' ? whole(value) : value || NONE;
}

function Heading<Row>({ column, order }: { column: Column<Row> } & Pick<TableProps<Row>, 'order'>): ReactNode {
  const { name, value, headed, numeric, orderKey } = column;
  const className = numeric ? 'numeric' : undefined;
  if (!order || !orderKey)
    return <th className={className}>{value || headed ? name : <span className="unseen">{name}</span>}</th>;
  const sort = order.by === orderKey ? 'ascending' : order.by === `-${orderKey}` ? 'descending' : undefined;
  return (
    <th className={className} aria-sort={sort}>
      <button type="button" onClick={() => order.set(sort === 'descending' ? orderKey : `-${orderKey}`)}>
        {name}
        {sort === 'ascending' ? <ArrowUp size={13} /> : <ArrowDown size={13} />}
      </button>
    </th>
  );
}

export function DownloadButton({
  format,
  of,
  isBusy,
  onClick,
}: {
  format: string;
  of: string;
  isBusy?: boolean;
  onClick: () => void;
}): ReactNode {
  return (
    <button
      type="button"
      className="download"
      aria-label={`Download ${of} as ${format}`}
      disabled={isBusy}
      onClick={onClick}
    >
      {isBusy ? <Loader size={13} /> : <Download size={13} />}
      {format}
    </button>
  );
}

export function CsvButton<Row>({ name, readAll, ...shown }: TableProps<Row> & { name: string }): ReactNode {
  const caution = use(Caution);
  const [isBusy, setBusy] = useState(false);
  const save = async (): Promise<void> => {
    const { rows, columns = shown.columns } = (await readAll?.()) ?? shown;
    const kept = columns.filter(({ value }) => value);
    if (caution) kept.push({ name: 'Caution', value: () => caution });
    const lines = [kept.map(({ name }) => name), ...rows.map((row) => kept.map(({ value }) => value?.(row) ?? ''))];
    // Without the byte order mark, Excel reads UTF-8 as the computer's code page.
    saveFile(fileNameOf(name, 'csv'), new Blob(['\ufeff', ...lines.map(csvLine)], { type: 'text/csv' }));
  };
  const start = (): void => {
    setBusy(true);
    void save()
      .catch(tellFailure)
      .finally(() => setBusy(false));
  };
  return <DownloadButton format="CSV" of={name} isBusy={isBusy} onClick={start} />;
}

/** A table that can be downloaded. `empty` stands in for one without rows, and `children` go under it. */
export function TablePanel<Row>(props: PanelProps & TableProps<Row> & { empty?: ReactNode }): ReactNode {
  const { title, note, actions, children, empty, ...table } = props;
  const hasRows = table.rows.length > 0;
  const buttons = (
    <>
      {actions}
      {hasRows && <CsvButton name={title} {...table} />}
    </>
  );
  return (
    <Panel title={title} note={note} actions={buttons} flush>
      {hasRows || !empty ? <Table name={title} {...table} /> : empty}
      {children}
    </Panel>
  );
}

export function Pager({ paging, nextPageToken }: { paging: Paging; nextPageToken: string }): ReactNode {
  if (!paging.toFirst && !nextPageToken) return null;
  return (
    <div className="table-foot">
      <Button variant="default" size="xs" disabled={!paging.toFirst} onClick={paging.toFirst}>
        First page
      </Button>
      <Button variant="default" size="xs" disabled={!nextPageToken} onClick={() => paging.to(nextPageToken)}>
        Next page
      </Button>
    </div>
  );
}
