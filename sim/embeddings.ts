import { createServer, type Server } from 'node:http';
import { json } from 'node:stream/consumers';

/** OpenAI's `/embeddings`, answered by a function. One that throws is a 400. The caller owes it a `listen`. */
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
