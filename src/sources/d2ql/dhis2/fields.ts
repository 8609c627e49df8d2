/** Works out `fields=`: every path that the local stages read from the rows. */
import { argumentKind, isBuiltIn } from "../../../ast/d2ql/functions.js";
import type { CallNode, Expression, Step } from "../../../ast/d2ql/nodes.js";
import type { Stage } from "../../../ast/d2ql/program-nodes.js";
import { bareName, literalValue, operandsOf } from "../../../ast/d2ql/shapes.js";
import { isWord } from "../../../ast/d2ql/vocabulary.js";
import type { Json } from "../../../core/json.js";
import type { Demand } from "../../../eval/d2ql/source.js";
import type { Run } from "../../../eval/run.js";
import type { TypeSchema } from "../../../types/d2ql/description.js";

/** A place in a row. */
class Part {
  readonly fields = new Map<string, Part>();
  /** Whether it is used as a value, and not only stepped through or counted. */
  isUsed = false;
  /** Whether a field of it is read whose name is not known, or cannot be asked for. */
  isOpen = false;

  field(name: string): Part {
    if (!this.fields.has(name)) this.fields.set(name, new Part());
    return this.fields.get(name)!;
  }
}

/** The places that the items of a collection may come from. */
type Parts = readonly Part[];
type Variables = ReadonlyMap<string, Parts>;

/** These are no references on any server, whether or not it gives its schemas. */
const EMBEDDED = /^(attributeValues|translations)$/;
const KEEP_ITEMS = /^(where|first|last|tail|skip|take|distinct|union|combine)$/;
const IGNORE_VALUES = /^(where|select|exists|all|empty|not|iif|first|last|tail|skip|take|count|combine|today|now)$/;

class Tracer {
  private readonly definitions: Demand["definitions"];
  private readonly constant: Demand["constant"];
  private readonly run: Run;
  /** The values of the arguments that are known before the run. */
  private readonly known = new Map<Parts | undefined, Json | undefined>();

  constructor({ definitions, constant }: Demand, run: Run) {
    this.definitions = definitions;
    this.constant = constant;
    this.run = run;
  }

  use(expression: Expression, focus: Parts, variables: Variables): void {
    for (const part of this.trace(expression, focus, variables)) part.isUsed = true;
  }

  trace(expression: Expression, focus: Parts, variables: Variables): Parts {
    this.run.hold(1);
    if (expression.type === "variable") return variables.get(expression.name) ?? [];
    if (expression.type === "path") {
      const start = expression.from ? this.trace(expression.from, focus, variables) : focus;
      return expression.steps.reduce((input, step) => [...new Set(this.step(step, input, focus, variables))], start);
    }
    const types =
      expression.type === "operation"
        ? expression.rest.filter((link) => link.operator === "is" && bareName(link.operand))
        : [];
    for (const operand of operandsOf(expression)) {
      if (!types.some((link) => link.operand === operand)) this.use(operand, focus, variables);
    }
    return [];
  }

  private step(step: Step, input: Parts, focus: Parts, variables: Variables): Parts {
    if (step.type === "call") return this.call(step, input, focus, variables);
    const key = step.type === "field" ? step.name : this.keyOf(step.index, variables);
    if (typeof key === "string" && isWord(key)) return input.map((part) => part.field(key));
    if (typeof key !== "number") for (const part of input) part.isOpen = true;
    if (step.type === "index") this.use(step.index, focus, variables);
    return input;
  }

  /** The value of a subscript, if it is known before the run. A function's parameter hides a scalar. */
  private keyOf(index: Expression, variables: Variables): Json | undefined {
    if (index.type !== "variable") return literalValue(index);
    return variables.has(index.name) ? this.known.get(variables.get(index.name)) : this.constant(index);
  }

  private call({ name, args }: CallNode, input: Parts, focus: Parts, variables: Variables): Parts {
    const kind = argumentKind(name);
    const inner = kind === "p" ? new Map(variables).set("this", input) : variables;
    const given = args.map((argument) => this.trace(argument, kind === "v" ? focus : input, inner));
    const definition = this.definitions.get(name);
    if (definition?.type === "defineFunction" && !isBuiltIn(name)) {
      const bound = definition.parameters.map((parameter, i) => {
        const parts = [...given[i]!];
        this.known.set(parts, this.keyOf(args[i]!, variables));
        return [parameter, parts] as const;
      });
      return this.trace(definition.body, input, new Map([...variables, ...bound]));
    }
    const subject = kind === "e" && args.length > 0 ? [] : input;
    if (!IGNORE_VALUES.test(name)) for (const part of [...subject, ...given.flat()]) part.isUsed = true;
    if (name === "select" || name === "iif") return given.slice(name === "iif" ? 1 : 0).flat();
    if (!KEEP_ITEMS.test(name)) return [];
    return name === "union" || name === "combine" ? [...input, ...given.flat()] : input;
  }
}

export function fieldsFor(stages: readonly Stage[], demand: Demand, type: TypeSchema | undefined, run: Run): string {
  const root = new Part();
  const mark = run.mark();
  const tracer = new Tracer(demand, run);
  const variables = new Map([
    ["this", [root]],
    ["rows", [root]],
  ]);
  const use = (expression: Expression): void => tracer.use(expression, [root], variables);
  root.field("id");
  root.field("name");
  const isReshaped = stages.some((stage) => {
    if (stage.type === "where") tracer.trace(stage.predicate, [root], variables);
    if (stage.type === "order") for (const { by } of stage.keys) use(by);
    if (stage.type === "select") for (const { value } of stage.columns) use(value);
    if (stage.type === "transform") use(stage.value);
    if (stage.type === "group") use(stage.key);
    if ("fields" in stage) use(stage.fields);
    return !["where", "order", "limit", "skip"].includes(stage.type);
  });
  run.releaseTo(mark);
  root.isOpen ||= root.isUsed || !isReshaped;
  return listOf(root, type);
}

/** A reference that is used as a value keeps its `id` beside the fields that are read, and an embedded object keeps all. */
function listOf(part: Part, type: TypeSchema | undefined): string {
  const items = Array.from(part.fields, ([name, inner]) => {
    if (name === "geometry" || (inner.fields.size === 0 && !inner.isOpen)) return name;
    const property = type?.properties.get(name);
    if (inner.isUsed || part.isOpen) {
      if (EMBEDDED.test(name) || property?.isEmbedded || property?.kind === "COMPLEX") inner.isOpen = true;
      else inner.field("id");
    }
    return `${name}[${listOf(inner, property?.target)}]`;
  });
  return [...items, ...(part.isOpen ? ["*"] : [])].join();
}
