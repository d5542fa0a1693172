import { z } from "zod";
import { defineEntity, type FieldsOf, type Stored } from "./entity.js";
import { filledText, reference } from "./values.js";

export const KEY = defineEntity(
  {
    name: "key",
    collection: "keys",
    label: "Keys",
    description: "Credentials for the API. A secret is shown once, when its key is made.",
    idPrefix: "key",
  },
  {
    name: {
      label: "Name",
      description: "Who or what uses the key.",
      type: "string",
      schema: filledText(200),
      inTable: true,
      searched: true,
    },
    customerId: {
      label: "Customer",
      description: "The customer that the key acts as. Without one, it is an admin key.",
      type: "reference",
      references: "customers",
      schema: reference,
      fallback: null,
      fixed: true,
      inTable: true,
    },
    prefix: {
      label: "Prefix",
      description: "How the secret begins, to tell keys apart.",
      type: "string",
      schema: z.string(),
      readOnly: true,
      inTable: true,
      searched: true,
    },
  },
);

export type KeyFields = FieldsOf<typeof KEY>;
export type Key = Stored<KeyFields>;
