import { basename } from 'node:path';
import type { Command } from 'commander';
import { SECOND_MS } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import { agentId } from '../../protocol/fields.ts';
import { parse } from '../../protocol/parse.ts';
import { dialInManifest } from '../../protocol/tasks.ts';
import { commandWorker } from '../agent/command-worker.ts';
import { Runner, type RunnerEvent } from '../agent/runner.ts';
import { cleanEnvironment, type Program, type Worker } from '../agent/worker.ts';
import { createClientContext } from '../sdk/client-context.ts';
import { fileStorage } from '../sdk/file-storage.ts';
import { nodePlatform } from '../sdk/node-platform.ts';
import { pair } from '../sdk/pairing.ts';
import { commaList, seconds } from './flags.ts';
import { interruptSignal } from './interrupt.ts';
import { show } from './output.ts';
import { showCode } from './pair.ts';
import { deviceFile, type Flags, targetOf, withTargetFlags } from './target.ts';

type RunFlags = Flags<{
  id?: string;
  acp?: boolean;
  resume?: string;
  context?: boolean;
  env?: string[];
  sideEffect?: string;
  timeout?: number;
  description?: string;
  invite?: string;
  reset?: boolean;
}>;

const EXAMPLES = `
Examples:
  aip agent run --id desk -- claude --continue --print
  aip agent run --id coder --acp --hub http://192.168.1.20:7470 -- gemini --experimental-acp`;

export function define(agent: Command): void {
  agent.description('Serves a program on this computer as an agent. It dials in to the hub, so it needs no open port.');
  withTargetFlags(agent.command('run'))
    .description('pair like a device, then run the command for each request: prompt on stdin, answer on stdout')
    .usage('[options] -- <command> [args...]')
    .argument('<command...>', 'the program and its arguments; no shell is used')
    .option('--id <id>', "what devices will call it (default: the program's name)")
    .option('--acp', 'the program speaks the Agent Client Protocol; its permission requests become questions')
    .option('--resume <session>', 'with --acp: continue this session of the agent’s own')
    .option('--context', "put the session's history before the prompt")
    .option('--env <names>', 'variables to pass on; otherwise it gets only plain ones such as PATH and HOME', commaList)
    .option('--side-effect <kind>', 'read, write (the default), transactional or irreversible')
    .option(
      '--timeout <time>',
      'how long a request may take, the wait for this computer included (default: 1h)',
      seconds,
    )
    .option('--description <text>', 'what it is for')
    .option('--invite <invite>', 'pair with an invite in place of a code')
    .option('--reset', 'forget its key and pair as a new device')
    .addHelpText('after', EXAMPLES)
    .action(run);
}

async function run([command = '', ...args]: string[], flags: RunFlags): Promise<void> {
  const { acp = false, env = [], resume, description, sideEffect, timeout, invite, reset } = flags;
  const id = flags.id ?? basename(command);
  if (!agentId.safeParse(id).success)
    throw new AIPError('bad_request', 'Give an --id of up to 24 letters, digits, ".", "_" and "-".');
  if (resume && !acp) throw new AIPError('bad_request', '--resume needs --acp.');
  const unset = env.find((name) => process.env[name] === undefined);
  if (unset)
    throw new AIPError(
      'bad_request',
      `--env takes the names of variables, and ${unset.replace(/=.*/s, '=…')} is not set.`,
    );

  const declared = { description, sideEffect, timeoutMs: timeout && timeout * SECOND_MS };
  // The manifest includes the command, its folder and its variables, so the owner's approval covers all three.
  const manifest = parse(dialInManifest, { ...declared, command: [command, ...args], folder: process.cwd(), env, acp });
  const program = { command, args, env: cleanEnvironment(process.env, env) };
  const target = targetOf(flags);
  const client = createClientContext(
    { endpoint: target.endpoint.origin, storage: fileStorage(deviceFile(target, `agent-${id}`)) },
    nodePlatform,
  );
  const { endpoint, platform, identity, clock } = client;
  const signal = interruptSignal();
  if (reset || !(await identity.isPaired())) {
    await pair(
      { name: id, kind: 'agent', invite, reset, signal, onCode: ({ userCode }) => showCode(flags, userCode, target) },
      client,
    );
  }
  const report = (update: RunnerEvent) => show(flags, update, describe);
  const worker = await workerFor(program, id, flags);
  await new Runner({ endpoint, platform, identity, clock, agent: id, manifest, worker, report }).run(signal);
}

async function workerFor(program: Program, agent: string, { acp, resume, context = false }: RunFlags): Promise<Worker> {
  if (!acp) return commandWorker(program, { showsContext: context });
  const { AcpWorker } = await import('../agent/acp-worker.ts');
  return new AcpWorker(program, { agent, resume });
}

function describe(update: RunnerEvent): string {
  if (update.event === 'offline') return 'The hub cannot be reached. Trying again.';
  if (update.event === 'task') return `> ${update.prompt.slice(0, 200)}`;
  const { agent, approved } = update;
  if (!approved)
    return `${agent} differs from what the owner approved. On the hub: aip agents show ${agent}, then aip agents approve ${agent}`;
  return `Serving ${agent}. To give it to a device: aip devices grant DEVICE --agents ${agent}`;
}
