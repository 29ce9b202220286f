// Serves the page beside a demo store. With STORE_URL set, it uses that store instead.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { context } from 'esbuild';

async function startDemoStore() {
  const args = [
    '../../dist/main.js',
    'serve',
    '--demo',
    '--port',
    '0',
    '--host',
    'localhost',
    '--log-level',
    'warn',
  ];
  const store = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => store.kill());
  process.on('exit', () => store.kill());
  store.on('exit', (code) => process.exit(code ?? 1));
  const [greeting] = await once(store.stdout, 'data');
  return /(http:\S+)\/graphql/.exec(greeting)[1];
}

const storeUrl = process.env.STORE_URL ?? (await startDemoStore());
const bundler = await context({
  entryPoints: ['src/main.tsx', 'src/index.html'],
  bundle: true,
  format: 'esm',
  minify: true,
  outdir: 'dist',
  write: false,
  loader: { '.html': 'copy' },
  define: { STORE_URL: JSON.stringify(storeUrl) },
});
const { port } = await bundler.serve({ host: '127.0.0.1', port: Number(process.env.PORT ?? 5173) });
console.log(`Front desk  http://127.0.0.1:${port}\nIts store   ${storeUrl}/graphql`);
