// The MCP server inside a xiaozhi.
import { isRecord } from '../../protocol/json.ts';

const object = (properties: object) => ({ type: 'object', properties, required: Object.keys(properties) });

/** `tools/list` returns one of these tools per page. */
const LISTED = [
  { name: 'self.get_device_status', description: 'Gives the volume and the battery.', inputSchema: object({}) },
  {
    name: 'self.audio_speaker.set_volume',
    description: 'Sets the volume.',
    inputSchema: object({ volume: { type: 'integer' } }),
  },
];
/** These are for the owner and are not listed, but the firmware runs them for anyone who asks. */
const HIDDEN = ['self.reboot', 'self.upgrade_firmware'];

/** Returns the JSON-RPC response, or `undefined` if the firmware would send none. */
export function answerRpc(request: unknown, onCall: (name: string, input: unknown) => void): object | undefined {
  if (!isRecord(request) || request.jsonrpc !== '2.0' || typeof request.id !== 'number') return undefined;
  const { id, method } = request;
  const {
    cursor,
    name,
    arguments: input,
  } = isRecord(request.params) ? request.params : ({} as Record<string, unknown>);
  const result = (given: object) => ({ jsonrpc: '2.0', id, result: given });
  if (method === 'initialize') return result({ protocolVersion: '2024-11-05', capabilities: { tools: {} } });
  if (method === 'tools/list') {
    const at = Math.max(
      0,
      LISTED.findIndex((tool) => tool.name === cursor),
    );
    return result({ tools: [LISTED[at]], nextCursor: LISTED[at + 1]?.name });
  }
  if (method !== 'tools/call' || ![...LISTED.map((tool) => tool.name), ...HIDDEN].includes(String(name))) {
    return { jsonrpc: '2.0', id, error: { message: `Unknown tool: ${name}` } };
  }
  onCall(String(name), input);
  return result({ content: [{ type: 'text', text: 'true' }], isError: false });
}
