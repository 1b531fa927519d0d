import { createParamDecorator } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { Caller } from '../caller.js';

/** Gives a route its `Caller`. */
export const HttpCaller = createParamDecorator((_data, context): Caller => ({
  requestId: context.switchToHttp().getRequest<FastifyRequest>().id,
}));
