export type { AnnDataNames, DafOpenOptions } from "../options.js";
export { openDaf } from "./open.js";
