// The dashboard's current route, read from the URL fragment `#/SCREEN/ID`.
import { signal } from '@preact/signals';

function parseRoute(): { screen: string; id?: string } {
  const [, screen = '', id] = /^#\/([\w-]*)(?:\/([\w.-]+))?/.exec(location.hash) ?? [];
  return { screen, id };
}

export const route = signal(parseRoute());
addEventListener('hashchange', () => {
  route.value = parseRoute();
});

export const hrefTo = (screen: string, id?: string) => (id ? `#/${screen}/${id}` : `#/${screen}`);
