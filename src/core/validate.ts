import { ArkErrors, scope } from "arktype";
import { type ErrorCode, QueryError } from "./error.js";
import { jsonPath } from "./json.js";

const makeScope = () => scope({}, { jitless: true });
let sharedScope: ReturnType<typeof makeScope> | undefined;

/** arktype's `type`, in a scope that generates no code, so that it runs under a Content-Security-Policy. */
export type Define = ReturnType<typeof makeScope>["type"];

/** Checks a value from outside. `what` and `path` say where it came from, for the error. */
export type Validator<Value> = (value: unknown, what: string, path?: readonly PropertyKey[]) => Value;

/** A validator whose schema is built on first use, so that importing it costs nothing. */
export function validator<Schema extends ((value: unknown) => unknown) & { readonly infer: unknown }>(
  define: (type: Define) => Schema,
  code: ErrorCode = "data",
): Validator<Schema["infer"]> {
  let schema: Schema | undefined;
  return (value, what, path = []) => {
    sharedScope ??= makeScope();
    schema ??= define(sharedScope.type);
    const checked = schema(value);
    if (!(checked instanceof ArkErrors)) return checked;
    const [issue] = checked;
    const place = jsonPath([...path, ...(issue?.path ?? [])]);
    throw new QueryError(code, `${what}${place && `: ${place}`} ${issue?.message.slice(0, 300)}`);
  };
}
