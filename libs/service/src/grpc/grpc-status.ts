import { Metadata, type ServiceError, status, type StatusObject } from '@grpc/grpc-js';
import { ApiError, grpcStatusOf, isErrorCode, type Problem } from '@skerry/api';
import { NoAnswer } from './no-answer.js';

export const REQUEST_ID = 'x-request-id';
const ERROR_CODE = 'skerry-error-code';
const ERROR_POSITION = 'skerry-error-position';

/** The text travels percent-encoded in a trailer, and most clients take only 8 KB of those. */
const MAX_DETAIL_LENGTH = 800;

export function statusOf({ code, detail, position }: Problem): StatusObject {
  const metadata = new Metadata();
  metadata.set(ERROR_CODE, code);
  if (position !== undefined) metadata.set(ERROR_POSITION, String(position));
  const details = detail.length > MAX_DETAIL_LENGTH ? `${detail.slice(0, MAX_DETAIL_LENGTH)}…` : detail;
  return { code: status[grpcStatusOf(code)], details: details.toWellFormed(), metadata };
}

/** The error that another skerry raised. A call that failed on the way there is a `NoAnswer` or a `timeout`. */
export function errorOf({ code, details, metadata }: ServiceError): ApiError {
  const [ownCode] = metadata.get(ERROR_CODE);
  if (isErrorCode(ownCode)) return new ApiError(ownCode, details);
  if (code === status.DEADLINE_EXCEEDED) return new ApiError('timeout', 'The deadline passed.');
  return new NoAnswer(`${details.replace(/\.? *(Resolution note: *)?$/, '')}.`);
}
