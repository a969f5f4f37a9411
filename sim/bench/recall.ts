// Measures how often search finds the block that answers a question, with the real embedding model. `LOCOMO=PATH` adds
// the public LoCoMo data set.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { installSearchIn, PROJECT } from '../voice/peers.ts';
import { startHub } from './harness.ts';

const TOP = 5;
/** LoCoMo's questions of this kind have no answer in the conversation. */
const ADVERSARIAL = 5;

interface Collection {
  texts: { id: string; text: string }[];
  questions: { question: string; evidence: string[] }[];
}

function household(): Collection[] {
  const rows = readFileSync(join(PROJECT, 'sim/bench/household.tsv'), 'utf8')
    .split('\n')
    .filter((line) => /^[^#]/.test(line))
    .map((line) => line.split('\t'));
  return [
    {
      texts: rows.map(([text = ''], index) => ({ id: String(index), text })),
      questions: rows.flatMap(([, question], index) => (question ? { question, evidence: [String(index)] } : [])),
    },
  ];
}

const turns = z.array(z.object({ speaker: z.string(), dia_id: z.string(), text: z.string() }));
const dialogue = z.looseObject({
  qa: z.array(z.object({ question: z.string(), evidence: z.array(z.string()), category: z.number() })),
  conversation: z.looseObject({}).optional(),
});

/** Reads LoCoMo from one file with all conversations, or from a folder with a file for each. */
function locomo(path: string): Collection[] {
  const files = statSync(path).isDirectory() ? readdirSync(path).map((name) => join(path, name)) : [path];
  return files
    .flatMap((file) => JSON.parse(readFileSync(file, 'utf8')))
    .map((data) => {
      const { qa, conversation, ...rest } = dialogue.parse(data);
      const said = Object.entries(conversation ?? rest).flatMap(([key, value]) =>
        /^session_\d+$/.test(key) ? turns.parse(value) : [],
      );
      const known = new Set(said.map(({ dia_id }) => dia_id));
      return {
        texts: said.map(({ dia_id, speaker, text }) => ({ id: dia_id, text: `${speaker}: ${text}` })),
        questions: qa.filter(
          ({ category, evidence }) =>
            category !== ADVERSARIAL && evidence.length > 0 && evidence.every((id) => known.has(id)),
        ),
      };
    });
}

const { owner, stop } = await startHub({ prepare: installSearchIn });

async function measure(name: string, collections: Collection[]): Promise<void> {
  const recalls = { lexical: [] as number[], hybrid: [] as number[] };
  for (const { texts, questions } of collections) {
    const session = await owner.sessions.import(texts.map(({ text }) => ({ type: 'note', content: text })));
    const idOf = new Map((await session.export()).blocks.map(({ id }, index) => [id, texts[index]?.id]));
    for (
      let status = await owner.index.status();
      status.unindexed > 0 || status.embedder?.embedded !== status.passages;
      status = await owner.index.status()
    ) {
      if (status.embedder?.fault) throw new Error(status.embedder.fault);
      await sleep(200);
    }
    for (const mode of ['lexical', 'hybrid'] as const) {
      for (const { question, evidence } of questions) {
        const found = (await owner.search({ query: question, sessions: [session.id], limit: TOP, mode })).map(
          ({ blockId }) => idOf.get(blockId),
        );
        recalls[mode].push(evidence.filter((id) => found.includes(id)).length / evidence.length);
      }
    }
  }
  const mean = (values: number[]) => (values.reduce((sum, value) => sum + value, 0) / values.length).toFixed(3);
  const size = collections.reduce((sum, { texts }) => sum + texts.length, 0);
  console.log(
    `Recall at ${TOP}, ${name} (${recalls.hybrid.length} questions, ${size} blocks): lexical ${mean(recalls.lexical)}, hybrid ${mean(recalls.hybrid)}`,
  );
}

try {
  await measure('household', household());
  if (process.env.LOCOMO) await measure('LoCoMo', locomo(process.env.LOCOMO));
} finally {
  await stop();
}
