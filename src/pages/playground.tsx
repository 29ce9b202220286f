import { createGraphiQLFetcher } from '@graphiql/toolkit';
import { GraphiQL } from 'graphiql';
import 'graphiql/style.css';
import { createRoot } from 'react-dom/client';
import { EXAMPLES } from './examples/index.js';
import './playground.css';

const WORKERS: Record<string, string> = { json: 'json', graphql: 'graphql' };
Object.assign(globalThis, {
  MonacoEnvironment: {
    getWorker: (_id: string, label: string): Worker =>
      new Worker(`/assets/${WORKERS[label] ?? 'editor'}.worker.js`, { type: 'module' }),
  },
});

const fetcher = createGraphiQLFetcher({ url: '/graphql', enableIncrementalDelivery: false });

createRoot(document.getElementById('playground') as HTMLElement).render(
  <GraphiQL fetcher={fetcher} defaultTabs={EXAMPLES.map((query) => ({ query }))} />,
);
