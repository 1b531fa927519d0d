import { ApiError } from '@skerry/api';

/** A call that did not reach another skerry, or whose connection broke, as against one that it refused. */
export class NoAnswer extends ApiError {
  constructor(detail: string) {
    super('unavailable', detail);
  }
}
