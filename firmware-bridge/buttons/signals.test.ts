import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readMessage } from './signals.ts';

const read = (topic, payload, state?) =>
  readMessage(topic, Buffer.from(typeof payload === 'string' ? payload : JSON.stringify(payload)), state);
const presses = (...given) => read(...given).signals.flatMap(({ names, isPress }) => (isPress ? names[0] : []));
const shelly = (method, ...events) => ({
  src: 'shellyplusi4-1',
  method,
  params: { ts: 1.5, events: events.map(([component, event]) => ({ component, id: 0, event, ts: 1.5 })) },
});

it.each([
  ['zigbee2mqtt/desk', { action: 'single', battery: 90, linkquality: 120 }, 'single'],
  ['zigbee2mqtt/desk', { action: 'off' }, 'off'],
  ['zigbee2mqtt/desk/action', 'off', 'off'],
  ['stat/desk/BUTTON2', { ACTION: 'DOUBLE' }, 'button2/double'],
  ['stat/desk/RESULT', { Button1: { Action: 'SINGLE' } }, 'button1/single'],
  ['stat/desk/RESULT', { Switch3: { Action: 'TOGGLE' } }, 'switch3/toggle'],
  ['cmnd/desk/POWER', 'TOGGLE', 'toggle'],
  [
    'shellyplusi4-1/events/rpc',
    shelly('NotifyEvent', ['input:1', 'btn_up'], ['input:1', 'long_push']),
    'input:1/long_push',
  ],
  ['shellies/shellybutton1-A/input_event/0', { event: 'SS', event_cnt: 7 }, 'ss'],
  ['desk/event/knock/state', { event_type: 'click' }, 'click'],
  ['desk/binary_sensor/button/state', 'ON', 'on'],
  ['desk/button', 'pressed\r\n', 'pressed'],
  ['desk/button', '1\0', '1'],
  ['desk/button', '\ufeff"Ring"', 'ring'],
])('reads %s %j as a press', (topic, payload, action) => {
  expect(presses(topic, payload)).toEqual([action]);
});

it.each([
  ['zigbee2mqtt/desk', { battery: 90 }],
  ['zigbee2mqtt/desk', { action: null, battery: 90 }],
  ['zigbee2mqtt/desk', { action: '' }],
  ['zigbee2mqtt/desk', { action: 'release' }],
  ['zigbee2mqtt/desk', { action: '2_initial_press' }],
  ['zigbee2mqtt/desk', { action: 'on_press_release' }],
  ['zigbee2mqtt/desk', '{"action":"single"'],
  ['stat/desk/RESULT', { POWER: 'ON' }],
  ['stat/desk/RESULT', { Button1: { Action: 'CLEAR' } }],
  ['stat/desk/POWER', 'ON'],
  ['tele/desk/LWT', 'Online'],
  ['s/events/rpc', shelly('NotifyEvent', ['input:0', 'btn_down'], ['input:0', 'btn_up'], ['sys', 'sleep'])],
  ['s/events/rpc', shelly('NotifyStatus', ['input:0', 'single_push'])],
  ['shellies/a/input_event/0', { event: '', event_cnt: 0 }],
  ['shellies/a/input_event/0', { event: 'S', event_cnt: 7 }, '7'],
  ['desk/binary_sensor/button/state', 'ON', 'on'],
  ['desk/binary_sensor/button/state', 'OFF', 'on'],
  ['desk/button', 'OFF'],
  ['desk/button', ''],
  ['desk/button', 'x'.repeat(200)],
])('reads %s %j as none', (topic, payload, state?) => {
  expect(presses(topic, payload, state)).toEqual([]);
});

it('reads any payload without failing', () => {
  const keys = fc.constantFrom('action', 'ACTION', 'event', 'event_cnt', 'event_type', 'Button1', 'method', 'params');
  const json = fc.dictionary(keys, fc.jsonValue()).map((data) => Buffer.from(JSON.stringify(data)));
  fc.assert(
    fc.property(fc.oneof(fc.uint8Array(), json), (payload) =>
      readMessage('a/b', payload).signals.every(({ names }) => names.every((name) => /^\P{C}+$/u.test(name))),
    ),
  );
});
