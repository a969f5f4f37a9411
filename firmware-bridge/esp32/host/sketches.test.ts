// Runs the unmodified examples and board layer over real MQTT. Only the chip's SDK is simulated.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { systemClock } from '../../../protocol/clock.ts';
import { run } from '../../../sim/testing/command.ts';
import { describeFirmware } from '../../../sim/testing/firmware.ts';
import { testHub } from '../../../sim/testing/hub.ts';
import { scratch, until } from '../../../sim/testing/scratch.ts';
import { strengthOf, utterance } from '../../../sim/testing/sounds.ts';
import { CLAUSE, voiceHub } from '../../../sim/testing/voice.ts';

describeFirmware('the sketch', { target: 'sketches' }, ({ path }) => {
  function powerOn(sketch, flash, env = {}) {
    const board = run(path(sketch), [], { cwd: flash, keepInput: true, env });
    const type = (text) => board.child.stdin.write(text);
    /** Holds the button until the board shows something, and lets go. */
    async function press(pattern) {
      type('@0');
      await board.shows(pattern);
      type('@1');
    }
    return Object.assign(board, { type, press });
  }

  async function setUp(sketch, hub, flash = scratch()) {
    const board = powerOn(sketch, flash);
    await board.shows(/No Wi-Fi is set/);
    board.type(`ssid My Home\r\npassword open sesamx\be\rhub ${new URL(hub.addresses.mqtt).host}\n`);
    const [, userCode] = await board.shows(/aip devices approve (\d{6})/);
    await hub.must('POST /devices/approve', { userCode });
    await board.shows(/Ready/);
    return { board, flash };
  }

  it('Button is set up over serial, presses, answers a question, and outlasts a restart of the hub', async () => {
    const hub = await testHub();
    const { board } = await setUp('Button', hub);
    board.type('hub http://x/\nask Add tea to my todo list\n');
    await board.shows(/! Give the hub's MQTT address.*< Added tea/s);
    await board.press(/@led 1\n.*< .*: tea/s);
    await hub.stop();
    await board.shows(/cannot be reached/);
    board.type('ask Add jam to my todo list\n');
    await hub.start();
    await board.shows(/< Added jam/);
    const { id } = await hub.must('POST /questions', { text: 'Deploy?' });
    await board.shows(/\? Deploy\?/);
    board.type('@0status\n');
    expect(await hub.must(`GET /questions/${id}?wait=30`)).toMatchObject({ option: 'yes' });
    await board.shows(/Wi-Fi: My Home, joined\nHub: 127.0.0.1:\d+, ready/);
  });

  it('DeepSleepButton keeps a press through a loss of the hub and a sleep, and runs it once', async () => {
    const hub = await testHub();
    const { board, flash } = await setUp('DeepSleepButton', hub);
    expect((await board).stdout).toMatch(/@asleep\n$/);
    await hub.stop();
    const woken = powerOn('DeepSleepButton', flash, { WAKE: 'button' });
    await woken.shows(/cannot be reached/);
    woken.child.kill();
    await woken;
    await hub.start();
    await hub.must('POST /announcements', { text: 'While you slept.' });
    const wake = async () => (await powerOn('DeepSleepButton', flash, { WAKE: 'timer' })).stdout;
    const shown = (await wake()) + (await wake());
    expect(shown.match(/^[<!] .*/gm).sort()).toEqual(['< Added coffee to your shopping list.', '< While you slept.']);
  });

  it('PushToTalk is heard, and plays the reply', async () => {
    const [hub, flash] = [await voiceHub({ clock: systemClock }), scratch()];
    writeFileSync(
      join(flash, 'microphone'),
      Int32Array.from(utterance(), (sample) => sample << 14),
    );
    const { board } = await setUp('PushToTalk', hub, flash);
    await board.press(/@said all/);
    await board.shows(/> Add milk.*\n< Added milk/);
    expect(hub.voice.heard[0].subarray(0, utterance().length)).toEqual(utterance());
    const played = new Int32Array(Uint8Array.from(readFileSync(join(flash, 'speaker'))).buffer);
    const last = Int16Array.from(played.subarray(-16 * CLAUSE.ms), (sample) => sample >> 16);
    expect(strengthOf(CLAUSE.hz, last, 16_000)).toBeGreaterThan(0.25);
  });

  it('idf-button takes the hub that it is pointed to, and presses', async () => {
    const hub = await testHub();
    const BROWSE = `echo 127.0.0.1 aip-test id=urn:aip:any mqtt=${new URL(hub.addresses.mqtt).port}; :`;
    const board = powerOn('idf-button', scratch(), { BROWSE });
    const [{ userCode }] = await until(
      async () => (await hub.must('GET /devices/pending'))[0] && hub.must('GET /devices/pending'),
    );
    await board.shows(new RegExp(userCode));
    await hub.must('POST /devices/approve', { userCode });
    await board.press(/It.s \d+:07/);
  });
});
