import { QueryError } from "../core/error.js";
import { didYouMean } from "../core/nearest.js";

/** How a language turns what a callback does into its own terms. `State` is usually an expression node. */
export interface ProxyRules<State> {
  /** `x.name` */
  field(state: State, name: string): State;
  /** `x.name(…)`. It gives the call's result, which is often another proxy. */
  method(state: State, name: string, values: readonly unknown[]): unknown;
  /** The text for logs and string conversion. */
  describe(state: State): string;
}

const states = /* @__PURE__ */ new WeakMap<object, { readonly rules: unknown; readonly get: () => unknown }>();

/**
 * The value that a builder's callback gets. A member is a field and a call is a method, so that a field may have any
 * name: `e.stats.count.eq(3)`, `e.tags.count()`. The caller gives it its type.
 */
export function fieldProxy<State>(state: State, rules: ProxyRules<State>): unknown {
  return makeProxy(() => state, rules, "", true);
}

/** The state behind a proxy made with these rules; undefined for any other value. */
export function stateOf<State>(value: unknown, rules: ProxyRules<State>): State | undefined {
  const found = states.get(value as object);
  return found?.rules === rules ? (found.get() as State) : undefined;
}

/** A member's state is made only when it is used as a field, since the name of a method need not be a valid one. */
function makeProxy<State>(
  get: () => State,
  rules: ProxyRules<State>,
  name: string,
  thenable: boolean,
  owner = get,
): object {
  const describe = (): string => rules.describe(get());
  const target = Object.assign(() => {}, { [Symbol.for("nodejs.util.inspect.custom")]: describe });
  const proxy = new Proxy(target, {
    get(_, key) {
      if (typeof key === "symbol") return key === Symbol.toPrimitive ? describe : Reflect.get(target, key);
      return key === "then" && !thenable ? undefined : makeProxy(() => rules.field(get(), key), rules, key, true, get);
    },
    apply(_, __, values: unknown[]) {
      const [resolve] = values;
      // `await x` calls `x.then(resolve)`. It gets a twin that has no `then`, or it would never finish.
      if (name === "then" && typeof resolve === "function" && !states.has(resolve)) {
        return resolve(makeProxy(owner, rules, "", false));
      }
      return name === "toJSON" ? rules.describe(owner()) : rules.method(owner(), name, values);
    },
  });
  states.set(proxy, { rules, get });
  return proxy;
}

/** The error for a call that is no method of a proxy. */
export function unknownMethod(name: string, known: Iterable<string>): QueryError {
  return new QueryError("usage", `an expression has no method ${name}()`, { hint: didYouMean(name, known) });
}
