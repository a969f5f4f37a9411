// Where in the dashboard the owner is: `#/SCREEN/ID`.
import { signal } from '@preact/signals';

function read(): { screen: string; id?: string } {
  const [, screen = '', id] = /^#\/([\w-]*)(?:\/([\w.-]+))?/.exec(location.hash) ?? [];
  return { screen, id };
}

export const route = signal(read());
addEventListener('hashchange', () => {
  route.value = read();
});

export const hrefTo = (screen: string, id?: string) => (id ? `#/${screen}/${id}` : `#/${screen}`);
