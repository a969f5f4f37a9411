// Health checks for agents. No agent is invoked, so a checkup costs nothing and has no side effects.

import type { Clock } from '../../../protocol/clock.ts';
import { AUTO } from '../../../protocol/constants.ts';
import type { Finding } from '../../../protocol/records/network.ts';
import type { Environment } from '../../base/settings/layer.ts';
import { CHECK_TIMEOUT_MS, fault, note, ok, runCheck, type Verdict } from '../../base/telemetry/findings.ts';
import { type AgentTypes, type ConfiguredAgent, checkAgent, typeOf } from '../../core/agents/agent-type.ts';

export interface AgentToCheck extends ConfiguredAgent {
  /** Set only when the check runs inside a running hub. */
  status?: string;
}

interface AgentCheckOptions {
  types: AgentTypes;
  defaultAgent: string;
  env: Environment;
  clock: Clock;
}

export function checkAgents(agents: AgentToCheck[], options: AgentCheckOptions): Promise<Finding>[] {
  const { defaultAgent } = options;
  const findings = agents.map((agent) =>
    runCheck(
      `Agent ${agent.id}`,
      () => checkAgentHealth(agent, agents, options),
      'Start its service, or correct its "url".',
    ),
  );
  if (defaultAgent === AUTO || agents.some(({ id }) => id === defaultAgent)) return findings;
  return [
    ...findings,
    runCheck('Agents', () => fault(`There is no agent ${defaultAgent}.`, 'Add it, or change "defaultAgent".')),
  ];
}

async function checkAgentHealth(
  { id, settings, status }: AgentToCheck,
  all: AgentToCheck[],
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
