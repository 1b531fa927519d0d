import { Controller, Get, HttpCode, Inject, Post, Query } from '@nestjs/common';
import { type JobsStatus, refuseParameters, type RetryResponse } from '@skerry/api';
import { JobsService } from './jobs.service.js';

@Controller('v1/jobs')
export class JobsController {
  constructor(@Inject(JobsService) private readonly jobs: JobsService) {}

  @Get()
  list(@Query() query: unknown): Promise<JobsStatus> {
    refuseParameters(query);
    return this.jobs.list();
  }

  @Post('retry')
  @HttpCode(200)
  retry(@Query() query: unknown): Promise<RetryResponse> {
    refuseParameters(query);
    return this.jobs.retry();
  }
}
