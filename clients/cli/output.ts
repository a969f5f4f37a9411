/**
 * Removes the control and bidirectional characters with which text from an agent or a device could manipulate a
 * terminal.
 */
export const stripControls = (text: string) => text.replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, '');

/** Prints data as JSON with `--json`, and otherwise as the text that `format` returns. */
export function show<Data>({ json }: { json?: boolean }, data: Data, format: (data: Data) => string): void {
  console.log(json ? JSON.stringify(data) : stripControls(format(data)));
}

/** Formats rows as aligned columns. Each key of `columns` is a heading. */
export function table<Row>(rows: Row[], columns: Record<string, (row: Row) => string | number>): string {
  const cells = Object.entries(columns).map(([heading, cell]) => [heading, ...rows.map((row) => String(cell(row)))]);
  const padded = cells.map((column) => {
    const width = column.reduce((widest, { length }) => Math.max(widest, length), 0);
    return column.map((cell) => cell.padEnd(width));
  });
  const lineAt = (index: number) =>
    padded
      .map((column) => column[index])
      .join('  ')
      .trimEnd();
  return Array.from({ length: rows.length + 1 }, (_, index) => lineAt(index)).join('\n');
}

/** Formats a timestamp in local time, to the minute. */
export const formatTime = (timestamp: string) =>
  new Date(timestamp).toLocaleString('sv-SE', { dateStyle: 'short', timeStyle: 'short' });
