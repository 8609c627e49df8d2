/** What every language's entry point exports beside its own names. */
export type { Result, ResultAsync } from "neverthrow";
export type { Visit, Visitor } from "./ast/walk.js";
export type { CanonicalOptions } from "./canonical/print.js";
export type { Completion, Completions, SyntaxToken, TokenKind } from "./core/editor.js";
export { type ErrorCode, type ErrorDetails, QueryError, type Span } from "./core/error.js";
export type { Json, JsonObject } from "./core/json.js";
export type { Limits, MemoryOptions } from "./core/limits.js";
export type { Plan, PlanStep } from "./eval/plan.js";
export type { Progress, RunOptions } from "./eval/run.js";
export type { ParseOptions } from "./parse/input.js";
export type { HttpOptions } from "./sources/http/endpoint.js";
export type { Flat, Inherited, Loose, Mistake } from "./types/loose.js";
