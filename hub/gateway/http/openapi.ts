// The HTTP API as an OpenAPI document, made from the table of operations.

import { z } from 'zod';
import { API_PATH } from '../../../protocol/constants.ts';
import { ERRORS } from '../../../protocol/errors.ts';
import { invokeResult } from '../../../protocol/invoke.ts';
import { isRecord } from '../../../protocol/json.ts';
import { PRODUCT } from '../../../protocol/product.ts';
import { isInvoking, type Operation } from '../operations/operation.ts';

type Schema = z.core.JSONSchema.BaseSchema;

const meta = z.object({ requestId: z.string(), hasMore: z.boolean().optional(), nextCursor: z.string().optional() });
const failure = z.object({
  error: z.object({
    code: z.enum(Object.keys(ERRORS)),
    message: z.string(),
    hint: z.string().optional(),
    retry: z.boolean(),
    retryAfterMs: z.number().optional(),
    refused: z.boolean(),
    requestId: z.string(),
  }),
});

/**
 * Converts a Zod type to JSON Schema without `$ref`s. The only recursive definition is "any JSON value", so each
 * reference is replaced by the equivalent empty schema.
 */
export function schemaOf(type: z.ZodType): Schema {
  const { $schema, $defs, ...schema } = z.toJSONSchema(type, { io: 'input', unrepresentable: 'any' });
  return JSON.parse(JSON.stringify(schema), (_, value) => (isRecord(value) && '$ref' in value ? {} : value));
}

const asJson = (schema: object) => ({ 'application/json': { schema } });

function inputsOf({ name, method, path, input, uploadBytes }: Operation) {
  const { properties = {}, required = [], ...rest } = schemaOf(input);
  const isInPath = (field: string) => path.split('/').includes(`:${field}`);
  const isFile = uploadBytes !== undefined;
  const isInUrl = (field: string) =>
    isInPath(field) || method === 'GET' || method === 'DELETE' || (isFile && field === 'name');
  const fields = Object.entries(properties);
  const parameters = fields
    .filter(([field]) => isInUrl(field))
    .map(([field, schema]) => ({
      name: field,
      in: isInPath(field) ? 'path' : 'query',
      required: required.includes(field),
      schema,
    }));
  if (isFile) return { parameters, requestBody: { required: true, content: { '*/*': {} } } };

  const inBody = fields.filter(([field]) => !isInUrl(field));
  if (inBody.length === 0 && rest.type === 'object') return { parameters };
  const body = {
    ...rest,
    properties: Object.fromEntries(inBody),
    required: required.filter((field) => !isInUrl(field)),
  };
  const headers = isInvoking(name) ? ['Idempotency-Key', 'traceparent'] : [];
  return {
    parameters: [
      ...parameters,
      ...headers.map((header) => ({ name: header, in: 'header', schema: { type: 'string' } })),
    ],
    requestBody: { content: asJson(body) },
  };
}

function describe(operation: Operation) {
  const { name, path, needs, creates } = operation;
  const envelope = schemaOf(z.object({ data: isInvoking(name) ? invokeResult : z.unknown(), meta }));
  const content = { ...asJson(envelope), ...(isInvoking(name) && { 'text/event-stream': {} }) };
  return {
    operationId: name,
    tags: [path.split('/')[1]],
    description: needs === 'nothing' ? 'For any caller.' : `It needs the "${needs}" scope.`,
    ...inputsOf(operation),
    responses: {
      [creates ? 201 : 200]: { description: 'Done.', content },
      default: { $ref: '#/components/responses/failure' },
    },
  };
}

export function openApiDocument(operations: Operation[], origin: string): object {
  const paths: Record<string, object> = {};
  for (const operation of operations) {
    const path = operation.path.replace(/:(\w+)/g, '{$1}');
    paths[path] = { ...paths[path], [operation.method.toLowerCase()]: describe(operation) };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'AIP Device Hub', version: PRODUCT.version },
    servers: [{ url: origin + API_PATH }],
    security: [{ bearer: [] }, { apiKey: [] }, { dpop: [] }],
    paths,
    components: {
      responses: {
        failure: {
          description: 'A refusal, or an invocation that ended in an error.',
          content: asJson(schemaOf(failure)),
        },
      },
      securitySchemes: {
        bearer: { type: 'http', scheme: 'bearer', description: 'An API key, or a token of the OpenID provider.' },
        apiKey: { type: 'apiKey', in: 'header', name: 'X-API-Key' },
        dpop: { type: 'http', scheme: 'DPoP', description: "A device's token, with a proof in the DPoP header." },
      },
    },
  };
}
