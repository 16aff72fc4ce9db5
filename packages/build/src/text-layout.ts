/** Text from a device or a user's file must not steer the terminal. */
export function printable(text: string): string {
  return text.replaceAll("\r\n", "\n").replace(/(?![\n\t])\p{Cc}/gu, "\ufffd");
}

/** Lines up the cells. The columns whose numbers are listed are aligned to the right. */
export function formatTable(table: readonly (readonly string[])[], numeric: readonly number[] = []): string {
  const rows = table.map((row) => row.map((cell) => printable(cell).replace(/[\n\t]/g, " ")));
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    numeric.includes(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => `${row.map(pad).join("  ").trimEnd()}\n`).join("");
}

export function indent(text: string): string {
  return `${printable(text).trimEnd().replace(/^/gm, "    ")}\n`;
}
