/** A request's share of `--max-buffer-bytes`. */
export interface Lease {
  /** Says how much the request holds now. Throws `overloaded` if there is no room for it. */
  resize(bytes: number): void;
}
