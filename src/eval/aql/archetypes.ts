/** What the records of a store show of their archetypes. */
import { nodeId } from "../../ast/aql/constructors.js";
import { isCode, isNodeId, spells, WORD } from "../../ast/aql/names.js";
import type { StepNode } from "../../ast/aql/nodes.js";
import { step } from "../../ast/aql/values.js";
import { isObject } from "../../core/json.js";
import type { Archetype } from "../../types/aql/archetypes.js";
import type { Run } from "../run.js";
import type { Store } from "./source.js";

type Members = Readonly<Record<string, unknown>>;
type Trail = readonly (readonly [attribute: string, code?: string])[];

/** The roots that are looked at for each archetype. */
const SAMPLE_SIZE = 1000;

export function archetypesOf({ classes, nodes }: Store, run: Run): Archetype[] {
  const archetypes: Archetype[] = [];
  for (const [className, { byId }] of classes) {
    for (const [id, positions] of byId) {
      if (isCode(id) || !isNodeId(id)) continue;
      const archetype = { id, className, leaves: new Map() };
      for (const position of positions.subarray(0, SAMPLE_SIZE)) survey(nodes[position]!, [], archetype, run);
      archetypes.push(archetype);
    }
  }
  return archetypes.sort((a, b) => (a.id < b.id ? -1 : 1));
}

function survey(node: Members, trail: Trail, archetype: Archetype, run: Run): void {
  run.tick(16);
  const add = (name: unknown, attribute: string): void => {
    const value = node[attribute];
    if (!isObject(value)) return;
    const key = `${trail.join("/")}/${attribute}`;
    const steps = (): StepNode[] => [
      ...trail.map(([each, code]) => step(each, code === undefined ? code : nodeId(code))),
      step(attribute),
    ];
    if (!archetype.leaves.has(key))
      archetype.leaves.set(key, { name: String(name ?? ""), steps: steps(), classes: new Set() });
    archetype.leaves.get(key)!.classes.add(value._type);
  };
  add(isObject(node.name) ? node.name.value : undefined, "value");
  add("time", "time");
  for (const [attribute, held] of Object.entries(node)) {
    for (const child of spells(WORD, attribute) ? [held].flat().filter(isObject) : []) {
      const id = child.archetype_node_id;
      if (typeof id === "string" && isCode(id)) survey(child, [...trail, [attribute, id]], archetype, run);
      else if (attribute === "context") survey(child, [...trail, [attribute]], archetype, run);
    }
  }
}
