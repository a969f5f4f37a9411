import { z } from 'zod';
import { line } from '../../../protocol/fields.ts';
import { credential, serviceUrl } from '../../../protocol/records/agents.ts';
import { group } from './group.ts';

export const searchSettings = group({
  url: serviceUrl
    .optional()
    .describe('An OpenAI-compatible service for embeddings. Unset: the local model, if it is set up.'),
  model: line(256).default('text-embedding-3-small').describe('The embedding model, at that service.'),
  apiKeyEnv: credential.apiKeyEnv.describe('The variable that holds that service’s key.'),
  minSimilarity: z
    .number()
    .min(0)
    .max(0.99)
    .default(0.3)
    .describe('The cosine from which a passage matches by meaning alone.'),
});
