// The screens shown before a browser is signed in, and the start-up code that both pages share.
import { type ComponentChildren, render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { HTTPS_INFO_PATH, type HttpsInfo } from '../../../protocol/pages.ts';
import { Logo } from './icon.tsx';
import { Loading } from './load-states.tsx';

export function SignInPage({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <main class="sign-in-page stack">
      <Logo size={56} />
      <h1>{title}</h1>
      {children}
    </main>
  );
}

const inviteFromUrl = () => /^#invite=(\w+)/.exec(location.hash)?.[1];

/**
 * Renders `page`, or on plain HTTP the instructions for switching to HTTPS. An invite is removed from the URL, which
 * keeps it out of the browser's history.
 */
export function startPage(page: (invite?: string) => ComponentChildren): void {
  // Opening an invite link in a tab that already shows this page changes only the fragment, so reload to use it.
  addEventListener('hashchange', () => inviteFromUrl() && location.reload());
  if (!isSecureContext) return render(<HttpsRequiredPage />, document.body);
  const invite = inviteFromUrl();
  if (invite) history.replaceState(null, '', location.pathname);
  render(page(invite), document.body);
}

function HttpsRequiredPage() {
  const [https, setHttps] = useState<HttpsInfo>();
  const httpsUrl = https?.origin && https.origin + location.pathname + location.hash;
  useEffect(() => {
    fetch(HTTPS_INFO_PATH)
      .then((response) => response.json())
      .then(setHttps, () => setHttps({}));
  }, []);
  useEffect(() => {
    // The fetch fails until the browser trusts the hub's certificate.
    const redirectIfTrusted = () =>
      httpsUrl &&
      fetch(httpsUrl, { mode: 'no-cors' }).then(
        () => location.replace(httpsUrl),
        () => {},
      );
    void redirectIfTrusted();
    document.addEventListener('visibilitychange', redirectIfTrusted);
    return () => document.removeEventListener('visibilitychange', redirectIfTrusted);
  }, [httpsUrl]);

  return (
    <SignInPage title="This page needs HTTPS">
      <p>On plain HTTP, browsers withhold the microphone, and the cryptography that keeps this device’s key.</p>
      {!https && <Loading />}
      {https?.authority && <TrustSteps authority={https.authority} />}
      {httpsUrl && (
        <a class="button primary" href={httpsUrl}>
          Continue on HTTPS
        </a>
      )}
      {https && !httpsUrl && (
        <p class="note warn">
          This hub serves no HTTPS. Its owner can set <code>tls.enabled</code>, or put it behind a proxy and set{' '}
          <code>publicUrl</code>.
        </p>
      )}
    </SignInPage>
  );
}

function TrustSteps({ authority }: { authority: string }) {
  const isAndroid = /Android/.test(navigator.userAgent);
  // An iPad's user agent says Mac; only the touch screen tells them apart.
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
      <p class="muted">
        Before you trust it, check that the SHA-256 fingerprint in its details begins as the one that the hub printed
        when it started. This page was told <code>{authority.slice(0, 23)}</code>.
      </p>
    </>
  );
}
