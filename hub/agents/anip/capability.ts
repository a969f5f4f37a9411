// The schema of a capability in an ANIP manifest, and the quote, terms and form that the hub derives from it.
import { z } from 'zod';
import { line } from '../../../protocol/fields.ts';
import { sideEffect } from '../../../protocol/records/agents.ts';
import type { Form } from '../forms/fields.ts';

const amount = z.number().min(0).max(1e9).nullish();
export const currency = z
  .string()
  .regex(/^[A-Za-z]{3,8}$/)
  .toUpperCase();

export const declaration = z.object({
  name: z.string().regex(/^\w[\w.:-]{0,127}$/),
  description: z.string(),
  inputs: z
    .array(
      z.object({
        name: line(128),
        type: z.string(),
        required: z.boolean().default(true),
        default: z.unknown().optional(),
        description: z.string().nullish(),
        allowed_values: z.array(z.coerce.string()).max(1000).nullish(),
      }),
    )
    .max(64),
  side_effect: z.object({ type: sideEffect }),
  minimum_scope: z.array(z.string()),
  cost: z
    .object({
      certainty: z.string().default('fixed'),
      financial: z.object({ currency, amount, range_min: amount, range_max: amount, upper_bound: amount }).nullish(),
    })
    .nullish(),
  control_requirements: z.array(z.object({ type: z.string() })).nullish(),
  requires_binding: z.array(z.object({ field: z.string() })).nullish(),
});

export type Capability = z.infer<typeof declaration>;

export interface Quote {
  currency: string;
  /** The most that a call can cost, if that is known. */
  maxAmount?: number;
  /** The price as the user is told it, such as "420 USD" or "up to 50 USD". */
  text: string;
  /** Whether the service can enforce a token's budget on this call. If it cannot, it refuses any token with a budget. */
  isEnforceable: boolean;
}

export const formatMoney = (value: number, currencyCode: string) => `${Number(value.toFixed(6))} ${currencyCode}`;

/** Returns `undefined` for a capability that is free. */
export function quoteOf({ cost, requires_binding }: Capability): Quote | undefined {
  if (!cost?.financial) return undefined;
  const { currency, amount, range_min: minAmount, range_max, upper_bound } = cost.financial;
  const isEnforceable = cost.certainty !== 'estimated' || Boolean(requires_binding?.length);
  const isFixed = cost.certainty === 'fixed';
  const maxAmount = (isFixed ? amount : undefined) ?? upper_bound ?? range_max ?? undefined;
  if (maxAmount === 0) return undefined;
  if (maxAmount === undefined) return { currency, text: `an unknown amount of ${currency}`, isEnforceable };
  const prefix = isFixed ? '' : minAmount ? `${minAmount} to ` : 'up to ';
  return { currency, maxAmount, text: prefix + formatMoney(maxAmount, currency), isEnforceable };
}

const SIDE_EFFECT_WARNINGS = {
  read: '',
  write: 'It makes a change.',
  transactional: 'It makes a change that can be rolled back.',
  irreversible: 'It cannot be undone.',
};

/** Describes the cost and side effect, for a user or a model. Returns "" for a free, read-only capability. */
export function termsOf(capability: Capability): string {
  const quote = quoteOf(capability);
  return `${quote ? `It costs ${quote.text}. ` : ''}${SIDE_EFFECT_WARNINGS[capability.side_effect.type]}`.trim();
}

export const formOf = ({ name, inputs }: Capability): Form => ({
  id: name,
  fields: inputs.map((input) => ({
    name: input.name,
    type: input.type,
    description: input.description || undefined,
    isNeeded: input.required && (input.default ?? undefined) === undefined,
    choices: input.allowed_values ?? undefined,
  })),
});
