// Measures a press on PostgreSQL, with one replica and with two, beside one on SQLite.
import { newDatabase, queryPostgres, startPostgres } from '../postgres.ts';
import { enroll } from './buttons.ts';
import { CROWD, contest } from './contest.ts';
import { type BenchHub, MACHINE, startHub } from './harness.ts';

const postgres = await startPostgres({ isDurable: true });
const [ofOne, ofTwo] = [await newDatabase(postgres.url), await newDatabase(postgres.url)];
const replica = (url: string) => startHub({ env: { AIP_STORAGE: url } });
const hubs = [await startHub(), await replica(ofOne), await replica(ofTwo), await replica(ofTwo)] as const;

async function buttonsOn(first: BenchHub, second = first) {
  const buttons = await enroll(first.owner, CROWD, (n) => (n % 2 === 0 ? first : second).server.addresses.mqtt);
  return buttons.map(({ radio }) => radio);
}

try {
  console.log(`\nPress to reply over MQTT, with the database on the same machine. ${MACHINE}.`);
  const buttons = {
    SQLite: await buttonsOn(hubs[0]),
    'one replica': await buttonsOn(hubs[1]),
    'two replicas': await buttonsOn(hubs[2], hubs[3]),
  };
  await contest(buttons, { lonePresses: 50 });
  const size = 'select pg_database_size(current_database()) / count(*) as bytes from invocations';
  console.log(`Bytes in the database for each press: ${(await queryPostgres(ofOne, size))[0]?.bytes}`);
} finally {
  await Promise.all(hubs.map(({ stop }) => stop()));
  await postgres.stop();
}
