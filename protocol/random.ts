const ALPHANUMERIC = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
const DIGITS = '0123456789';

// Asking the system for randomness costs more than the rest of making an id, so it is fetched in bulk.
const pool = new Uint8Array(1024);
let used = pool.length;

function randomByte(): number {
  if (used === pool.length) {
    crypto.getRandomValues(pool);
    used = 0;
  }
  return pool[used++] ?? 0;
}

function randomFrom(alphabet: string, length: number): string {
  const unbiasedBelow = 256 - (256 % alphabet.length);
  let text = '';
  while (text.length < length) {
    const byte = randomByte();
    if (byte < unbiasedBelow) text += alphabet[byte % alphabet.length];
  }
  return text;
}

/** Unguessable letters and digits, at just under six bits each. */
export const randomText = (length: number) => randomFrom(ALPHANUMERIC, length);

export const randomDigits = (length: number) => randomFrom(DIGITS, length);

/** An id such as `sess_Zk3…`, within the 24 characters that firmware sets aside for one. */
export const randomId = (prefix: string) => `${prefix}_${randomText(16)}`;

/** An id that sorts by time, for rows created at every press: an index of such ids grows only at its end. */
export const orderedId = (prefix: string, now: number) => `${prefix}_${now.toString(36)}${randomText(11)}`;
