import type { IssuedKey } from "./record-types.js";
import { type RequestOptions, Transport } from "./transport.js";

/** Exchanges the token in the address that the server printed for a new admin key. Works once. */
export async function redeemSignInToken(
  url: string | URL,
  token: string,
  options: RequestOptions = {},
): Promise<IssuedKey> {
  return new Transport(url, token).json("POST", ["v1", "sign-in"], options);
}
