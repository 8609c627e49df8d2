/** Makers of small records in canonical JSON. */

export const PRESSURE = "openEHR-EHR-OBSERVATION.blood_pressure.v2";
export const PROBLEM = "openEHR-EHR-EVALUATION.problem_diagnosis.v1";

const locatable = (_type: string, id: string, name: string) => ({
  _type,
  archetype_node_id: id,
  name: { value: name },
});
const element = (id: string, name: string, value: object) => ({ ...locatable("ELEMENT", id, name), value });
const mercury = (magnitude: number) => ({ _type: "DV_QUANTITY", magnitude, units: "mm[Hg]" });

/** An observation with an event for each pair of a systolic and a diastolic pressure. */
export function pressure(...readings: (readonly [number, number])[]) {
  const events = readings.map(([systolic, diastolic]) => ({
    ...locatable("POINT_EVENT", "at0006", "Any event"),
    data: {
      ...locatable("ITEM_TREE", "at0003", "Tree"),
      items: [element("at0004", "Systolic", mercury(systolic)), element("at0005", "Diastolic", mercury(diastolic))],
    },
  }));
  return {
    ...locatable("OBSERVATION", PRESSURE, "Blood pressure"),
    data: { ...locatable("HISTORY", "at0001", "History"), events },
  };
}

export function problem(value: string, code: string) {
  const text = {
    _type: "DV_CODED_TEXT",
    value,
    defining_code: { terminology_id: { value: "ICD-10" }, code_string: code },
  };
  const items = [element("at0002", "Problem/Diagnosis name", text)];
  return {
    ...locatable("EVALUATION", PROBLEM, "Problem"),
    data: { ...locatable("ITEM_TREE", "at0001", "Tree"), items },
  };
}

export function encounter(uid: string, name: string, time: string, ...content: object[]) {
  return {
    ...locatable("COMPOSITION", "openEHR-EHR-COMPOSITION.encounter.v1", name),
    uid: { _type: "OBJECT_VERSION_ID", value: uid },
    context: { start_time: { value: time } },
    content,
  };
}

export function folder(name: string, ...uids: string[]) {
  const items = uids.map((value) => ({ id: { value }, namespace: "local", type: "VERSIONED_COMPOSITION" }));
  return { ...locatable("FOLDER", "openEHR-EHR-FOLDER.generic.v1", name), items };
}
