// Stock buttons, which publish to an MQTT topic of their own, and saved prompts, which are buttons with no hardware.
import { z } from 'zod';
import { MAX_WAIT_SECONDS } from '../constants.ts';
import { line, message, name, reference } from '../fields.ts';
import { recipients } from './messages.ts';

const topic = line(256)
  .regex(/^[^+#]*$/, 'must be one topic, with no "+" or "#"')
  .regex(/^(?!aip\/|\$)/, 'must not start with "aip/" or "$", which are the hub’s and the broker’s');

export const newPrompt = z.object({
  name,
  prompt: message(4000),
  session: reference.optional(),
  agent: reference.optional(),
  /** The speakers and phones that get its replies and timers. */
  replyTo: recipients.optional(),
});

export const newButton = newPrompt
  .extend({
    topic,
    /** The action to match. By default, any press matches. */
    action: line(128).optional(),
    prompt: newPrompt.shape.prompt.optional(),
    /**
     * Instead of a prompt: the answer that a press gives to the newest open question put to the button or to a
     * `replyTo` device.
     */
    answer: line(120).optional(),
    replyTopic: topic.optional(),
    /** The same action within this time counts as a radio retransmission, and is ignored. */
    repeatMs: z.int().min(0).max(60_000).optional(),
    /** A login on the hub's broker that exists already. */
    username: reference.optional(),
  })
  .refine(({ prompt, answer }) => !prompt !== !answer, 'needs either a "prompt" or an "answer"');

export const buttonLearning = z.object({
  /** Listen only to this login on the hub's broker. */
  username: reference.optional(),
  topic: topic.optional(),
  wait: z.number().positive().max(MAX_WAIT_SECONDS).optional(),
});

export type NewPrompt = z.infer<typeof newPrompt>;
export type NewButton = z.infer<typeof newButton>;
export type ButtonLearning = z.infer<typeof buttonLearning>;

export type SavedPrompt = NewPrompt & { id: string };
export type Button = NewButton & { id: string; username: string; repeatMs: number };

/** Credentials for the hub's MQTT broker. The password is shown only once. */
export interface BrokerLogin {
  username: string;
  password: string;
}

/** A press captured by `buttons.learn`. It has no `username` if it came through the owner's own broker. */
export interface LearntPress {
  topic: string;
  action: string;
  username?: string;
}
