import { mkdirSync } from 'node:fs';
import type { Command } from 'commander';
import { systemClock } from '../../../protocol/clock.ts';
import type { SetupOptions } from '../setup/models.ts';
import { DEFAULT_EMBEDDER, setUpSearch } from '../setup/search.ts';
import { DEFAULT_MODELS, setUpVoice, type VoiceChoice } from '../setup/voice.ts';
import { loadSettingsFromFlags, type SettingsFlags } from './settings-flags.ts';
import type { FormatCommand } from './welcome.ts';

const withSetupFlags = (command: Command) =>
  command
    .option('--data <dir>', 'the data folder of the hub (default: ~/.aip)')
    .option('--config <file>', 'its settings file')
    .option('--json', 'print JSON');

async function prepareSetup(flags: SettingsFlags): Promise<SetupOptions> {
  const { settings } = await loadSettingsFromFlags(flags);
  mkdirSync(settings.data, { recursive: true, mode: 0o700 });
  return { settings, env: process.env, clock: systemClock, print: console.error };
}

export function define(setup: Command, formatCommand: FormatCommand): void {
  setup.description('Installs what is too large to come with the hub, into its data folder.');
  withSetupFlags(setup.command('voice'))
    .description('install Whisper to listen and Piper to speak, both offline; a running hub needs no restart')
    .option(
      '--whisper <model>',
      `tiny, base, small, a name on Hugging Face, or a folder (default: ${DEFAULT_MODELS.whisper})`,
    )
    .option('--voice <voice>', `a name from rhasspy/piper-voices, or an .onnx file (default: ${DEFAULT_MODELS.voice})`)
    .option('--from <dir>', 'a folder that holds both, which are then used where they are')
    .action(async (flags: VoiceChoice & SettingsFlags) => {
      const options = await prepareSetup(flags);
      const { settings } = options;
      const result = await setUpVoice(flags, options);
      if (flags.json) return console.log(JSON.stringify(result));

      console.log(`Piper said "${result.said}" in ${result.synthesisMs} ms.`);
      console.log(`Whisper heard "${result.heard}" in ${result.recognitionMs} ms.`);
      for (const stage of ['recognition', 'synthesis'] as const) {
        if (settings.speech[stage].url)
          console.log(`The hub will use them for ${stage} once "speech.${stage}.url" is unset.`);
      }
      console.log(`\nWith the hub running, talk to it:\n\n  ${formatCommand('kiosk', settings.data)}`);
    });

  withSetupFlags(setup.command('search'))
    .description('install an embedding model, so that search finds by meaning too; a running hub needs no restart')
    .option(
      '--model <model>',
      `an ONNX sentence model on Hugging Face, or a folder with one (default: ${DEFAULT_EMBEDDER})`,
    )
    .action(async (flags: { model?: string } & SettingsFlags) => {
      const options = await prepareSetup(flags);
      const result = await setUpSearch(flags.model, options);
      if (flags.json) return console.log(JSON.stringify(result));
      console.log(`${result.model} works, with ${result.dimensions} dimensions.`);
      if (options.settings.search.url) console.log('The hub will use it once "search.url" is unset.');
      console.log(
        `\nThe hub embeds its blocks in the background. To see how far it is:\n\n  ${formatCommand('search --status', options.settings.data)}`,
      );
    });
}
