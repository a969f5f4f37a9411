// Schemas of the five messages of the Agent Orchestration Protocol, inferred from the examples in the article that
// describes it.
import { z } from 'zod';
import { count } from '../../../protocol/fields.ts';

const id = z.string().min(1).max(256);
const score = z.number().min(0).max(1);

const confidence = z.looseObject({
  score,
  evidence_strength: score.optional(),
  model_certainty: score.optional(),
  context_completeness: score.optional(),
});

/** In a handoff, a finding may have only an id and a confidence. */
const finding = z.looseObject({
  finding_id: id,
  confidence,
  category: z.string().optional(),
  severity: z.string().optional(),
  title: z.string().optional(),
  location: z
    .looseObject({ file: z.string().optional(), start_line: count.optional(), end_line: count.optional() })
    .optional(),
  evidence: z.array(z.looseObject({ type: z.string(), content: z.string() })).optional(),
  suggested_actions: z
    .array(z.looseObject({ action: z.string(), description: z.string(), priority: z.string().optional() }))
    .optional(),
});

export const findings = z.array(finding).max(1000);

export const capabilityDeclaration = z.looseObject({
  agent_id: id,
  agent_version: z.string(),
  protocol_version: z.string().regex(/^aop\/1\./),
  display_name: z.string().optional(),
  supported_task_types: z.array(id).min(1).max(256),
  confidence_range: z.object({ min: score, max: score, typical: z.tuple([score, score]).optional() }).optional(),
  supported_languages: z.array(z.string()).optional(),
  typical_latency_ms: z.record(z.string(), z.number()).optional(),
});

export const taskRequest = z.looseObject({
  task_id: id,
  task_type: id,
  priority: z.string().optional(),
  timeout_ms: count.optional(),
  context: z.record(z.string(), z.unknown()),
  constraints: z
    .looseObject({
      max_findings: count.optional(),
      min_confidence: score.optional(),
      focus_areas: z.array(z.string()).optional(),
    })
    .optional(),
});

export const agentResponse = z.looseObject({
  task_id: id,
  agent_id: id,
  status: z.string(),
  findings: findings.default([]),
  metadata: z
    .looseObject({
      execution_time_ms: z.number().optional(),
      tokens_used: z.object({ input: count, output: count }).optional(),
    })
    .optional(),
});

export const handoffContext = z.looseObject({
  handoff_id: id,
  source_agent_id: id,
  target_agent_id: id,
  handoff_reason: z.string(),
  accumulated_findings: findings.default([]),
  confidence_chain: z.array(z.looseObject({ agent_id: id, aggregate_confidence: score })).optional(),
});

export const escalationRequest = z.looseObject({
  escalation_id: id,
  level: z.string(),
  reason: z.string(),
  suggested_options: z
    .array(z.looseObject({ option_id: id, description: z.string(), recommended: z.boolean().optional() }))
    .max(64)
    .default([]),
  timeout_ms: count.optional(),
  auto_resolve: z.object({ option_id: id, after_ms: count }).optional(),
});

export type Finding = z.infer<typeof finding>;
export type TaskRequest = z.infer<typeof taskRequest>;
export type Handoff = z.infer<typeof handoffContext>;
export type Escalation = z.infer<typeof escalationRequest>;
