// Simulates machines with network namespaces. Their network is isolated from the host's in both directions.
import { expect } from 'vitest';
import { run, WITH_SBIN } from './command.ts';

export const NEEDS_NAMESPACES = {
  probe: [
    'sh',
    '-c',
    'PATH=$PATH:/usr/sbin; unshare -rn ip link add type veth && /usr/bin/python3 -c "import zeroconf" && curl -V',
  ],
  install: 'apt-get install iproute2 python3-zeroconf curl, on Linux with user namespaces',
};

async function machine(outer = []) {
  const [command, ...args] = [...outer, 'unshare', outer.length > 0 ? '-n' : '-rn', 'sh', '-c', 'echo up; exec cat'];
  const holder = run(command, args, { keepInput: true });
  await holder.shows(/up/);
  const { pid } = holder.child;
  const enter = ['nsenter', '-t', String(pid), '-U', '-n', '--preserve-credentials'];
  const runs = (words, options = {}) =>
    run(enter[0], [...enter.slice(1), ...words], { ...options, env: { ...WITH_SBIN, ...options.env } });
  const must = async (script) => expect(await runs(['sh', '-ec', script])).toMatchObject({ code: 0 });
  await must('ip link set lo up');
  return { pid, enter, runs, must };
}

/**
 * The server is 192.168.77.1 and the device .2. The server also has an unconnected `docker0`, as a host with Docker
 * does.
 */
export async function lan() {
  const server = await machine();
  const device = await machine(server.enter);
  const up = (name, address) => `ip addr add ${address} dev ${name}; ip link set ${name} up;`;
  await server.must(
    `ip link add docker0 type veth peer name spare; ip link set spare up; ${up('docker0', '172.17.0.1/16')}`,
  );
  await server.must(`ip link add eth0 type veth peer name wlan0 netns ${device.pid}; ${up('eth0', '192.168.77.1/24')}`);
  await device.must(up('wlan0', '192.168.77.2/24'));
  return { server, device };
}
