import { loadSync, type MethodDefinition, type PackageDefinition, type ServiceDefinition } from '@grpc/proto-loader';
import { PROTO_FOLDER } from '@skerry/api';

export type Method = MethodDefinition<object, object>;

export function loadProtos(files: string[], { keepCase = false } = {}): PackageDefinition {
  // A 64-bit field is a counter here. Documents, whose numbers may need every bit, travel as JSON text.
  return loadSync(files, { includeDirs: [PROTO_FOLDER], longs: Number, keepCase });
}

/** `name` is `package.Service/Method`. */
export function methodOf(protos: PackageDefinition, name: string): Method {
  const [service = '', method = ''] = name.split('/');
  const found = (protos[service] as ServiceDefinition | undefined)?.[method];
  if (!found) throw new Error(`No .proto file declares ${name}.`);
  return found;
}
