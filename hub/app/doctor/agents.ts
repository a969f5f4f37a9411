// Whether the agents work. No agent is asked anything, so a checkup costs nothing and has no effect.

import type { Clock } from '../../../protocol/clock.ts';
import { AUTO } from '../../../protocol/constants.ts';
import type { Finding } from '../../../protocol/records/network.ts';
import type { Environment } from '../../base/settings/layer.ts';
import { CHECK_TIMEOUT_MS, examine, fault, note, ok, type Verdict } from '../../base/telemetry/findings.ts';
import { type AgentTypes, type ConfiguredAgent, checkAgent, typeOf } from '../../core/agents/agent-type.ts';

export interface ExaminedAgent extends ConfiguredAgent {
  /** Known only to a hub that is running. */
  status?: string;
}

interface AgentCheckOptions {
  types: AgentTypes;
  defaultAgent: string;
  env: Environment;
  clock: Clock;
}

export function checkAgents(agents: ExaminedAgent[], options: AgentCheckOptions): Promise<Finding>[] {
  const { defaultAgent } = options;
  const found = agents.map((agent) =>
    examine(`Agent ${agent.id}`, () => verdictOn(agent, agents, options), 'Start its service, or correct its "url".'),
  );
  if (defaultAgent === AUTO || agents.some(({ id }) => id === defaultAgent)) return found;
  return [
    ...found,
    examine('Agents', () => fault(`There is no agent ${defaultAgent}.`, 'Add it, or change "defaultAgent".')),
  ];
}

async function verdictOn(
  { id, settings, status }: ExaminedAgent,
  all: ExaminedAgent[],
  { types, env, clock }: AgentCheckOptions,
): Promise<Verdict> {
  checkAgent(settings, { types, env }, (other) => all.find((each) => each.id === other)?.settings);
  if (status === 'changed') return fault('It has changed since it was approved.', `See \`aip agents show ${id}\`.`);
  const type = typeOf(types, settings);
  if (type.inbound) {
    return status === 'available'
      ? ok('It has dialled in.')
      : note('It is not connected.', 'Start `aip agent run` on its computer.');
  }
  const adapter = await type.adapter();
  const probed =
    (await adapter.probe?.(settings, { env, clock }, AbortSignal.timeout(CHECK_TIMEOUT_MS))) ??
    ok('It runs in the hub.');
  return status === 'failing' && probed.status === 'ok'
    ? fault('Its last runs have all failed.', "The hub's log has why.")
    : probed;
}
