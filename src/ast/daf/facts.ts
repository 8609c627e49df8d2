/** Follows the axes through a run of operators, which need not be a whole query. */
import type { Operator } from "./nodes.js";

/** What a vector or a matrix carries besides its names and values. */
export interface Facts {
  /** The axis that labels each dimension, if one does. */
  readonly names: readonly (string | undefined)[];
  /** The property that the values came from, and the axis that it was looked up on. */
  readonly property?: string | undefined;
  readonly from?: string | undefined;
  /** The axis that the values are entries of. */
  readonly values?: string | undefined;
}

function ofAxis(axis: string | undefined): Facts {
  return { names: [axis], property: "name", from: axis, values: axis };
}

/** The facts of the value so far, and of those that wait for a mask, a key or a matrix's columns to end. */
export class Trail {
  facts: Facts = { names: [] };
  private readonly open: { readonly by: Operator["type"]; readonly facts: Facts }[] = [];
  private readonly axes: readonly string[];

  /** Without the data's `axes`, a name with a `.` in it is taken to be none. */
  constructor(operators: readonly Operator[], axes: readonly string[] = []) {
    this.axes = axes;
    for (let i = 0; i < operators.length; i++) {
      const [operator, next] = [operators[i]!, operators[i + 1]];
      const isPick = operator.type === "axis" && next?.type === "compare" && next.operator === "=";
      if (isPick) i++;
      this.facts = isPick ? this.afterPick(operator.name) : this.after(operator);
    }
  }

  /** The axis that a lookup would follow: that of the values, or else the one that the property's name tells. */
  valueAxis({ property, values } = this.facts): string | undefined {
    if (values !== undefined || property === undefined) return values;
    return this.axes.includes(property) ? property : property.split(".", 1)[0];
  }

  /** The facts of the value that the innermost open phrase was opened on, if that operator opened it. */
  openedBy(type: Operator["type"]): Facts | undefined {
    const innermost = this.open.at(-1);
    return innermost?.by === type ? innermost.facts : undefined;
  }

  /** The facts once a count is closed, as the end of the query and the steps of a matrix do. */
  settled(): Facts {
    const counted = this.openedBy("countBy");
    return counted ? { names: [counted.values, this.facts.values] } : this.facts;
  }

  private after(operator: Operator): Facts {
    const { facts } = this;
    const lookUp = (property: string, on: Facts): Facts => ({ names: on.names, property, from: this.valueAxis(on) });
    switch (operator.type) {
      case "axis":
        if (facts.names.length > 0) this.open.push({ by: "axis", facts });
        return ofAxis(operator.name);
      case "asAxis":
        return { ...facts, values: operator.name ?? this.valueAxis() };
      case "lookupVector":
        return lookUp(operator.name, facts);
      case "lookupMatrix": {
        const rows = this.close("axis");
        if (rows) return { names: [rows.names[0], facts.names[0]], property: operator.name };
        this.open.push({ by: "lookupMatrix", facts });
        return lookUp(operator.name, facts);
      }
      case "squareColumnIs":
      case "squareRowIs":
        this.close("lookupMatrix");
        return facts;
      case "beginMask":
        this.open.push({ by: "beginMask", facts: { ...facts, values: this.valueAxis() } });
        return lookUp(operator.name, facts);
      case "andMask":
      case "orMask":
      case "xorMask":
        return lookUp(operator.name, this.openedBy("beginMask") ?? facts);
      case "endMask":
        return this.close("beginMask") ?? facts;
      case "groupBy":
      case "countBy":
      case "groupRowsBy":
      case "groupColumnsBy": {
        const keyed = operator.type === "groupBy" || operator.type === "countBy" ? facts : this.closeCount();
        this.open.push({ by: operator.type, facts: keyed });
        return lookUp(operator.name, ofAxis(keyed.names[operator.type === "groupColumnsBy" ? 1 : 0]));
      }
      case "reduce":
        return { names: this.close("groupBy") ? [facts.values] : [] };
      case "reduceToRow":
        return this.afterMatrixReduction("groupRowsBy", 0);
      case "reduceToColumn":
        return this.afterMatrixReduction("groupColumnsBy", 1);
      case "eltwise":
        return { names: facts.names, property: facts.property };
      case "compare":
        return { names: facts.names };
      default:
        return facts;
    }
  }

  private afterMatrixReduction(group: Operator["type"], reduced: 0 | 1): Facts {
    const grouped = this.close(group);
    if (!grouped) return { names: [this.closeCount().names[1 - reduced]] };
    return { names: grouped.names.map((axis, side) => (side === reduced ? this.facts.values : axis)) };
  }

  private afterPick(axis: string): Facts {
    if (this.close("lookupMatrix") || this.open.length > 0) return this.facts;
    const { names } = this.facts;
    return { names: names.length < 2 ? [] : [names[axis === names[0] ? 1 : 0]] };
  }

  private closeCount(): Facts {
    const facts = this.settled();
    this.close("countBy");
    return facts;
  }

  private close(type: Operator["type"]): Facts | undefined {
    return this.openedBy(type) && this.open.pop()?.facts;
  }
}
