import { join } from 'node:path';
import { build } from 'vite';
import { expect, it } from 'vitest';
import { describeBrowser, newPage } from '../../sim/testing/browser.ts';
import { testHub } from '../../sim/testing/hub.ts';
import { serveHttp } from '../../sim/testing/model.ts';
import { ROOT } from '../../sim/testing/scratch.ts';

describeBrowser('the SDK in Chromium', () => {
  it.each(['websocket', 'http'])('pairs, keeps its key across a reload, and streams over %s', async (transport) => {
    const lib = { entry: join(ROOT, 'dist/clients/sdk/index.js'), formats: ['iife'], name: 'aip' };
    const [{ output }] = await build({ configFile: false, logLevel: 'error', build: { lib, write: false } });
    const site = await serveHttp((_, response) =>
      response.setHeader('content-type', 'text/html').end(`<script>${output[0].code}</script>`),
    );
    const hub = await testHub({ allowedOrigins: [site] });

    const page = await newPage();
    await page.exposeFunction('approve', ({ userCode }) => hub.must('POST /devices/approve', { userCode }));
    const options = { endpoint: hub.addresses.http, transport };
    await page.goto(site);
    await page.evaluate(
      (options) => new aip.AIPHub(options).pair({ name: 'Browser', kind: 'phone', onCode: approve }),
      options,
    );

    await page.reload();
    const seen = await page.evaluate(async (options) => {
      const client = new aip.AIPHub(options);
      let text = '';
      for await (const event of await client.invoke({ prompt: 'add milk to my list', stream: true }))
        text += event.content ?? '';
      const { key } = await aip.browserStorage(options.endpoint).load();
      return [text, (await client.sessions.get('default')).metrics.blockCount, key.privateKey.extractable];
    }, options);
    expect(seen).toEqual(['Added milk to your to-do list.', 1, false]);
  });
});
