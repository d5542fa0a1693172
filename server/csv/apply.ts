/** Stores the records of a file, within one transaction that any problem rolls back. */

import { isDeepStrictEqual } from "node:util";
import { CUSTOMER, type Customer, type CustomerFields } from "../entities/customer.js";
import type { CustomerRepository } from "../store/customer-repository.js";
import { idPattern } from "../store/ids.js";
import { Problems } from "./problems.js";
import type { CsvRecord, CsvRecords } from "./records.js";
import { problemAt } from "./rows.js";

const CUSTOMER_ID = idPattern(CUSTOMER.idPrefix);

const UNKNOWN_ID =
  "no customer has this id; leave it blank to create one, or rename the column if the ids are your own";

export interface ImportCounts {
  readonly created: number;
  readonly updated: number;
}

/** Throws `BadCsv`. */
export function applyRows(
  { columns, records }: CsvRecords,
  customers: CustomerRepository,
): ImportCounts {
  const problems = new Problems();
  const idIndex = columns.findIndex((column) => column.kind === "id");
  const attributeNames = new Set(
    columns.filter((column) => column.kind === "attribute").map((column) => column.heading),
  );
  let updated = 0;

  for (const record of records) {
    const { row, id } = record;
    const old = id === undefined ? undefined : customers.find(id);

    if (id !== undefined && old === undefined && !(record.isExported && CUSTOMER_ID.test(id))) {
      problems.add(problemAt(row, idIndex, "id", UNKNOWN_ID));
      continue;
    }

    const patch = { ...record.patch, attributes: attributesOf(record, old, attributeNames) };
    const result = CUSTOMER.createSchema.safeParse({ ...(old && fieldsOf(old)), ...patch });

    if (!result.success) {
      const [issue] = result.error.issues;
      const field = String(issue?.path[0]);
      const message = field in patch ? String(issue?.message) : "is required for a new customer";
      problems.add(problemAt(row, -1, field, message));
    } else if (old === undefined) {
      customers.insert(result.data, id);
    } else {
      updated++;
      if (!isDeepStrictEqual(fieldsOf(old), result.data)) {
        customers.update(old.id, result.data);
      }
    }
  }

  problems.throwIfAny();
  return { created: records.length - updated, updated };
}

function fieldsOf({ id, version, createdAt, updatedAt, ...fields }: Customer): CustomerFields {
  return fields;
}

/** An `attributes` column replaces the old ones. Without it, a blank cell removes its attribute. */
function attributesOf(
  { patch, attributes }: CsvRecord,
  old: Customer | undefined,
  namesInFile: ReadonlySet<string>,
): CustomerFields["attributes"] {
  const kept = Object.entries(old?.attributes ?? {}).filter(
    ([name]) => !namesInFile.has(name) || Object.hasOwn(attributes, name),
  );
  return { ...(patch.attributes ?? Object.fromEntries(kept)), ...attributes };
}
