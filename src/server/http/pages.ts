import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { VERSION } from '../../platform/version.js';
import { varyByAccept, wantsPage } from './accept.js';

const PAGES = fileURLToPath(new URL('../../../dist/pages', import.meta.url));

// Pages load nothing from another host. The editors inject their styles and embed their fonts.
const CONTENT_SECURITY_POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; font-src 'self' data:; frame-ancestors 'none'";

export function sendPage(reply: FastifyReply, name: string): FastifyReply {
  return reply.header('content-security-policy', CONTENT_SECURITY_POLICY).sendFile(`${name}.html`);
}

const LINKS = {
  graphql: '/graphql',
  docs: '/docs',
  openapi: '/openapi.json',
  videos: '/videos',
  customers: '/customers',
  health: '/healthz',
  readiness: '/readyz',
  metrics: '/metrics',
};

export async function servePages(app: FastifyInstance): Promise<void> {
  await app.register(fastifyStatic, { root: PAGES, serve: false });
  const open = { config: { access: 'public' } } as const;
  app.get('/', open, (request, reply) => {
    varyByAccept(reply);
    return wantsPage(request)
      ? sendPage(reply, 'home')
      : { name: 'video-store', version: VERSION, links: LINKS };
  });
  app.get('/docs', open, (_request, reply) => sendPage(reply, 'docs'));
  app.get<{ Params: { file: string } }>('/assets/:file', open, (request, reply) =>
    /^[\w-][\w.-]*$/.test(request.params.file)
      ? reply.sendFile(request.params.file)
      : reply.callNotFound(),
  );
}
