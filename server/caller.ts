/** Who a request comes from. */

export interface Caller {
  readonly keyId: string;
  /** Null for an admin. */
  readonly customerId: string | null;
}
