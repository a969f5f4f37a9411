import { createServer, type Server } from 'node:http';
import { json } from 'node:stream/consumers';

/**
 * A server for OpenAI's `/embeddings`, backed by `embed`. It answers 400 if `embed` throws. The caller must call
 * `listen`.
 */
export function embeddingService(
  embed: (texts: string[], model: string) => Promise<ArrayLike<number>[]> | ArrayLike<number>[],
): Server {
  return createServer(async (request, response) => {
    try {
      const { input, model } = (await json(request)) as { input: string[]; model: string };
      const data = (await embed(input, model)).map((vector, index) => ({ index, embedding: Array.from(vector) }));
      response.setHeader('content-type', 'application/json').end(JSON.stringify({ data }));
    } catch (error) {
      response.writeHead(400).end(JSON.stringify({ error: { message: String(error) } }));
    }
  });
}
