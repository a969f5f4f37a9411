import { AIPHub } from '../../clients/sdk/node.ts';
import { embeddingService } from '../embeddings.ts';
import { testHub } from './hub.ts';
import { scriptedModel, serveHttp } from './model.ts';

/** A test hub with the owner's SDK client, and an agent `model` that records the context that it receives. */
export async function contextHub(settings = {}) {
  const model = await scriptedModel((call) => call.finish('Noted.'));
  const hub = await testHub({ ...settings, agents: { model: model.agent, ...settings.agents } });
  const clientOf = (apiKey) => new AIPHub({ endpoint: hub.addresses.http, apiKey, transport: 'http' });
  const owner = clientOf(hub.ownerKey);
  return {
    ...hub,
    owner,
    model,
    keyFor: async (grant) => clientOf((await owner.keys.create({ name: 'Narrow', ...grant })).key),
    session: (name) => owner.sessions.create({ id: `sess_${name}`, name }),
    note: (content, more = {}) => owner.blocks.create({ type: 'note', content, ...more }),
    snippets: async (query, more = {}, client = owner) =>
      (await client.search({ query, ...more })).map(({ snippet }) => snippet),
    /** Invokes the model, and returns all the text that it received before the prompt. */
    async shown(request, client = owner) {
      const { usage } = await client.invoke({ agent: 'model', prompt: 'Go on', saveToSession: false, ...request });
      const text = model.calls
        .at(-1)
        .body.messages.map(({ content }) => content)
        .join('\n');
      return { text: text.slice(0, text.lastIndexOf(request.prompt ?? 'Go on')), tokens: usage.contextTokens };
    },
  };
}

const THEMES = [/\bcar\b|vehicle|tyre/i, /kitten|\bpet/i, /bread|loaf|sourdough/i];

/** An embedding service with a dimension for each of three themes. A test may set `refuses` to make it reject texts. */
export async function themeEmbedder() {
  const embedder = { asked: [], refuses: (_text) => false };
  const service = embeddingService((texts, model) => {
    if (texts.some(embedder.refuses)) throw new Error('refused');
    embedder.asked.push(...texts.map((text) => ({ text, model })));
    return texts.map((text) => [
      ...THEMES.map((theme) => (theme.test(text) ? 1 : 0)),
      0.1 * (text.length % 2 ? 1 : -1) * (text.includes('?') ? 0 : 1),
      text.includes('?') ? 0.1 : 0,
    ]);
  });
  return Object.assign(embedder, { url: `${await serveHttp(service)}/v1` });
}
