import { type DynamicModule, Module } from '@nestjs/common';
import type { Logger } from 'pino';
import { GrpcRoutes } from './grpc/grpc-routes.js';
import { OperationsController } from './http/operations.controller.js';
import { LocalReaders } from './local-readers.js';
import { Metrics } from './metrics.js';
import { Readiness } from './readiness.js';
import { ReferenceController } from './reference/reference.controller.js';
import type { Settings } from './settings/definitions.js';
import { LOGGER, SETTINGS } from './tokens.js';
import { UnloggedChanges } from './unlogged-changes.js';

/** What every service shares. It is global, so a service's module need not import it. */
@Module({})
export class ServiceModule {
  static with(settings: Settings, log: Logger): DynamicModule {
    const providers = [
      { provide: SETTINGS, useValue: settings },
      { provide: LOGGER, useValue: log },
      GrpcRoutes,
      LocalReaders,
      Metrics,
      Readiness,
      UnloggedChanges,
    ];
    return {
      module: ServiceModule,
      global: true,
      controllers: [OperationsController, ReferenceController],
      providers,
      exports: providers,
    };
  }
}
