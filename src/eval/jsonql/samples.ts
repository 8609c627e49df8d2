import { getOwn } from "../../core/json.js";
import type { Samples } from "../../types/jsonql/samples.js";
import { addTo } from "../keys.js";
import type { Run } from "../run.js";
import { type Datum, Entity, type Store } from "./source.js";
import { isList } from "./values.js";

const MOST_KINDS = 200;

/** The objects that are not embedded, by their property `type`. `reference` gives what stands for a reference to a kind. */
export function samplesOf(store: Store, reference: (kind: string) => unknown, run: Run): Samples {
  const hasKinds = store.index("type").size <= MOST_KINDS;
  const kindOf = ({ properties }: Entity): string => {
    const type = getOwn(properties, "type");
    return hasKinds && typeof type === "string" ? type : "Item";
  };
  const sampleOf = (value: Datum): unknown => {
    run.tick();
    if (value instanceof Entity) return propertiesOf(value);
    const target = store.find(value);
    return isList(value) ? value.map(sampleOf) : target?.hasProperties ? reference(kindOf(target)) : value;
  };
  const propertiesOf = ({ properties }: Entity): object =>
    Object.fromEntries(Object.entries(properties).map(([name, value]) => [name, sampleOf(value)]));
  const samples = new Map<string, object[]>();
  for (const entity of store.objects) if (!entity.isEmbedded) addTo(samples, kindOf(entity), propertiesOf(entity));
  return samples;
}
