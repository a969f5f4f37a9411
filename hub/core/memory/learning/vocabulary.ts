// Keyword lists for automatic tagging. Words are stemmed, so their endings do not matter. Names that are also everyday
// English words (such as "go") are not listed on their own.
import { phraseOf } from '../text/terms.ts';

/** Maps keywords and phrases to names, and finds the names whose keywords occur in a text. */
export class Vocabulary {
  readonly #byFirstTerm = new Map<string, { terms: string[]; name: string }[]>();

  constructor(entries: [name: string, words: string[]][]) {
    for (const [name, words] of entries) {
      for (const terms of words.map((word) => phraseOf(word).split(' '))) {
        const [first = ''] = terms;
        this.#byFirstTerm.set(first, [...(this.#byFirstTerm.get(first) ?? []), { terms, name }]);
      }
    }
  }

  /** Returns the names whose keywords occur in `terms`, most frequent first. */
  namesIn(terms: string[]): string[] {
    const counts = new Map<string, number>();
    for (const [index, term] of terms.entries()) {
      for (const entry of this.#byFirstTerm.get(term) ?? []) {
        if (entry.terms.every((each, offset) => terms[index + offset] === each))
          counts.set(entry.name, (counts.get(entry.name) ?? 0) + 1);
      }
    }
    return [...counts].sort((a, b) => b[1] - a[1]).map(([name]) => name);
  }
}

export const vocabularyOf = (table: Record<string, string>) =>
  new Vocabulary(Object.entries(table).map(([name, words]) => [name, words.split(/,\s+/)]));

const TECHNICAL = {
  authentication:
    'auth, authentication, login, sign in, jwt, oauth, oidc, sso, refresh token, access token, 2fa, passkey',
  security: 'security, vulnerability, encryption, xss, csrf, injection, tls, jwt, cve, firewall',
  database: 'database, sql, postgres, postgresql, mysql, sqlite, mongodb, redis, schema, orm',
  api: 'api, endpoint, graphql, grpc, webhook, openapi',
  architecture: 'architecture, microservices, monolith, design pattern, dependency injection',
  testing: 'unit test, integration test, test suite, test coverage, pytest, vitest, jest, flaky',
  deployment: 'deploy, deployment, docker, kubernetes, terraform, rollout, ci pipeline',
  performance: 'latency, throughput, benchmark, profiler, memory leak, cache',
  'bug-fix': 'bug, bugfix, regression, stack trace, segfault, hotfix',
  refactoring: 'refactor, technical debt',
  frontend: 'frontend, css, html, vue, svelte, tailwind',
  networking: 'dns, wifi, wi-fi, router, vpn, mqtt, tcp, subnet',
};

const EVERYDAY = {
  'smart-home': 'home assistant, zigbee, thermostat, smart plug, tasmota, esphome',
  shopping: 'shopping, groceries, supermarket',
  cooking: 'recipe, cook, bake, oven, ingredients',
  health: 'doctor, dentist, medicine, prescription, allergic, allergy, workout',
  travel: 'flight, hotel, vacation, holiday, passport, itinerary',
  money: 'invoice, mortgage, tax, insurance, salary, bank',
};

const LANGUAGES = {
  typescript: 'typescript',
  javascript: 'javascript',
  python: 'python',
  rust: 'rustc, rustup, in rust, rust crate',
  go: 'golang',
  java: 'java',
  kotlin: 'kotlin',
  swift: 'swiftui, xcode',
  'c++': 'c++, cpp',
  'c#': 'c#, dotnet',
  ruby: 'ruby on rails, rubygems',
  php: 'php',
  bash: 'bash, shell script',
};
const TECHNOLOGIES_BY_ALIAS = {
  postgresql: 'postgres, postgresql',
  kubernetes: 'kubernetes, k8s',
  nodejs: 'node.js, nodejs',
  nextjs: 'next.js, nextjs',
  react: 'reactjs, react.js, react component, react hook, jsx',
  'raspberry-pi': 'raspberry pi',
  aws: 'aws lambda, amazon web services, ec2',
};
const TECHNOLOGIES_BY_NAME = `jwt oauth mysql sqlite mongodb redis kafka graphql grpc docker terraform nginx linux git vue svelte tailwind django
  fastapi pytorch vitest jest pytest webpack vite mqtt zigbee esp32 arduino websocket ollama`;

export const TECHNICAL_TOPICS = Object.keys(TECHNICAL);
export const TOPICS = vocabularyOf({ ...TECHNICAL, ...EVERYDAY });
export const TECHNOLOGIES = vocabularyOf({
  ...LANGUAGES,
  ...TECHNOLOGIES_BY_ALIAS,
  ...Object.fromEntries(TECHNOLOGIES_BY_NAME.split(/\s+/).map((name) => [name, name])),
});
