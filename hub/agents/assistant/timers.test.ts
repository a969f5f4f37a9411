// @databases sqlite postgres

import { expect, it } from 'vitest';
import { FakeClock } from '../../../sim/testing/clock.ts';
import { testHub } from '../../../sim/testing/hub.ts';
import { readClockTime, readDuration } from './when.ts';

const MINUTE_MS = 60_000;

it.each([
  ['ten minutes', 10],
  ['90 secs', 1.5],
  ['half an hour', 30],
  ['an hour and a half', 90],
  ['two and a half hours', 150],
  ['a quarter of an hour', 15],
  ['1 hour and 5 minutes', 65],
  ['twenty-five min', 25],
  ['1h30m', 90],
  ['1.5 hours', 90],
])('reads "%s" as %d minutes', (words, minutes) => {
  expect(readDuration(words)).toBe(minutes * MINUTE_MS);
});

// The clock starts on Tuesday the 5th at 14:07.
it.each([
  ['at 7', '05T19:00'],
  ['at 2', '06T02:00'],
  ['at 7 am', '06T07:00'],
  ['at 7:30 p.m.', '05T19:30'],
  ['at seven thirty', '05T19:30'],
  ['at 07.15', '06T07:15'],
  ['at 18:45', '05T18:45'],
  ['at quarter to six', '05T17:45'],
  ['at half past 2', '05T14:30'],
  ['at noon', '06T12:00'],
  ['at midnight', '06T00:00'],
  ['tomorrow at 9', '06T09:00'],
  ['tonight at 1', '06T01:00'],
  ['on friday at 3', '08T15:00'],
  ['at 8 in the morning', '06T08:00'],
])('reads "%s" as %s', (words, moment) => {
  expect(readClockTime(words, { now: new FakeClock().now(), timeZone: 'UTC' })).toBe(Date.parse(`2030-03-${moment}Z`));
});

it.each([
  ['tomorrow at 7 am', '2030-03-31T05:00Z'],
  ['tomorrow at 2:30 am', '2030-03-31T01:30Z'],
])('reads "%s" across the change to summer time', (words, moment) => {
  expect(readClockTime(words, { now: Date.parse('2030-03-30T12:00Z'), timeZone: 'Europe/Paris' })).toBe(
    Date.parse(moment),
  );
});

it('sets, lists and cancels timers and reminders', async () => {
  const hub = await testHub();
  const script = [
    ['Set a timer for ten minutes.', 'Timer set for 10 minutes.'],
    ['set a pasta timer', 'For how long?'],
    ['8 minutes', 'Timer set for 8 minutes.'],
    ['Remind me to call Ann at 7', "I'll remind you to call Ann at 7:00 PM."],
    ['remind me in an hour to look in the oven', "I'll remind you to look in the oven in 1 hour."],
    ['remind me to stretch', 'When?'],
    ['at 25:00', 'That is not a time still to come. When?'],
    ['never mind', 'Okay.'],
    ['remind me to water the plants every day at 8', "I can't repeat a reminder, so I set none."],
    ['cancel my timer', 'Which one: the pasta timer or the 10 minute timer?'],
    ['the pasta one', 'Cancelled the pasta timer.'],
    ['cancel the reminder about the oven', 'Cancelled the reminder to look in the oven.'],
    ['what timers do I have?', 'The 10 minute timer has 10 minutes left. The reminder to call Ann is at 7:00 PM.'],
  ];
  const heard = [];
  for (const [prompt] of script)
    heard.push([prompt, (await hub.must('POST /invoke', { prompt, session: 'default' })).output]);
  expect(heard).toEqual(script);
});

it('rings once where it was set, on time or after a restart, and not when cancelled', async () => {
  const hub = await testHub();
  const [button, other] = [await hub.device({ pipe: 'mqtt' }), await hub.device()];
  const peer = await button.connect();
  const prompts = [
    'timer for 1 minute',
    'set an egg timer for 2 minutes',
    'cancel the egg timer',
    'remind me to call Ann in ten minutes',
  ];
  for (const [index, prompt] of prompts.entries())
    peer.send({ type: 'ack', id: (await peer.press(`p${index}`, prompt)).id });

  hub.clock.advance(MINUTE_MS);
  const rung = await peer.stream();
  expect(rung).toMatchObject({ start: { kind: 'timer' }, text: 'Your 1 minute timer is done.' });
  await peer.send({ type: 'ack', id: rung.id }).expectSilence();

  await hub.stop();
  hub.clock.advance(30 * MINUTE_MS);
  await hub.start();
  await hub.restart();
  const woken = await button.connect();
  expect((await woken.stream()).text).toBe('Reminder: call Ann.');
  await woken.expectSilence();
  await (await other.connect()).expectSilence();
});
