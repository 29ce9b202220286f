import type { FastifyInstance } from 'fastify';
import { Histogram, Registry, collectDefaultMetrics } from 'prom-client';

declare module 'fastify' {
  interface FastifyInstance {
    /** What `/metrics` reports. */
    metrics: Registry;
  }
}

export const DURATION_BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10];

let processMetrics: Registry | undefined;

/** One log line and one measurement for each request. Neither has its URL, which can be personal. */
export function observeRequests(app: FastifyInstance): void {
  if (!processMetrics)
    collectDefaultMetrics({
      register: (processMetrics = new Registry()),
      eventLoopMonitoringPrecision: 100,
    });
  const register = Registry.merge([processMetrics]);
  app.decorate('metrics', register);
  const durations = new Histogram({
    name: 'http_request_duration_seconds',
    help: 'Time to answer a request',
    labelNames: ['method', 'route', 'status'],
    buckets: DURATION_BUCKETS,
    registers: [register],
  });

  app.addHook('onRequest', (request, reply, next) => {
    void reply.header('x-request-id', request.id);
    next();
  });
  app.addHook('onResponse', (request, { statusCode: status, elapsedTime }, next) => {
    const { method, caller } = request;
    const route = request.routeOptions.url ?? 'none';
    durations.observe({ method, route, status }, elapsedTime / 1000);
    request.log.info(
      { method, route, status, ms: Math.round(elapsedTime), keyId: caller?.id },
      'request',
    );
    next();
  });
  app.get('/metrics', { config: { access: 'readMetrics' } }, (_request, reply) => {
    void reply.type(register.contentType);
    return register.metrics();
  });
}
