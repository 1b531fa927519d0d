export interface S3Server {
  readonly endpoint: string;
  readonly credentials: { readonly accessKeyId: string; readonly secretAccessKey: string };
}

/** What tests can ask for. */
export interface Servers {
  /** Its URL. */
  redis: string;
  s3: S3Server;
}

export interface Started<Server> {
  readonly server: Server;
  stop(): unknown;
}

declare module 'vitest' {
  interface ProvidedContext {
    /** Where the test run hands out servers. */
    testServers: string;
  }
}
