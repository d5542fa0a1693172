import { CUSTOMER, type CustomerFields } from "../../entities/customer.js";
import type { Revocations } from "../../runs/revocations.js";
import type { Store } from "../../store/store.js";
import { ApiError } from "../errors.js";
import { applyPatch, type Change, type Collection } from "./collection.js";

export function customerCollection(
  store: Store,
  revocations: Revocations,
): Collection<CustomerFields> {
  const collection: Collection<CustomerFields> = {
    entity: CUSTOMER,
    repository: store.customers,
    customersMay: "read",
    cascades: "the customer's scripts and sessions",

    create: (fields) => store.write(() => store.customers.insert(fields)),
    update: (change, patch) => store.write(() => applyPatch(collection, change.current(), patch)),

    async remove(change: Change<CustomerFields>, cascade: boolean): Promise<void> {
      const removedId = await store.write(() => {
        const { id } = change.current();
        if (!cascade && store.customers.ownsAnything(id)) {
          throw new ApiError(
            "customer_in_use",
            "the customer owns scripts or sessions; add ?cascade=true to delete them too",
          );
        }

        store.customers.remove(id);
        return id;
      });

      await revocations.customerDeleted(removedId);
    },
  };
  return collection;
}
