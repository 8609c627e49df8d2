import { validator } from "../../../core/validate.js";

/** Describes a dense property, or one list of a sparse one. */
export const checkArray = /* @__PURE__ */ validator((type) =>
  type({
    format: "'dense'",
    eltype: "string",
    "n_elements?": "number.integer >= 0",
    "packed_format?": "string",
    "chunk_shape?": "(number.integer > 0)[]",
    "compression?": "string",
    "index_location?": "'start' | 'end'",
  }),
);

export type ArrayDescriptor = ReturnType<typeof checkArray>;

/** Describes any property. A sparse one has `eltype` and `indtype` in version 1.0, and a member for each list in 1.1. */
export const checkProperty = /* @__PURE__ */ validator((type) =>
  type({
    format: "'dense' | 'sparse'",
    "eltype?": "string",
    "indtype?": "string",
    "nzind?": "object",
    "colptr?": "object",
    "rowval?": "object",
    "nzval?": "object",
  }),
);

export const checkMarker = /* @__PURE__ */ validator((type) => type({ version: ["number.integer", "number.integer"] }));
