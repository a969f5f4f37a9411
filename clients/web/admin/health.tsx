import type { Finding } from '../../../protocol/records/network.ts';
import { Await, HintText } from '../kit/load-states.tsx';
import { hub, useHub } from './hub-client.ts';
import { Badge, Definitions, Row, Rows, Screen, Section, type Tone } from './layout.tsx';

const TONES: Record<Finding['status'], Tone> = { ok: 'good', note: 'warn', fault: 'bad' };

export function Health() {
  const findings = useHub(() => hub.checkup(), { loadOnce: true });
  return (
    <Screen
      title="Health"
      about={
        <>
          What <code>aip doctor</code> finds.
        </>
      }
      actions={
        <button type="button" onClick={findings.reload}>
          Check again
        </button>
      }
    >
      <Rows list={findings} empty={null}>
        {({ subject, status, message, hint }) => (
          <Row key={subject} title={subject} badges={<Badge tone={TONES[status]}>{status}</Badge>}>
            <p>{message}</p>
            {hint && (
              <p class="muted">
                <HintText text={hint} />
              </p>
            )}
          </Row>
        )}
      </Rows>
      <Section title="Addresses">
        <Await loaded={useHub(() => hub.network())}>
          {({ addresses: [first], localName, publicUrl, authority }) => (
            <div class="card">
              <Definitions
                terms={{
                  HTTP: first?.http,
                  HTTPS: first?.https,
                  MQTT: first?.mqtt,
                  MQTTS: first?.mqtts,
                  Name: localName,
                  Public: publicUrl,
                  'xiaozhi OTA': first && `${first.http}/xiaozhi/ota/`,
                  Authority: authority && (
                    <>
                      <a href="/ca.crt">ca.crt</a> <code>{authority}</code>
                    </>
                  ),
                }}
              />
            </div>
          )}
        </Await>
      </Section>
    </Screen>
  );
}
