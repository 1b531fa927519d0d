import { Controller, Get, Header, Inject } from '@nestjs/common';
import { ApiError } from '@skerry/api';
import { Registry } from 'prom-client';
import { Metrics } from '../metrics.js';
import { Readiness } from '../readiness.js';
import { Allow } from './allow.js';

/** The routes that every process has. */
@Controller()
export class OperationsController {
  constructor(
    @Inject(Readiness) private readonly readiness: Readiness,
    @Inject(Metrics) private readonly metrics: Metrics,
  ) {}

  @Get('healthz')
  @Allow('public')
  health(): { status: string } {
    return { status: 'ok' };
  }

  @Get('readyz')
  @Allow('public')
  ready(): { status: string } {
    const unmet = this.readiness.unmet();
    if (unmet.length > 0) throw new ApiError('unavailable', `Not ready. Waiting for: ${unmet.join(', ')}.`);
    return { status: 'ready' };
  }

  @Get('metrics')
  @Allow('read')
  @Header('content-type', Registry.PROMETHEUS_CONTENT_TYPE)
  scrape(): Promise<string> {
    return this.metrics.registry.metrics();
  }
}
