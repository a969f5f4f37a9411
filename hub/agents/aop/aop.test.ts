import { expect, it } from 'vitest';
import { testHub } from '../../../sim/testing/hub.ts';
import { aopAgent } from '../../../sim/testing/services.ts';
import * as schemas from './messages.ts';

const messages = { ...schemas };

// These fields and values come from the examples in the article that describes AOP.
const INJECTION = {
  finding_id: 'f-001',
  category: 'security',
  severity: 'critical',
  title: 'SQL injection via string interpolation',
  location: { file: 'src/auth.ts', start_line: 18 },
  confidence: { score: 0.92, evidence_strength: 0.95, model_certainty: 0.9, context_completeness: 0.88 },
  evidence: [{ type: 'code_pattern', content: 'db.query(…)' }],
  suggested_actions: [{ action: 'replace', description: 'Use parameterized query', priority: 'required' }],
};
const EXAMPLES = {
  capabilityDeclaration: {
    agent_id: 'security-analyzer-v2',
    agent_version: '2.1.0',
    protocol_version: 'aop/1.0',
    display_name: 'Security Vulnerability Analyzer',
    supported_task_types: ['code_review', 'security_scan'],
    confidence_range: { min: 0, max: 1, typical: [0.6, 0.95] },
    supported_languages: ['typescript', 'python', 'go'],
    typical_latency_ms: { p50: 8000, p95: 25_000 },
  },
  taskRequest: {
    task_id: 'tr-20260402-a7f3b2c1',
    task_type: 'code_review',
    priority: 'high',
    timeout_ms: 30_000,
    context: {
      repository: 'acme/web-app',
      pull_request: { number: 142 },
      diff: '--- a/src/auth.ts\n+++ b/src/auth.ts\n...',
    },
    constraints: { max_findings: 20, min_confidence: 0.5, focus_areas: ['security', 'null_handling'] },
  },
  agentResponse: {
    task_id: 'tr-20260402-a7f3b2c1',
    agent_id: 'security-analyzer-v2',
    status: 'completed',
    findings: [INJECTION],
    metadata: { execution_time_ms: 12_400, tokens_used: { input: 15_200, output: 3100 } },
  },
  handoffContext: {
    handoff_id: 'ho-20260402-x9k2m1',
    source_agent_id: 'security-analyzer-v2',
    target_agent_id: 'logic-analyzer-v1',
    handoff_reason: 'Security findings require logic validation',
    accumulated_findings: [{ finding_id: 'f-001', confidence: { score: 0.92 } }],
    confidence_chain: [{ agent_id: 'security-analyzer-v2', aggregate_confidence: 0.88 }],
  },
  escalationRequest: {
    escalation_id: 'esc-20260402-p3q8',
    level: 'review_requested',
    reason: 'Conflicting recommendations between security and performance agents',
    suggested_options: [
      { option_id: 'a', description: 'Prioritize security', recommended: true },
      { option_id: 'b', description: 'Prioritize performance' },
    ],
    timeout_ms: 86_400_000,
    auto_resolve: { option_id: 'a', after_ms: 86_400_000 },
  },
};
const found = (title, score, more = {}) => ({ finding_id: 'f-001', title, confidence: { score }, ...more });

it.each(Object.entries(EXAMPLES))('reads a %s whole, and no other message as one', (name, example) => {
  expect(messages[name].parse(example)).toEqual(example);
  expect(Object.keys(EXAMPLES).filter((other) => messages[other].safeParse(example).success)).toEqual([name]);
});

it('merges findings, drops the speculative, and tells the gravest first', async () => {
  const findings = [
    found('Slow query', 0.71, { severity: 'low' }),
    {
      ...INJECTION,
      title: 'The same',
      location: { file: 'src/auth.ts', start_line: 15, end_line: 20 },
      confidence: { score: 0.7 },
    },
    INJECTION,
    found('Null handling', 0.45, { category: 'logic', severity: 'high', location: INJECTION.location }),
    found('A hunch', 0.29),
    found('A typo', 0.99, { severity: 'info' }),
  ];
  const reviewer = await aopAgent('a', () => ({ ...EXAMPLES.agentResponse, findings }));
  const hub = await testHub({ agents: { reviewer: reviewer.agent } });
  await hub.must('POST /blocks', { sessionId: 'default', type: 'diff', content: { path: 'a', diff: '+x' } });
  expect(
    await hub.must('POST /invoke', { agent: 'reviewer', session: 'default', prompt: 'Scan this for security' }),
  ).toMatchObject({
    output:
      '4 findings. SQL injection via string interpolation (critical, auth.ts line 18, very high confidence). ' +
      'Null handling (high, auth.ts line 18, needs checking). Slow query (low, high confidence). ' +
      'And 1 more. Left out as unsure: 1.',
    usage: { inputTokens: 15_200 },
  });
  expect(messages.taskRequest.parse(reviewer.sent('/tasks')[0])).toMatchObject({
    task_type: 'security_scan',
    context: { diff: '+x' },
  });
});

it('makes a handoff a delegation, which needs trust', async () => {
  const security = await aopAgent('security-analyzer-v2', () => [EXAMPLES.agentResponse, EXAMPLES.handoffContext]);
  const logic = await aopAgent('logic-analyzer-v1', () => ({ findings: [INJECTION, found('Null handling', 0.78)] }));
  const hub = await testHub();
  for (const [id, { agent }] of Object.entries({ security, logic })) await hub.must('POST /agents', { id, ...agent });
  const review = () => hub.api('POST /invoke', { agent: 'security', prompt: 'Review it' });
  expect((await review()).error.message).toContain('not trusted');
  await hub.must('PATCH /mesh/trust/security', { canDelegateTo: ['logic'] });
  expect((await review()).data.output).toMatch(/^2 findings. SQL injection .* Null handling/);
  expect(logic.sent('/tasks')).toMatchObject([{ context: { handoff: EXAMPLES.handoffContext } }]);
});

async function escalating(escalation) {
  const reviewer = await aopAgent('a', ({ context }) => (context.resolutions.length > 0 ? {} : escalation));
  const hub = await testHub({ agents: { reviewer: reviewer.agent } });
  const button = await (await hub.device({ agents: ['reviewer'] })).connect();
  const question = await button.send({ type: 'invoke', id: 'a', prompt: 'Review it' }).streamOf('question');
  return { hub, button, question, resolved: () => reviewer.sent('/tasks')[1]?.context.resolutions };
}

it('makes an escalation a question', async () => {
  const { button, question, resolved } = await escalating(EXAMPLES.escalationRequest);
  expect(question.end.options.map(({ label }) => label)).toEqual(['Prioritize security', 'Prioritize performance']);
  await button.answer(question.id, question.end.options[1].id);
  expect((await button.streamOf('reply')).text).toBe('No findings.');
  expect(resolved()).toEqual([{ escalation_id: 'esc-20260402-p3q8', option_id: 'b', by: 'person' }]);
});

it.each([
  [30_000, [expect.objectContaining({ option_id: 'a', by: 'auto_resolve' })]],
  [86_400_000, undefined],
])('resolves an escalation by itself only once its %i ms have passed', async (after_ms, expected) => {
  const { hub, button, resolved } = await escalating({
    ...EXAMPLES.escalationRequest,
    auto_resolve: { option_id: 'a', after_ms },
  });
  hub.clock.advance(600_000);
  expect((await button.streamOf('reply')).end).toMatchObject(expected ? { type: 'complete' } : { code: 'denied' });
  expect(resolved()).toEqual(expected);
});
