import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { VERSION } from '../version.js';

const PAGES = fileURLToPath(new URL('../../dist/pages', import.meta.url));

// Pages load nothing from another host. The editors inject their styles and embed their fonts.
const CONTENT_SECURITY_POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; font-src 'self' data:; frame-ancestors 'none'";

export const wantsPage = (request: FastifyRequest): boolean =>
  request.method !== 'POST' && request.headers.accept?.includes('text/html') === true;

export function sendPage(reply: FastifyReply, name: string): FastifyReply {
  return reply
    .header('content-security-policy', CONTENT_SECURITY_POLICY)
    .header('vary', 'accept')
    .sendFile(`${name}.html`);
}

const PLACES = {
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
  app.get('/', open, (request, reply) =>
    wantsPage(request)
      ? sendPage(reply, 'home')
      : { name: 'video-store', version: VERSION, links: PLACES },
  );
  app.get('/docs', open, (_request, reply) => sendPage(reply, 'docs'));
  app.get<{ Params: { file: string } }>('/assets/:file', open, (request, reply) =>
    /^[\w-][\w.-]*$/.test(request.params.file)
      ? reply.sendFile(request.params.file)
      : reply.callNotFound(),
  );
}
