// What a page shows before it is let in.
import { type ComponentChildren, render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { SECURE_WAY_PATH, type SecureWay } from '../../../protocol/pages.ts';
import { Logo } from './icon.tsx';
import { Loading } from './load-states.tsx';

export function Doorstep({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <main class="doorstep stack">
      <Logo size={56} />
      <h1>{title}</h1>
      {children}
    </main>
  );
}

const inviteInAddress = () => /^#invite=(\w+)/.exec(location.hash)?.[1];

/** Shows a page, or on plain HTTP the way to HTTPS. An invite is taken out of the address, and so out of the history. */
export function startPage(page: (invite?: string) => ComponentChildren): void {
  // A link that is opened in a tab which already has the page changes only the fragment.
  addEventListener('hashchange', () => inviteInAddress() && location.reload());
  if (!isSecureContext) return render(<WayToHttps />, document.body);
  const invite = inviteInAddress();
  if (invite) history.replaceState(null, '', location.pathname);
  render(page(invite), document.body);
}

function WayToHttps() {
  const [way, setWay] = useState<SecureWay>();
  const next = way?.origin && way.origin + location.pathname + location.hash;
  useEffect(() => {
    fetch(SECURE_WAY_PATH)
      .then((response) => response.json())
      .then(setWay, () => setWay({}));
  }, []);
  useEffect(() => {
    // This fails for as long as the browser does not trust the certificate.
    const goIfTrusted = () =>
      next &&
      fetch(next, { mode: 'no-cors' }).then(
        () => location.replace(next),
        () => {},
      );
    void goIfTrusted();
    document.addEventListener('visibilitychange', goIfTrusted);
    return () => document.removeEventListener('visibilitychange', goIfTrusted);
  }, [next]);

  return (
    <Doorstep title="This page needs HTTPS">
      <p>On plain HTTP, browsers withhold the microphone, and the cryptography that keeps this device’s key.</p>
      {!way && <Loading />}
      {way?.authority && <TrustSteps authority={way.authority} />}
      {next && (
        <a class="button primary" href={next}>
          Continue on HTTPS
        </a>
      )}
      {way && !next && (
        <p class="note warn">
          This hub serves no HTTPS. Its owner can set <code>tls.enabled</code>, or put it behind a proxy and set{' '}
          <code>publicUrl</code>.
        </p>
      )}
    </Doorstep>
  );
}

function TrustSteps({ authority }: { authority: string }) {
  const isAndroid = /Android/.test(navigator.userAgent);
  // An iPad calls itself a Mac.
  const isApple = /iPhone|iPad|Mac/.test(navigator.userAgent) && navigator.maxTouchPoints > 0;
  return (
    <>
      <p>Trust the hub’s certificate, once. It can vouch for names on your own network, and for no other site.</p>
      <a class="button" href="/ca.crt">
        Download the certificate
      </a>
      <div class="card">
        <details open={isApple}>
          <summary>On an iPhone or iPad</summary>
          <ol>
            <li>Download it in Safari, and tap Allow.</li>
            <li>In Settings, tap Profile Downloaded, then Install.</li>
            <li>In Settings › General › About › Certificate Trust Settings, turn on AIP Device Hub.</li>
          </ol>
        </details>
        <details open={isAndroid}>
          <summary>On Android</summary>
          <ol>
            <li>Download it. If the phone says that it must be installed in Settings, close that.</li>
            <li>Search Settings for “CA certificate”, and tap Install anyway.</li>
            <li>Pick ca.crt from Downloads.</li>
          </ol>
        </details>
        <details open={!isApple && !isAndroid}>
          <summary>On a computer</summary>
          <p>
            Import it as a trusted authority: in Keychain Access, in Windows’ certificate manager, or in the browser’s
            settings.
          </p>
        </details>
      </div>
      <p class="faint">
        Before you trust it, check that the SHA-256 fingerprint in its details begins as the one that the hub printed
        when it started. This page was told <code>{authority.slice(0, 23)}</code>.
      </p>
    </>
  );
}
