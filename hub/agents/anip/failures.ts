// Turns ANIP's structured failures into error messages. The advice comes first, because a small frame truncates the
// end.
import { z } from 'zod';
import { AIPError, type ErrorCode } from '../../../protocol/errors.ts';

const failureBody = z.object({
  failure: z.object({
    type: z.string(),
    detail: z.string().nullish(),
    resolution: z
      .object({
        action: z.string().nullish(),
        recovery_class: z.string().nullish(),
        grantable_by: z.string().nullish(),
      })
      .nullish(),
    approval_required: z.object({ approval_request_id: z.string() }).nullish(),
  }),
});

type Advice = [code: ErrorCode, sentence: string];

/**
 * Looked up by `resolution.action`, then `resolution.recovery_class`, then `type`. "WHO" is replaced by the party that
 * can grant the request.
 */
const ADVICE = new Map<string, Advice>(
  Object.entries({
    provide_credentials: ['forbidden', "Check the hub's key for this service"],
    request_broader_scope: ['forbidden', 'Ask WHO for more access'],
    request_budget_increase: ['forbidden', 'Ask WHO for a larger budget'],
    request_approval: ['forbidden', 'Ask WHO to approve it'],
    approval_required: ['forbidden', 'Ask WHO to approve it'],
    escalate_to_root_principal: ['forbidden', 'Ask WHO to do it'],
    provide_valid_input: ['bad_request', 'Ask again with other values'],
    invalid_parameters: ['bad_request', 'Ask again with other values'],
    retry_now: ['agent_failed', 'Try again'],
    wait_then_retry: ['agent_failed', 'Wait a little, then try again'],
    refresh_then_retry: ['conflict', 'Get a fresh quote, then try again'],
    revalidate_then_retry: ['conflict', 'Check what has changed, then ask again'],
    redelegation_then_retry: ['forbidden', 'Ask WHO for permission'],
  } satisfies Record<string, Advice>),
);
const NO_ADVICE: Advice = ['agent_failed', 'Take it up with WHO'];

/** A failure that the service reported explicitly, with its reason. */
export class ServiceRefusal extends AIPError {
  /** The id of the approval request, if the call lacks only an approval. */
  approvalRequest?: string;
  /** The service's handler crashed, so the call may have had its effect. */
  isCrash = false;
}

/** Returns `undefined` if the body is not an ANIP failure. */
export function parseRefusal(body: unknown, quote: (words: string) => string): ServiceRefusal | undefined {
  const { failure } = failureBody.safeParse(body).data ?? {};
  if (!failure) return undefined;
  const { type, detail, resolution, approval_required } = failure;
  const advice = [resolution?.action, resolution?.recovery_class, type].map((key) => ADVICE.get(key ?? ''));
  const [code, sentence] = advice.find(Boolean) ?? NO_ADVICE;
  const who = quote(resolution?.grantable_by?.replace(/^human:?/, '') || "the service's owner");
  const refusal = new ServiceRefusal(code, `${sentence.replace('WHO', () => who)}: ${quote(detail || type)}.`);
  refusal.approvalRequest = approval_required?.approval_request_id;
  refusal.isCrash = type === 'internal_error';
  return refusal;
}
