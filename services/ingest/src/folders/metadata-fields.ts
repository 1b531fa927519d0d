import { EngineError, Schema, type SchemaLimits } from '@skerry/engine';
import { FILES_SCHEMA, type FileEvent } from '@skerry/store';

/** The schema of `files`, keeping whatever a user has set or added. */
export function withFileFields(current: Schema | undefined): Schema {
  if (!current) return new Schema(FILES_SCHEMA);
  return current.extend(current.field('contents') ? { fields: FILES_SCHEMA.fields } : FILES_SCHEMA, {
    maxFields: Infinity,
  });
}

/** Adds a text field for each new key that can have one: `usableMetadata` drops the rest. */
export function withMetadataFields(schema: Schema, files: readonly FileEvent[], limits: SchemaLimits): Schema {
  for (const key of new Set(files.flatMap(({ metadata = [] }) => metadata.map(([name]) => name)))) {
    if (schema.field(key)) continue;
    try {
      schema = schema.extend({ fields: { [key]: FILES_SCHEMA.fields.title } }, limits);
    } catch (error) {
      if (!(error instanceof EngineError)) throw error;
    }
  }
  return schema;
}

export function usableMetadata(schema: Schema, { metadata }: FileEvent): FileEvent['metadata'] {
  return metadata?.filter(([key]) => schema.field(key));
}
