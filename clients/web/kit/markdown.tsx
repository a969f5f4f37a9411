// Markdown becomes elements, never HTML, so whatever markup it holds stays text.
import { Lexer, type MarkedToken, type Token } from 'marked';
import type { ComponentChildren } from 'preact';
import { useMemo, useState } from 'preact/hooks';

/** Past this a text is folded, and when unfolded is plain: a parser's time can grow faster than its input. */
const FOLD_CHARS = 20_000;
const SAFE_LINK = /^(https?:\/\/|mailto:)/i;

export function Markdown({ text }: { text: string }) {
  const drawn = useMemo(() => (text.length > FOLD_CHARS ? undefined : drawAll(text)), [text]);
  return drawn ? (
    <div class="markdown" dir="auto">
      {drawn}
    </div>
  ) : (
    <Verbatim text={text} />
  );
}

export function Verbatim({ text, foldAt = FOLD_CHARS }: { text: string; foldAt?: number }) {
  const [isUnfolded, setUnfolded] = useState(false);
  const isFolded = text.length > foldAt && !isUnfolded;
  return (
    <div class="verbatim" dir="auto">
      {isFolded ? `${text.slice(0, foldAt)}… ` : text}
      {isFolded && (
        <button type="button" onClick={() => setUnfolded(true)}>
          Show all
        </button>
      )}
    </div>
  );
}

function drawAll(text: string): ComponentChildren {
  try {
    return draw(Lexer.lex(text, { gfm: true, breaks: true }));
  } catch {
    // It is nested deeper than the stack.
    return undefined;
  }
}

// With no extension in use, every token is one of marked's own.
const draw = (tokens: Token[]) => tokens.map((token) => drawOne(token as MarkedToken));

function drawOne(token: MarkedToken): ComponentChildren {
  switch (token.type) {
    case 'paragraph':
      return <p>{draw(token.tokens)}</p>;
    // A reply's headings are no part of the page's outline.
    case 'heading':
      return (
        <p>
          <strong>{draw(token.tokens)}</strong>
        </p>
      );
    case 'strong':
    case 'em':
    case 'del':
    case 'blockquote':
      return <token.type>{draw(token.tokens)}</token.type>;
    case 'br':
    case 'hr':
      return <token.type />;
    case 'code':
      return (
        <pre>
          <code>{token.text}</code>
        </pre>
      );
    case 'codespan':
      return <code>{token.text}</code>;
    case 'list': {
      const items = token.items.map((item) => <li>{draw(item.tokens)}</li>);
      return token.ordered ? <ol start={Number(token.start)}>{items}</ol> : <ul>{items}</ul>;
    }
    case 'checkbox':
      return token.checked ? '☑ ' : '☐ ';
    case 'table':
      return (
        <table>
          <thead>
            <tr>
              {token.header.map((cell) => (
                <th>{draw(cell.tokens)}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {token.rows.map((row) => (
              <tr>
                {row.map((cell) => (
                  <td>{draw(cell.tokens)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      );
    // An image is only linked to. Fetching it would tell its server that the reply was read, and what is in its address.
    case 'image':
    case 'link':
      if (!SAFE_LINK.test(token.href)) return token.raw;
      return (
        <a href={token.href} target="_blank" rel="noreferrer">
          {token.text ? draw(token.tokens) : token.href}
        </a>
      );
    case 'text':
      return token.tokens ? draw(token.tokens) : token.text;
    case 'escape':
      return token.text;
    case 'space':
    case 'def':
      return null;
    default:
      return <span class="verbatim">{token.raw}</span>;
  }
}
