import { listBlocks } from '../../core/memory/sessions/blocks.ts';
import { type Capability, intents, SURE } from './capability.ts';
import { understand } from './understand.ts';

const EXCHANGES_SEARCHED = 20;
const MAX_QUOTED_CHARS = 4000;
const IN_THIS_SESSION = '[here|before|earlier|in (this|the|my|our) [last] (session|conversation)]';

export const lastSaid: Capability = {
  id: 'last_said',
  description: 'Repeats the last thing said in the session, on any device and to any agent.',
  example: 'what was the last thing I said',
  sideEffect: 'read',
  parameters: { speaker: { description: '"I" for the person or "you" for the agent. Left out, both.' } },
  intents: intents(
    SURE,
    `what did {speaker:speaker} [just|last] (say|ask [you]|tell (me|you)|talk about|discuss) [last] ${IN_THIS_SESSION}`,
    `[<tell>|<what_is>|repeat] the last thing [that] [{speaker:speaker}|was] (said|asked [you]|told (me|you)|talked about|discussed) ${IN_THIS_SESSION}`,
    `<what_is> ([just|last] said [last]|(the|{speaker:speaker}) last (message|question|answer|reply)) ${IN_THIS_SESSION}`,
    '(what were we (talking about|discussing)|where were we|where did we leave off)',
    '(repeat [that|it|yourself]|say (that|it) again|say again|come again|pardon [me])',
  ),
  async perform({ speaker = '' }, { tx, contextSession }) {
    const query = { type: 'conversation', order: 'desc', limit: EXCHANGES_SEARCHED, includeCompacted: true } as const;
    const blocks = contextSession ? (await listBlocks(tx, contextSession, query)).data : [];
    for (const block of blocks) {
      if (block.type !== 'conversation') continue;
      const [asked, answered] = ['user', 'assistant'].map((role) =>
        block.content.findLast((message) => message.role === role)?.content.slice(0, MAX_QUOTED_CHARS),
      );
      // Skip exchanges that asked for this capability, so that asking twice gives the same answer.
      if (asked && understand(asked, [lastSaid]).length > 0) continue;
      const quotes = [
        asked && !/^your?$/i.test(speaker) && `You said: "${asked}"`,
        answered && !/^(i|my)$/i.test(speaker) && `The answer was: "${answered}"`,
      ].filter(Boolean);
      if (quotes.length > 0) return quotes.join(' ');
    }
    return 'Nothing has been said in this session yet.';
  },
};
