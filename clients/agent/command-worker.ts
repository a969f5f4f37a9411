import { launch, type Program, type Worker, withContext } from './worker.ts';

const MAX_HELD_CHARS = 4096;

/** Runs a program for each request: the prompt is its input, and its output is the answer. */
export function commandWorker(program: Program, { showsContext }: { showsContext: boolean }): Worker {
  return {
    async work({ id, prompt, session = '', context, traceId, traceparent, signal, emit }) {
      const trace = { ...(traceId && { AIP_TRACE_ID: traceId }), ...(traceparent && { TRACEPARENT: traceparent }) };
      const { child, ended, kill } = launch({
        ...program,
        env: { ...program.env, ...trace, AIP_INVOCATION: id, AIP_SESSION: session },
      });
      signal.addEventListener('abort', kill);
      child.stdin.end(showsContext ? withContext(prompt, context) : prompt);
      // Trailing white space is held back until more text follows, so that the answer does not end in a newline.
      let held = '';
      child.stdout.setEncoding('utf8').on('data', (text: string) => {
        const content = text.trimEnd() && held + text.trimEnd();
        held = (content ? text.slice(text.trimEnd().length) : held + text).slice(-MAX_HELD_CHARS);
        if (content) emit({ type: 'text_delta', content });
      });
      const fault = await ended;
      if (fault) throw new Error(fault);
    },
    stop() {},
  };
}
