// Parses the MQTT payloads that off-the-shelf buttons publish, and decides which of them are presses.
import { z } from 'zod';
import { KIB } from '../../protocol/constants.ts';
import { isRecord, jsonOrNothing } from '../../protocol/json.ts';

const MAX_PAYLOAD_BYTES = 16 * KIB;
const ACTION = /^[^\p{C}]{1,128}$/u;
/** Actions that report a phase of a press, such as down or release. A device sends them as well as the press itself. */
const DOWN_OR_UP = /^(btn_)?(down|up)$|(^|_)(released?|initial_press|stop)$|^(clear|wakeup)$/;
const BARE_STATE = /^(off|0|false|online|offline|none|null)$/;
const PRESS_WORD = /press|push|click|single|double|triple|hold|long|toggle|tap|ring/;
const TASMOTA_INPUT = /^(button|switch)\d+$/i;

/** An action that a button reported, such as a single press or a release. */
export interface Signal {
  /** The names of the action in lower case, the most specific first: "button2/single", "single". */
  names: string[];
  /** Whether the signal fires a button that is configured without an action. */
  isPress: boolean;
  /** The payload is a plain word that may not come from a button. Learning accepts it only if a topic was given. */
  isAmbiguous?: boolean;
  /** The signal counts even with the retain flag, which ESPHome sets on live events too. */
  mayBeRetained?: boolean;
}

export interface Reading {
  signals: Signal[];
  /** The level or event count that the device reported. The next message on the topic is compared with it. */
  state?: string;
}

const shellyEvents = z.object({
  method: z.literal('NotifyEvent'),
  params: z.object({ events: z.array(z.object({ component: z.string(), event: z.string() }).nullable().catch(null)) }),
});
const shellyCount = z.object({ event: z.string(), event_cnt: z.number() });

/** @param state The `state` of the topic's previous reading, if it is known. */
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
    const flags = { isPress: word === 'on', mayBeRetained: state !== undefined };
    return { signals: word === state ? [] : signalOf(word, undefined, flags), state: word };
  }
  const isAction = topic.endsWith('/action');
  const isState = /^(stat|tele)\/.*\/(POWER\d*|LWT)$/.test(topic) || (BARE_STATE.test(word) && !isAction);
  const isAmbiguous = !isAction && !PRESS_WORD.test(word);
  return { signals: signalOf(word, undefined, isState ? { isPress: false } : { isAmbiguous }) };
}

function signalOf(value: unknown, input?: string, flags: Partial<Signal> = {}): Signal[] {
  const action = typeof value === 'string' ? value.trim().toLowerCase() : '';
  const names = input ? [`${input.toLowerCase()}/${action}`, action] : [action];
  return names.every((name) => ACTION.test(name)) ? [{ names, isPress: !DOWN_OR_UP.test(action), ...flags }] : [];
}
