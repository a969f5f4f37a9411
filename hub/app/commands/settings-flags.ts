import type { Command } from 'commander';
import { loadSettings } from '../../base/settings/load.ts';

export interface SettingsFlags {
  data?: string;
  port?: string;
  mqttPort?: string;
  lan?: boolean;
  config?: string;
  json?: boolean;
}

export function withFolderFlags(command: Command): Command {
  return command
    .option('--data <dir>', 'the folder for the database and the owner’s key (default: ~/.aip)')
    .option('--config <file>', 'the settings file (default: config.yaml in the data folder)')
    .option('--json', 'print JSON');
}

export function withSettingsFlags(command: Command): Command {
  return withFolderFlags(command)
    .option('--port <n>', 'the port for HTTP and WebSocket; 0 picks a free one (default: 7470)')
    .option('--mqtt-port <n>', 'the port for MQTT; 0 picks a free one (default: 1883)')
    .option('--lan', 'listen on the network, not only on this machine');
}

export const loadSettingsFromFlags = (flags: SettingsFlags) =>
  loadSettings({ file: flags.config, env: process.env, flags });
