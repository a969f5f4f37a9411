/** The last line that a program wrote to stderr, which is where it says what is wrong. */
export function lastWordsOf(stderr: NodeJS.ReadableStream, maxChars = 500): () => string {
  let text = '';
  stderr.on('data', (chunk) => {
    text = `${text}${chunk}`.slice(-maxChars);
  });
  return () => text.trim().split('\n').at(-1) ?? '';
}
