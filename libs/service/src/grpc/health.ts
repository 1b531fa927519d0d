import { setTimeout } from 'node:timers/promises';
import { ApiError } from '@skerry/api';
import type { Readiness } from '../readiness.js';
import { GrpcRoutes, PUBLIC_MESSAGE_LIMIT } from './grpc-routes.js';

const WATCH_INTERVAL_MS = 250;

interface HealthRequest {
  readonly service?: string;
}

/**
 * The standard health service, in which the whole server and each of `services` is serving when `/readyz` says so.
 * A watch ends when the server stops, since it would otherwise hold up the drain.
 */
export function healthRoutes(services: readonly string[], readiness: Readiness, isStopping: () => boolean): GrpcRoutes {
  const known = ['', ...services];
  const statusOf = (service: string) => {
    if (!known.includes(service)) return 'SERVICE_UNKNOWN';
    return isStopping() || readiness.unmet().length > 0 ? 'NOT_SERVING' : 'SERVING';
  };
  const method = (name: string) => ({
    name: `grpc.health.v1.Health/${name}`,
    access: 'public' as const,
    limit: PUBLIC_MESSAGE_LIMIT,
  });
  const routes = new GrpcRoutes();

  routes.unary(method('Check'), ({ service = '' }: HealthRequest) => {
    if (known.includes(service)) return { status: statusOf(service) };
    throw new ApiError('service-not-found', `This process has no service named ${JSON.stringify(service)}.`);
  });
  routes.serverStream(method('Watch'), async ({ service = '' }: HealthRequest, send, { signal }) => {
    for (let sent: string | undefined; ; await setTimeout(WATCH_INTERVAL_MS, undefined, { signal })) {
      const isLast = isStopping();
      const status = statusOf(service);
      if (status !== sent) await send({ status });
      if (isLast) return;
      sent = status;
    }
  });
  return routes;
}
