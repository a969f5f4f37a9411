import { readFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { expect, it, onTestFinished } from 'vitest';
import { systemClock } from '../../../protocol/clock.ts';
import { dialIn, nodeProgram } from '../../../sim/testing/agents.ts';
import {
  click,
  describeBrowser,
  fill,
  follow,
  inspect,
  loses,
  MARKUP,
  newPage,
  openDashboard,
  shows,
} from '../../../sim/testing/browser.ts';
import { aip } from '../../../sim/testing/command.ts';
import { testHub } from '../../../sim/testing/hub.ts';
import { scriptedModel } from '../../../sim/testing/model.ts';
import { mqttClient } from '../../../sim/testing/mosquitto.ts';
import { newKey } from '../../../sim/testing/peer.ts';
import { scratch, until } from '../../../sim/testing/scratch.ts';

const liveHub = (settings?) => testHub({ clock: systemClock, ...settings });
const rowOf = (page, text) => page.locator('.rows > li', { hasText: text }).first();
const dialog = (page) => page.getByRole('dialog');

describeBrowser('the dashboard', () => {
  it('lets one browser in by the link that `aip serve` prints, and another by `aip open`', async () => {
    const env = { AIP_DATA: scratch() };
    const serving = aip(['serve', '--port', '0', '--mqtt-port', '0'], { env });
    onTestFinished(() => void serving.child.kill());
    const [link] = await serving.shows(/http:\S+\/admin\/#invite=\w+(?=\n)/);
    const [first, second] = await Promise.all([newPage(), newPage()]);
    await first.goto(link);
    await shows(first, 'Three steps');
    expect(first.url()).not.toContain('invite');
    await first.reload();
    await shows(first, 'Three steps');

    await second.goto(link);
    await shows(second, 'That link is used or has expired.');
    await inspect(second, 'admin-signed-out');
    await second.goto((await aip(['open'], { env })).stdout.trim());
    await shows(second, 'Three steps');
    await click(second, 'Sign out');
    await shows(second, 'There is no password.');

    serving.child.kill();
    await serving;
    await shows(first, 'The hub cannot be reached.');
    await follow(first, 'Sessions');
    await shows(first, 'Cannot reach the hub');
    await inspect(first, 'admin-away');
  });

  it('leads through a first run: an agent, a phone, a press and its stages', async () => {
    const model = await scriptedModel((call) => call.finish(`Hello, **owner** ${MARKUP}`));
    const hub = await liveHub({ publicUrl: 'https://hub.example.org' });
    const page = await openDashboard(hub);
    await inspect(page, 'admin-start');
    for (const [screen, words] of Object.entries({
      Devices: 'No devices yet',
      Buttons: 'No buttons yet',
      Usage: 'Nothing was asked',
      Activity: 'Nothing has been asked',
    })) {
      await follow(page, screen);
      await shows(page, words);
    }

    await follow(page, 'Get started');
    await click(page, 'Connect an agent');
    await fill(page, 'Address', 'not an address');
    await click(page, 'Connect');
    await shows(dialog(page), /"url" must be/);
    await inspect(page, 'admin-connect');
    await fill(page, 'Address', model.agent.url);
    await click(page, 'Connect');
    await shows(page, 'is added.');
    await page.keyboard.press('Escape');

    await click(page, 'Pair a phone');
    await shows(page, 'What it may use');
    await page.getByLabel('Its own session').waitFor({ state: 'attached' });
    await click(page, 'Show the QR code');
    const [, invite] = /^https:\/\/hub.example.org\/app\/#invite=(\w+)$/.exec(
      await page.locator('.copyable code').textContent(),
    );
    await inspect(page, 'admin-qr');
    await (await hub.greeted()).pair(await newKey(), { invite, kind: 'phone', name: MARKUP });
    await shows(dialog(page), `${MARKUP} is paired.`);
    await click(page, 'Close');

    await follow(page, 'Press the virtual button');
    await page.getByLabel('Agent', { exact: true }).selectOption('ollama');
    await click(page, 'Press');
    await shows(page, `Hello, owner ${MARKUP}`);
    await hub.must('POST /questions', { text: 'Can you hear me?', devices: ['Virtual button'] });
    await shows(page, 'Can you hear me?');
    await inspect(page, 'admin-try');
    await click(page, 'Yes');
    await loses(page, 'Can you hear me?');

    await follow(page, 'See where the time went');
    await Promise.all(['Choosing context', 'The agent writes', 'What can you do?'].map((text) => shows(page, text)));
    await inspect(page, 'admin-invocation');
    await follow(page, 'Get started');
    await expect.poll(() => page.getByText('Done.').count()).toBe(3);
    expect(await hub.must('GET /devices')).toMatchObject([
      { kind: 'dashboard' },
      { sessions: ['*'], agents: ['*'] },
      { kind: 'button', tier: 'key' },
    ]);
  });

  it('shows devices live, and approves, denies, regrants and revokes them', async () => {
    const hub = await liveHub();
    const page = await openDashboard(hub, 'devices');
    const [wanted, unwanted] = await Promise.all([hub.greeted(), hub.greeted()]);
    await wanted.pair(await newKey(), { name: MARKUP });
    await unwanted.pair(await newKey(), { name: 'W'.repeat(120) });
    await hub.api('GET /me', undefined, { key: 'wrong' });
    await Promise.all([MARKUP, 'WWW', 'does not know this API key'].map((text) => shows(page, text)));
    await inspect(page, 'admin-devices');

    await click(page.locator('.pairing-requests > li', { hasText: 'WWW' }), 'Deny');
    await unwanted.expectEnd('denied');
    await loses(page.locator('.pairing-requests'), 'WWW');
    await click(page, 'Approve');
    await click(page, 'Let it in');
    const { device } = await wanted.next();
    await shows(rowOf(page, MARKUP), 'Online');

    await click(rowOf(page, MARKUP), 'Edit');
    await page.getByLabel('Its own agent').selectOption('echo');
    await page.getByLabel('And assistant').check();
    await page.getByLabel('Change its sessions').uncheck();
    await inspect(page, 'admin-grant');
    await click(page, 'Save');
    await shows(page, 'echo, assistant in sess_default: invoke, read');
    wanted.cut();
    await shows(rowOf(page, MARKUP), 'last seen');

    await click(rowOf(page, MARKUP), 'Revoke');
    await click(dialog(page), 'Revoke');
    await shows(page, 'No devices yet');
    expect(await hub.must(`GET /devices/${device}`)).toMatchObject({ status: 'revoked' });
  });

  it('learns a stock button, saves a prompt, makes a key, and charts their use', async () => {
    const hub = await liveHub();
    const page = await openDashboard(hub, 'buttons');
    await click(page, 'Add a button');
    await fill(page, 'Name', 'Milk');
    await fill(page, 'What it asks', 'Add milk to my shopping list');
    await inspect(page, 'admin-new-button');
    await click(page, 'Add it');
    await shows(page, 'Press it now.');
    const [username, password] = await page.locator('dd code').allTextContents();
    const button = await mqttClient(hub.addresses.mqtt, { username, password });
    const pressed = (check) => until(() => button.send('zigbee2mqtt/desk', { action: 'double' }).then(check));
    await pressed(() => page.getByText('Added: double on zigbee2mqtt/desk.').isVisible());
    await click(page, 'Close');
    await pressed(async () => (await hub.must('GET /invocations')).length > 0);

    await click(page, 'Save a prompt');
    await fill(page, 'Label', MARKUP);
    await fill(page, 'What it asks', 'What time is it?');
    await click(page, 'Save');
    await shows(rowOf(page, MARKUP), 'What time is it?');
    await inspect(page, 'admin-buttons');

    await follow(page, 'API keys');
    await click(page, 'New key');
    await fill(page, 'Name', 'Script');
    await click(page, 'Make the key');
    const key = await page.locator('.copyable code').textContent();
    await click(page, 'Close');
    await inspect(page, 'admin-keys');
    await follow(page, 'Usage');
    await hub.api('POST /invoke', { prompt: 'help' }, { key });
    await Promise.all(['Script', 'Milk'].map((name) => shows(page.locator('.ranking'), name)));
    await inspect(page, 'admin-usage');
    await follow(page, 'Activity');
    await shows(page, 'Script → assistant');
    await inspect(page, 'admin-activity');

    await follow(page, 'API keys');
    await click(rowOf(page, 'Script'), 'Revoke');
    await click(dialog(page), 'Revoke');
    await shows(rowOf(page, 'Script'), 'Revoked');
    expect((await hub.api('GET /me', undefined, { key })).error.code).toBe('revoked');
  });

  it('shows how an agent has changed, and approves just that', async () => {
    const hub = await liveHub();
    const page = await openDashboard(hub, 'agents');
    const desk = await dialIn(hub, nodeProgram('console.log("one")'));
    await shows(rowOf(page, 'desk'), 'Available');
    desk.running.child.kill();
    await shows(rowOf(page, 'desk'), 'Offline');
    desk.again(nodeProgram('console.log("two")'));
    await shows(page.locator('pre.good'), 'two');
    await inspect(page, 'admin-agents');
    await click(page, 'Approve these changes');
    await shows(rowOf(page, 'desk'), 'Available');
    await follow(page, 'Health');
    await shows(page, 'Agent desk');
    await inspect(page, 'admin-health');
  });

  it('imports, searches, tags, learns, compacts and exports', async () => {
    const hub = await liveHub();
    const page = await openDashboard(hub, 'sessions');
    const notes = [
      `We decided on PostgreSQL ${MARKUP}`,
      'I prefer short answers.',
      'The tomatoes are ripe.',
      'It is raining.',
    ];
    const choose = (text) =>
      page
        .getByLabel('File')
        .setInputFiles({ name: 'a.json', mimeType: 'application/json', buffer: Buffer.from(text) });
    await click(page, 'Import');
    await choose('[{"type": "note"');
    await click(page, 'Import it');
    await shows(page, 'it is cut short');
    await choose(JSON.stringify(notes.map((content) => ({ type: 'note', content }))));
    await click(page, 'Import it');
    await follow(page, 'Open it');
    await click(page, 'Compact');
    await click(page, 'Compact it');
    await shows(page, 'Compacted 3 blocks');
    await click(page, 'Close');
    const [saved] = await Promise.all([page.waitForEvent('download'), click(page, 'Export')]);
    expect(JSON.parse(readFileSync(await saved.path(), 'utf8')).blocks).toHaveLength(5);

    await follow(page, 'Search');
    await fill(page, 'Query', 'Did we decide on postgresql?');
    await page.keyboard.press('Enter');
    await shows(page.locator('mark'), 'PostgreSQL');
    await inspect(page, 'admin-search');

    await follow(page, 'Rules');
    await fill(page, 'Your own tags', 'garden: tomato, compost');
    await click(page, 'Save');
    await shows(page, 'Saved.');
    await inspect(page, 'admin-rules');
    await until(async () => (await hub.must('GET /search/status')).untagged === 0);
    await follow(page, 'Tags');
    await page.getByRole('button', { name: /^garden \d/ }).click();
    await click(page, 'Pin all');
    await shows(rowOf(page, 'tomatoes'), 'Pinned');
    await inspect(page, 'admin-tags');

    await follow(page, 'Preferences');
    await shows(page, 'from “I prefer short answers.”');
    await inspect(page, 'admin-preferences');
    await click(page, 'Edit');
    await fill(page, 'Value', 'one sentence');
    await click(page, 'Save');
    await shows(rowOf(page, 'one sentence'), 'set by hand');
  });

  it('explores a session, and pins, tags, forks and deletes', async () => {
    const hub = await liveHub();
    await hub.must('POST /invoke', { session: 'default', agent: 'echo', prompt: MARKUP });
    const page = await openDashboard(hub, 'sessions');
    await inspect(page, 'admin-sessions');
    await follow(page, 'Default');
    await click(page, 'Add a note');
    await fill(page, 'Note', 'Use tabs');
    await click(page, 'Add it');
    await click(rowOf(page, 'Use tabs'), 'Pin');
    await shows(rowOf(page, 'Use tabs'), 'Pinned');
    await click(rowOf(page, 'Use tabs'), 'Tags');
    await fill(page, 'One on each line', 'style, strict\nparser');
    await click(page, 'Save');
    await shows(page, 'parser');
    await inspect(page, 'admin-explorer');
    await click(page, 'style, strict');
    await loses(page, MARKUP);

    await click(page, 'Fork');
    await fill(page, 'Name of the copy', 'Second try');
    await click(page, 'Fork it');
    await shows(page, 'Second try');
    await click(rowOf(page, MARKUP), 'Delete');
    await click(dialog(page), 'Delete');
    await loses(page, MARKUP);
    expect((await hub.must('GET /sessions')).map(({ metrics }) => metrics.blockCount)).toEqual([1, 2]);
  });

  it('sets trust, finds agents, logs delegations, and verifies the audit log', async () => {
    const hub = await liveHub({ agents: { cook: { type: 'echo', description: MARKUP, domains: ['kitchen'] } } });
    const page = await openDashboard(hub, 'mesh');
    await shows(page, 'No agent has delegated yet');
    const delegate = () => hub.api('POST /mesh/delegate', { fromAgent: 'echo', toAgent: 'cook', prompt: 'Soup' });
    await delegate();
    await shows(page, 'echo is not trusted to delegate to cook.');
    await click(rowOf(page, /^echo/), 'Edit');
    await dialog(page).getByRole('group', { name: 'May delegate to' }).getByLabel('cook').check();
    await inspect(page, 'admin-trust');
    await click(page, 'Save');
    await shows(page, 'Delegates to cook');
    expect((await delegate()).data.output).toBe('Soup');
    await shows(page, 'allowed');
    await inspect(page, 'admin-mesh');
    await click(page, 'Find an agent');
    await fill(page, 'Domain', 'kitchen');
    await click(page, 'Find');
    await shows(dialog(page), '100%');
    await inspect(page, 'admin-discovery');
    await click(page, 'Close');

    await hub.must('POST /keys', { name: MARKUP });
    await follow(page, 'Audit log');
    await shows(page, 'Trust changed');
    await inspect(page, 'admin-audit');
    await click(rowOf(page, 'Trust changed'), 'Proof');
    await shows(dialog(page), '"checkpoint"');
    await inspect(page, 'admin-proof');
    await click(page, 'Close');
    await click(page, 'Keep a checkpoint');
    const kept = await dialog(page).locator('code').textContent();
    await inspect(page, 'admin-checkpoint');
    await click(page, 'Close');
    await click(page, 'Verify');
    await fill(page, 'Checkpoints that you kept', kept);
    await click(page, 'Verify now');
    await shows(page, 'The log is whole');
    new Sqlite(`${hub.data}/hub.db`).exec("update audit set actor = 'x' where seq = 2").close();
    await click(page, 'Verify now');
    await shows(page, 'Entry 2: edited.');
    await inspect(page, 'admin-verify');
  });
});
