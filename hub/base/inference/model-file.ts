import { readFileSync } from 'node:fs';
import type { z } from 'zod';
import { AIPError, systemCodeOf } from '../../../protocol/errors.ts';
import { describeIssue } from '../../../protocol/parse.ts';
import { decodeText } from '../../../protocol/text.ts';

/** Reads a JSON file that describes a model. An error names the file. */
export function readModelFile<Schema extends z.ZodType>(path: string, schema: Schema): z.output<Schema> {
  let data: unknown;
  try {
    data = JSON.parse(decodeText(readFileSync(path), path));
  } catch (error) {
    if (error instanceof AIPError) throw error;
    throw new AIPError(
      'bad_request',
      `${path} ${systemCodeOf(error) ? 'is missing or cannot be read' : 'is not JSON'}.`,
    );
  }
  const result = schema.safeParse(data, { reportInput: true });
  if (result.success) return result.data;
  throw new AIPError('bad_request', `${path}: ${result.error.issues.map(describeIssue)[0]}.`);
}
