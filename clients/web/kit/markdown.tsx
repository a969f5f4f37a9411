// Renders Markdown to Preact elements, never to an HTML string, so any HTML in the source is shown as text.
import { Lexer, type MarkedToken, type Token } from 'marked';
import type { ComponentChildren } from 'preact';
import { useMemo, useState } from 'preact/hooks';

/** Longer text is folded, and is not parsed as Markdown, because parsing time can grow faster than the input. */
const FOLD_CHARS = 20_000;
const SAFE_LINK = /^(https?:\/\/|mailto:)/i;

export function Markdown({ text }: { text: string }) {
  const rendered = useMemo(() => (text.length > FOLD_CHARS ? undefined : renderMarkdown(text)), [text]);
  return rendered ? (
    <div class="markdown" dir="auto">
      {rendered}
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

function renderMarkdown(text: string): ComponentChildren {
  try {
    return renderTokens(Lexer.lex(text, { gfm: true, breaks: true }));
  } catch {
    // Deep nesting overflowed the stack. The caller falls back to plain text.
    return undefined;
  }
}

// With no extension in use, every token is one of marked's own.
const renderTokens = (tokens: Token[]) => tokens.map((token) => renderToken(token as MarkedToken));

function renderToken(token: MarkedToken): ComponentChildren {
  switch (token.type) {
    case 'paragraph':
      return <p>{renderTokens(token.tokens)}</p>;
    // Headings become bold paragraphs, to keep a reply's headings out of the page's outline.
    case 'heading':
      return (
        <p>
          <strong>{renderTokens(token.tokens)}</strong>
        </p>
      );
    case 'strong':
    case 'em':
    case 'del':
    case 'blockquote':
      return <token.type>{renderTokens(token.tokens)}</token.type>;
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
      const items = token.items.map((item) => <li>{renderTokens(item.tokens)}</li>);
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
                <th>{renderTokens(cell.tokens)}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {token.rows.map((row) => (
              <tr>
                {row.map((cell) => (
                  <td>{renderTokens(cell.tokens)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      );
    // An image is rendered as a link. Fetching it would reveal to its server that the reply was read, along with any
    // data in the URL.
    case 'image':
    case 'link':
      if (!SAFE_LINK.test(token.href)) return token.raw;
      return (
        <a href={token.href} target="_blank" rel="noreferrer">
          {token.text ? renderTokens(token.tokens) : token.href}
        </a>
      );
    case 'text':
      return token.tokens ? renderTokens(token.tokens) : token.text;
    case 'escape':
      return token.text;
    case 'space':
    case 'def':
      return null;
    default:
      return <span class="verbatim">{token.raw}</span>;
  }
}
