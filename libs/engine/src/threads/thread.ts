export type ArgumentsOf<Method> = Method extends (...args: infer Arguments) => unknown ? Arguments : never;
export type ResultOf<Method> = Method extends (...args: never[]) => infer Result ? Result : never;

/** Runs the synchronous methods of one object of type `T`, one at a time and in the order of the calls. */
export interface Thread<T> {
  /** Calls that have no answer yet. */
  readonly pending: number;
  /** How long the present call has been running. */
  readonly busyMs: number;
  /** Once true, every call fails. */
  readonly isStopped: boolean;
  /** Buffers in `transfer` may be unusable afterwards. */
  call<K extends keyof T & string>(
    method: K,
    args: ArgumentsOf<T[K]>,
    transfer?: readonly ArrayBuffer[],
  ): Promise<ResultOf<T[K]>>;
  /** Stops at once, and fails the pending calls. */
  close(): Promise<void>;
}
