/**
 * The five languages as namespaces, and what they share. Each is also an entry point of its own, such as `querent/daf`.
 *
 * @module querent
 */
export * from "./shared.js";
