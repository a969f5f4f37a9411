const WIDTH = 24;
/** A smaller file finishes downloading before anyone could read its progress bar. */
const MIN_BYTES_FOR_BAR = 5e6;

const megabytes = (bytes: number) => Math.round(bytes / 1e6);

/** Shows a download on stderr: a bar at a terminal, and otherwise a line for each quarter. */
export function progressBar(name: string): (bytes: number, total?: number) => void {
  const { isTTY } = process.stderr;
  let lastStep = -1;
  return (bytes, total = 0) => {
    const step = Math.floor((bytes / total) * (isTTY ? 100 : 4));
    if (total < MIN_BYTES_FOR_BAR || step === lastStep) return;
    lastStep = step;
    const bar = '#'.repeat(Math.min(WIDTH, Math.floor((bytes / total) * WIDTH))).padEnd(WIDTH, '.');
    const line = `  ${name} [${bar}] ${megabytes(bytes)} of ${megabytes(total)} MB`;
    process.stderr.write(isTTY && bytes < total ? `${line}\r` : `${line}\n`);
  };
}
