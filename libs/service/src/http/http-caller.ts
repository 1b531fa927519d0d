import { createParamDecorator } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { Caller } from '../caller.js';
import { connectionOf } from './http-connection.js';

export const callerOf = ({ id, raw }: FastifyRequest): Caller => ({ requestId: id, signal: connectionOf(raw)?.signal });

/** Gives a route its `Caller`. */
export const HttpCaller = createParamDecorator((_data, context) =>
  callerOf(context.switchToHttp().getRequest<FastifyRequest>()),
);
