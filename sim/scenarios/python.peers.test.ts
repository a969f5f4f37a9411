import { expect, it } from 'vitest';
import { run } from '../testing/command.ts';
import { testHub } from '../testing/hub.ts';
import { describeWith } from '../testing/needs.ts';

const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const needs = {
  probe: [PYTHON, '-c', 'import cbor2, cryptography, jwt, paho.mqtt'],
  install: 'apt-get install python3-cbor2 python3-cryptography python3-jwt python3-paho-mqtt',
};

describeWith(needs, 'a button in Python', () => {
  it('writes the same bytes as the vectors, pairs, and gets its answer', async () => {
    const hub = await testHub();
    const { invite } = await hub.must('POST /devices/invites');
    const args = ['sim/scenarios/button.py', new URL(hub.addresses.mqtt).port, invite, 'protocol/vectors.json'];
    expect(await run(PYTHON, args)).toEqual({ code: 0, stdout: 'Added milk to your to-do list.', stderr: '' });
  });
});
