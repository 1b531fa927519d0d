import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException, NotFoundException } from '@nestjs/common';
import { ApiError, type Problem, problemOf } from '@skerry/api';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Logger } from 'pino';

const RETRY_AFTER_SECONDS = 1;

export const PROBLEM_TYPE = 'application/problem+json';

export const problemJson = (problem: Problem) => JSON.stringify({ title: STATUS_CODES[problem.status], ...problem });

function frameworkStatus(error: Error): unknown {
  if (error instanceof HttpException) return error.getStatus();
  return 'statusCode' in error ? error.statusCode : undefined;
}

/** Puts the refusals of Nest and Fastify in our terms. */
function translate(error: unknown, { method, url, headers }: FastifyRequest): unknown {
  if (error instanceof NotFoundException) {
    return new ApiError('route-not-found', `There is no route ${method} ${url.split('?', 1).join()}.`);
  }
  if (!(error instanceof Error)) return error;
  const status = frameworkStatus(error);
  if (typeof status !== 'number' || status >= 500) return error;
  if (status !== 415) return new ApiError('invalid-request', error.message);
  return new ApiError('unsupported-media-type', `The Content-Type "${headers['content-type']}" is not a media type.`);
}

/** Answers every error as `application/problem+json`. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(private readonly log: Logger) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const http = host.switchToHttp();
    this.answer(error, http.getRequest(), http.getResponse());
  }

  answer(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
    void reply.send(this.describe(error, request, reply));
  }

  /** Sets the status and the headers, and gives the body. */
  describe(error: unknown, request: FastifyRequest, reply: FastifyReply): string {
    const problem = problemOf(translate(error, request));
    if (problem.status === 500) {
      this.log.error({ err: error, requestId: request.id }, `${request.method} ${request.routeOptions.url} failed.`);
    }
    if (problem.code === 'unauthorized') reply.header('www-authenticate', 'Bearer');
    if (problem.status === 429 || problem.status === 503) reply.header('retry-after', RETRY_AFTER_SECONDS);
    if (problem.status === 408) reply.header('connection', 'close');
    // Discarding the rest of the body lets a caller who is still sending get as far as reading the answer.
    request.raw.unpipe().resume();
    void reply.status(problem.status).type(`${PROBLEM_TYPE}; charset=utf-8`);
    return problemJson(problem);
  }
}
