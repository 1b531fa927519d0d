export interface S3Server {
  readonly endpoint: string;
  readonly credentials: { readonly accessKeyId: string; readonly secretAccessKey: string };
}

/** The SDK is given everything, so that it looks for nothing elsewhere. */
export function awsVariables({ endpoint, credentials }: S3Server): Record<string, string> {
  return {
    AWS_ENDPOINT_URL_S3: endpoint,
    AWS_REGION: 'us-east-1',
    AWS_ACCESS_KEY_ID: credentials.accessKeyId,
    AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
    AWS_EC2_METADATA_DISABLED: 'true',
  };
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
