import { RouteConfig } from '@nestjs/platform-fastify';
import type { Access } from '../access-policy.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    access?: Access;
  }
}

/** Opens a route to less than full access, which is what a route needs unless it says otherwise. */
export const Allow = (access: Exclude<Access, 'full'>): MethodDecorator => RouteConfig({ access });
