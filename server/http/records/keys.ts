import { z } from "zod";
import { KEY, type KeyFields } from "../../entities/key.js";
import type { Revocations } from "../../runs/revocations.js";
import type { Store } from "../../store/store.js";
import { applyPatch, type Change, type Collection, requireCustomer } from "./collection.js";

export const issuedKeySchema = KEY.recordSchema.extend({
  secret: z.string().describe("What to send as the bearer token. It is never shown again."),
});

export function keyCollection(store: Store, revocations: Revocations): Collection<KeyFields> {
  const collection: Collection<KeyFields> = {
    entity: KEY,
    repository: store.keys,
    customersMay: "nothing",
    createdSchema: issuedKeySchema,

    create: (fields) =>
      store.write(() => {
        requireCustomer(store, fields.customerId);
        return store.keys.issue(fields);
      }),

    update: (change, patch) => store.write(() => applyPatch(collection, change.current(), patch)),

    async remove(change: Change<KeyFields>): Promise<void> {
      const removedId = await store.write(() => {
        const { id } = change.current();
        store.keys.remove(id);
        return id;
      });

      revocations.keyDeleted(removedId);
    },
  };
  return collection;
}
