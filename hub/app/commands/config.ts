import type { Command } from 'commander';
import { checkSettings } from '../doctor/check-settings.ts';
import { loadSettingsFromFlags, type SettingsFlags, withSettingsFlags } from './settings-flags.ts';

export function define(config: Command): void {
  config.description('Settings come from the defaults, then a YAML file, then AIP_* variables, then flags.');
  withSettingsFlags(config.command('validate'))
    .description('check the settings as `aip serve` would, without starting anything or showing a value')
    .argument('[file]', 'the settings file, as with --config')
    .action(async (fileArgument: string | undefined, flags: SettingsFlags) => {
      const { settings, file } = await loadSettingsFromFlags({ ...flags, config: fileArgument ?? flags.config });
      checkSettings(settings, process.env);
      const agents = Object.keys(settings.agents);
      if (flags.json) console.log(JSON.stringify({ valid: true, file: file ?? null, agents }));
      else
        console.log(file ? `The settings in ${file} are valid.` : 'The settings are valid. There is no settings file.');
    });
}
