// Mock services for the other agent protocols. No real implementation of AINP or AOP is available.
import { text } from 'node:stream/consumers';
import { exportJWK, FlattenedSign, generateKeyPair } from 'jose';
import { serveHttp } from './model.ts';

/**
 * Each route returns its JSON, or writes the response itself and returns nothing. A test may replace routes at any
 * time.
 */
export async function serveRoutes(routes) {
  const requests = [];
  const url = await serveHttp(async (request, response) => {
    const raw = await text(request).catch(() => '');
    const body = raw ? JSON.parse(raw) : undefined;
    requests.push({ path: request.url, body });
    const answer = await (routes[request.url] ?? (() => void response.writeHead(404).end()))(body, response);
    if (answer !== undefined) response.setHeader('content-type', 'application/json').end(JSON.stringify(answer));
  });
  const sent = (path) => requests.filter((each) => each.path === path).map(({ body }) => body);
  return { url, routes, sent };
}

/** Writes `piece` repeatedly until the client disconnects. */
export function writeEndlessly(response, piece) {
  const more = () => {
    while (!response.destroyed && response.write(piece.repeat(1000)));
  };
  response.on('drain', more);
  more();
}

export async function anipService(declared = {}) {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const help = { name: 'help', description: 'Helps', inputs: [], side_effect: { type: 'read' }, minimum_scope: [] };
  const manifest = JSON.stringify({ capabilities: { help: { ...help, ...declared } } });
  const jws = await new FlattenedSign(Buffer.from(manifest)).setProtectedHeader({ alg: 'ES256' }).sign(privateKey);
  const signed = (body) => (_, response) =>
    void response.setHeader('x-anip-signature', `${jws.protected}..${jws.signature}`).end(body);
  const service = await serveRoutes({
    '/.well-known/anip': () => ({ anip_discovery: { endpoints: {} } }),
    '/.well-known/jwks.json': async () => ({ keys: [await exportJWK(publicKey)] }),
    '/anip/manifest': signed(manifest),
    '/anip/tokens': () => ({ token: 'token' }),
    '/anip/permissions': () => ({}),
    '/anip/invoke/help': () => ({ success: true, result: { message: 'Glad to help.' } }),
  });
  return { ...service, manifest, signed, agent: { type: 'anip', url: service.url }, work: '/anip/invoke/help' };
}

const USERS = `
version: "1.0"
service: { name: UserService }
capabilities:
  - id: help
  - id: create_user
    description: Creates a new user account.
    parameters:
      - { name: email, type: string, required: true }
      - { name: seats, type: integer, required: true }
      - { name: plan, type: enum, values: [free, pro, enterprise], default: free }
`;

export async function ainpService() {
  const service = await serveRoutes({
    '/.ainp/manifest': (_, response) => void response.end(USERS),
    '/.ainp/query': ({ intent }) => ({
      match: {
        capability_id: intent === 'help' ? 'help' : 'create_user',
        confidence: /perhaps/.test(intent) ? 0.4 : 0.93,
      },
    }),
    '/.ainp/execute': () => ({ status: 'success', result: { user_id: 'u-1' }, explanation: 'It is done.' }),
  });
  return { ...service, agent: { type: 'ainp', url: service.url }, work: '/.ainp/execute' };
}

export async function aopAgent(agent_id = 'reviewer-v1', answer = (_task) => ({})) {
  const service = await serveRoutes({
    '/capabilities': () => ({
      agent_id,
      agent_version: '1',
      protocol_version: 'aop/1.0',
      supported_task_types: ['code_review', 'security_scan'],
    }),
    '/tasks': (task) => {
      const given = answer(task);
      const isResponse = !Array.isArray(given) && !given.handoff_id && !given.escalation_id;
      return isResponse ? { task_id: task.task_id, agent_id, status: 'completed', ...given } : given;
    },
  });
  return { ...service, agent: { type: 'aop', url: service.url }, work: '/tasks' };
}
