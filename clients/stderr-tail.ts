/** Returns a getter for the last line that a program has written to stderr, which usually says what went wrong. */
export function trackLastLine(stderr: NodeJS.ReadableStream, maxChars = 500): () => string {
  let text = '';
  stderr.on('data', (chunk) => {
    text = `${text}${chunk}`.slice(-maxChars);
  });
  return () => text.trim().split('\n').at(-1) ?? '';
}
