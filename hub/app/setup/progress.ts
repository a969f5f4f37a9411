const WIDTH = 24;
/** A small file is there before anyone could read its bar. */
const WORTH_SHOWING_BYTES = 5e6;

const megabytes = (bytes: number) => Math.round(bytes / 1e6);

/** Shows a download on stderr: a bar at a terminal, and otherwise a line for each quarter. */
export function progressBar(name: string): (bytes: number, total?: number) => void {
  const { isTTY } = process.stderr;
  let shown = -1;
  return (bytes, total = 0) => {
    const step = Math.floor((bytes / total) * (isTTY ? 100 : 4));
    if (total < WORTH_SHOWING_BYTES || step === shown) return;
    shown = step;
    const bar = '#'.repeat(Math.min(WIDTH, Math.floor((bytes / total) * WIDTH))).padEnd(WIDTH, '.');
    const line = `  ${name} [${bar}] ${megabytes(bytes)} of ${megabytes(total)} MB`;
    process.stderr.write(isTTY && bytes < total ? `${line}\r` : `${line}\n`);
  };
}
