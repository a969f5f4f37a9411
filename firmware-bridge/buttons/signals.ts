// What off-the-shelf buttons publish, and which of it is a press.
import { z } from 'zod';
import { KIB } from '../../protocol/constants.ts';
import { isRecord, jsonOrNothing } from '../../protocol/json.ts';

const MAX_PAYLOAD_BYTES = 16 * KIB;
const ACTION = /^[^\p{C}]{1,128}$/u;
/** The parts of a press that a device reports beside the press itself. */
const DOWN_OR_UP = /^(btn_)?(down|up)$|(^|_)(released?|initial_press|stop)$|^(clear|wakeup)$/;
const BARE_STATE = /^(off|0|false|online|offline|none|null)$/;
const WORD_FOR_A_PRESS = /press|push|click|single|double|triple|hold|long|toggle|tap|ring/;
const TASMOTA_INPUT = /^(button|switch)\d+$/i;

/** Something that a button did. */
export interface Signal {
  /** In lower case, the most exact first: "button2/single", "single". */
  names: string[];
  /** Whether it fires a button that names no action. */
  isPress: boolean;
  /** A bare word that does not say that it comes from a button. */
  isVague?: boolean;
  /** ESPHome sets the retain flag on live events too. */
  mayBeRetained?: boolean;
}

export interface Reading {
  signals: Signal[];
  /** For a device that reports a level or a count: what its next message is to be compared with. */
  state?: string;
}

const shellyEvents = z.object({
  method: z.literal('NotifyEvent'),
  params: z.object({ events: z.array(z.object({ component: z.string(), event: z.string() }).nullable().catch(null)) }),
});
const shellyCount = z.object({ event: z.string(), event_cnt: z.number() });

/** @param state That of the topic's last reading, if it is known. */
export function readMessage(topic: string, payload: Uint8Array, state?: string): Reading {
  if (payload.length > MAX_PAYLOAD_BYTES) return { signals: [] };
  const text = new TextDecoder().decode(payload).replace(/\0+$/, '').trim();
  const data = jsonOrNothing(text);
  if (isRecord(data)) return readObject(topic, data, state);
  if (/^[[{]|\ufffd/.test(text)) return { signals: [] };
  return readWord(topic, (typeof data === 'string' ? data : text).toLowerCase(), state);
}

function readObject(topic: string, data: Record<string, unknown>, state?: string): Reading {
  // The first generation of Shelly repeats its last event in every status report.
  const counted = shellyCount.safeParse(data).data;
  if (counted) {
    const count = String(counted.event_cnt);
    return { signals: count === state ? [] : signalOf(counted.event), state: count };
  }
  const events = shellyEvents.safeParse(data).data?.params.events ?? [];
  const lastLevel = topic.slice(topic.lastIndexOf('/') + 1);
  const signals = [
    ...events.flatMap((each) => signalOf(each?.event, each?.component, { isPress: /_push$/.test(each?.event ?? '') })),
    // Zigbee2MQTT
    ...signalOf(data.action),
    // ESPHome
    ...signalOf(data.event_type, undefined, { mayBeRetained: true }),
    // Tasmota, in both its shapes
    ...signalOf(data.ACTION, TASMOTA_INPUT.test(lastLevel) ? lastLevel : undefined),
    ...Object.entries(data).flatMap(([key, value]) =>
      TASMOTA_INPUT.test(key) && isRecord(value) ? signalOf(value.Action, key) : [],
    ),
  ];
  return { signals };
}

function readWord(topic: string, word: string, state?: string): Reading {
  // An ESPHome binary sensor repeats its level whenever it connects, so only a change is a press.
  if (/\/binary_sensor\/[^/]+\/state$/.test(topic) && (word === 'on' || word === 'off')) {
    const traits = { isPress: word === 'on', mayBeRetained: state !== undefined };
    return { signals: word === state ? [] : signalOf(word, undefined, traits), state: word };
  }
  const isAction = topic.endsWith('/action');
  const isState = /^(stat|tele)\/.*\/(POWER\d*|LWT)$/.test(topic) || (BARE_STATE.test(word) && !isAction);
  const isVague = !isAction && !WORD_FOR_A_PRESS.test(word);
  return { signals: signalOf(word, undefined, isState ? { isPress: false } : { isVague }) };
}

function signalOf(given: unknown, input?: string, traits: Partial<Signal> = {}): Signal[] {
  const action = typeof given === 'string' ? given.trim().toLowerCase() : '';
  const names = input ? [`${input.toLowerCase()}/${action}`, action] : [action];
  return names.every((name) => ACTION.test(name)) ? [{ names, isPress: !DOWN_OR_UP.test(action), ...traits }] : [];
}
