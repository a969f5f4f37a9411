// A hub on a small disk of its own, mounted where only that hub and this test can see it.
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { accessTo } from '../testing/access.ts';
import { AIP, run } from '../testing/command.ts';
import { scriptedModel } from '../testing/model.ts';
import { describeWith } from '../testing/needs.ts';
import { scratch } from '../testing/scratch.ts';

const UNSHARE = ['unshare', '--map-root-user', '--mount'];

function serveOn(mountOptions) {
  const folder = scratch();
  const script = `mount -t tmpfs -o ${mountOptions} disk "$0" && exec "$@"`;
  const serve = [process.execPath, AIP, 'serve', '--json', '--port', '0', '--mqtt-port', '0', '--data', folder];
  const serving = run(UNSHARE[0], [...UNSHARE.slice(1), 'sh', '-c', script, folder, ...serve]);
  return { serving, data: `/proc/${serving.child.pid}/root${folder}` };
}

async function hubOnDisk() {
  const { serving, data } = serveOn('size=8m');
  const addresses = JSON.parse((await serving.shows(/{"event".*/))[0]);
  const health = async () => (await fetch(`${addresses.http}/-/health`)).status;
  return { ...accessTo(data, () => addresses), health, pid: serving.child.pid };
}

const FAULTS = {
  'is full': {
    begin: (hub) => expect(() => writeFileSync(`${hub.data}/filler`, Buffer.alloc(9e6))).toThrow(/ENOSPC/),
    end: (hub) => rmSync(`${hub.data}/filler`),
  },
  // A disk with open files turns read-only only when it fails. This limit makes every write fail in the same way.
  'takes no writes': {
    begin: (hub) => execFileSync('prlimit', ['--pid', `${hub.pid}`, '--fsize=0:']),
    end: (hub) => execFileSync('prlimit', ['--pid', `${hub.pid}`, '--fsize=unlimited:']),
  },
};

describeWith({ probe: [...UNSHARE, 'true'], install: 'apt-get install util-linux' }, 'a hub whose disk', () => {
  it.each(Object.entries(FAULTS))(
    '%s refuses presses, tells of nothing that is not stored, and recovers',
    async (_, fault) => {
      const [hub, model] = await Promise.all([hubOnDisk(), scriptedModel()]);
      await hub.must('POST /agents', { id: 'model', ...model.agent });
      const device = await hub.device({ agents: ['*'] });
      const [link, waiter] = [await device.connect(), await device.connect()];
      await link.press('owed', 'help');
      await waiter.ask({ type: 'invoke', id: 'slow', prompt: 'Take your time', agent: 'model' });
      const call = await model.call();

      fault.begin(hub);
      const refused = await link.ask({ type: 'invoke', id: 'milk', prompt: 'add milk to my list' });
      expect(refused).toMatchObject({
        code: 'unavailable',
        refused: true,
        retry: true,
        hint: expect.stringContaining('disk'),
      });
      call.finish('Paid for');
      expect([await hub.health(), (await hub.api('POST /invoke', { prompt: 'help' })).status]).toEqual([503, 503]);
      expect(await hub.must('GET /invocations')).toMatchObject([{ status: 'running' }, { status: 'completed' }]);
      expect((await (await device.connect()).streamOf('reply')).id).toBe('owed');

      fault.end(hub);
      await expect.poll(hub.health).toBe(200);
      expect((await waiter.stream()).end.output).toBe('Paid for');
      expect((await link.press('milk', 'add milk to my list')).text).toBe('Added milk to your to-do list.');
      expect(await hub.must('POST /audit/verify')).toMatchObject({ ok: true });
    },
  );

  it('is read-only from the start says so', async () => {
    expect(await serveOn('ro').serving).toMatchObject({
      code: 3,
      stderr: expect.stringContaining('may write to its folder'),
    });
  });
});
