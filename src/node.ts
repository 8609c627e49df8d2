/**
 * Sources that read files. This is the only entry point that needs Node.js.
 *
 * @module querent/node
 */
export * from "./sources/aql/node/index.js";
export * from "./sources/d2ql/node/index.js";
export * from "./sources/daf/node/index.js";
export * from "./sources/jsonql/node/index.js";
export * from "./sources/node/index.js";
export * from "./sources/qql/node/index.js";
