import { type Problem, problemOf } from '@skerry/api';
import { Schema, type SchemaDefinition } from '@skerry/engine';
import { type DeleteTask, encodeDelete, resolveDelete } from './read-delete.js';

/** Answers once the thread has loaded its code. */
export const start = (): string => '';

/** Gives a refusal back as a value, since a thrown error loses its code between threads. */
export default function readOnThread(task: DeleteTask & { schema: SchemaDefinition }): string | Problem {
  const schema = new Schema(task.schema);
  try {
    return encodeDelete(resolveDelete(task, schema), schema);
  } catch (error) {
    const problem = problemOf(error);
    if (problem.status === 500) throw error;
    return problem;
  }
}
