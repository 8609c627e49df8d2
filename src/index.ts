/**
 * The five languages as namespaces, and what they share. Each is also an entry point of its own, such as `querent/daf`.
 *
 * @module querent
 */

export * as aql from "./aql.js";
export * as d2path from "./d2path.js";
export * as d2ql from "./d2ql.js";
export * as daf from "./daf.js";
export * as jsonql from "./jsonql.js";
export * as qql from "./qql.js";
export * from "./shared.js";
