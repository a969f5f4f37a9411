// A hub whose clock runs fast, so that a soak test of minutes covers weeks of retention. Timers under ten minutes keep
// their real length.
import { keepHeapSmall } from '../../hub/app/commands/heap.ts';
import { parseSettings } from '../../hub/base/settings/load.ts';
import { createLog } from '../../hub/base/telemetry/log.ts';
import { type Clock, systemClock } from '../../protocol/clock.ts';
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../../protocol/constants.ts';

const SPEEDUP = (4 * HOUR_MS) / SECOND_MS;
const began = Date.now();
const clock: Clock = {
  now: () => began + (Date.now() - began) * SPEEDUP,
  after: (ms, action) => systemClock.after(ms < 10 * MINUTE_MS ? ms : ms / SPEEDUP, action),
};

keepHeapSmall();
const { startHub } = await import('../../hub/app/hub.ts');
const values = { data: process.argv[2], port: 0, mqttPort: 0, limits: { rate: false }, audit: { keepDays: 7 } };
const settings = parseSettings([{ values, placeOf: () => 'the soak' }]);
const { addresses } = await startHub({ settings, clock, env: {}, log: createLog('warn') });
console.log(JSON.stringify({ event: 'listening', ...addresses }));
