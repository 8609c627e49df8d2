/** The common DHIS2 resources. A property that the server may leave out is optional. */

/** The kind of value that a data element or an option set holds. */
export type ValueType =
  | "TEXT"
  | "LONG_TEXT"
  | "MULTI_TEXT"
  | "LETTER"
  | "PHONE_NUMBER"
  | "EMAIL"
  | "BOOLEAN"
  | "TRUE_ONLY"
  | "DATE"
  | "DATETIME"
  | "TIME"
  | "NUMBER"
  | "UNIT_INTERVAL"
  | "PERCENTAGE"
  | "INTEGER"
  | "INTEGER_POSITIVE"
  | "INTEGER_NEGATIVE"
  | "INTEGER_ZERO_OR_POSITIVE"
  | "TRACKER_ASSOCIATE"
  | "USERNAME"
  | "COORDINATE"
  | "ORGANISATION_UNIT"
  | "REFERENCE"
  | "AGE"
  | "URL"
  | "FILE_RESOURCE"
  | "IMAGE"
  | "GEOJSON";

/** How values are aggregated. */
export type AggregationType =
  | "SUM"
  | "AVERAGE"
  | "AVERAGE_SUM_ORG_UNIT"
  | "LAST"
  | "LAST_AVERAGE_ORG_UNIT"
  | "LAST_LAST_ORG_UNIT"
  | "LAST_IN_PERIOD"
  | "LAST_IN_PERIOD_AVERAGE_ORG_UNIT"
  | "FIRST"
  | "FIRST_AVERAGE_ORG_UNIT"
  | "FIRST_FIRST_ORG_UNIT"
  | "COUNT"
  | "STDDEV"
  | "VARIANCE"
  | "MIN"
  | "MAX"
  | "MIN_SUM_ORG_UNIT"
  | "MAX_SUM_ORG_UNIT"
  | "NONE"
  | "CUSTOM"
  | "DEFAULT";

/** What every metadata object has. */
export interface Identifiable {
  /** The UID. */
  id: string;
  /** The name. */
  name: string;
  /** The name in the user's language. */
  displayName?: string;
  /** A short name. */
  shortName?: string;
  /** A code that is unique within the resource. */
  code?: string;
  /** A description. */
  description?: string;
  /** When it was made. */
  created?: string;
  /** When it was last changed. */
  lastUpdated?: string;
}

/** A reference, which has just its `id` unless the query reads more of it. */
export type Ref<Target> = Pick<Identifiable, "id"> & Partial<Target>;

/** A row of `dataElements`. */
export interface DataElement extends Identifiable {
  /** Whether it is for aggregate or tracker data. */
  domainType: "AGGREGATE" | "TRACKER";
  /** The kind of its values. */
  valueType: ValueType;
  /** How its values are aggregated. */
  aggregationType: AggregationType;
  /** Whether zeros are stored. */
  zeroIsSignificant?: boolean;
  /** Its name in forms. */
  formName?: string;
  /** Its disaggregation. */
  categoryCombo?: Ref<CategoryCombo>;
  /** The options that its values come from. */
  optionSet?: Ref<OptionSet>;
  /** Its groups. */
  dataElementGroups?: Ref<DataElementGroup>[];
}

/** A row of `dataElementGroups`. */
export interface DataElementGroup extends Identifiable {
  /** Its members. */
  dataElements?: Ref<DataElement>[];
}

/** A row of `indicators`. */
export interface Indicator extends Identifiable {
  /** The expression above the line. */
  numerator: string;
  /** The expression below the line. */
  denominator: string;
  /** Whether it is scaled to a year. */
  annualized?: boolean;
  /** The decimals that it is shown with. */
  decimals?: number;
  /** Its type, which gives its factor. */
  indicatorType?: Ref<Identifiable & Record<"factor", number>>;
  /** Its groups. */
  indicatorGroups?: Ref<IndicatorGroup>[];
}

/** A row of `indicatorGroups`. */
export interface IndicatorGroup extends Identifiable {
  /** Its members. */
  indicators?: Ref<Indicator>[];
}

/** A row of `organisationUnits`. */
export interface OrganisationUnit extends Identifiable {
  /** Its depth, from 1. */
  level: number;
  /** The UIDs from the root down to it, parted by `/`. */
  path: string;
  /** When it opened. */
  openingDate?: string;
  /** When it closed. */
  closedDate?: string;
  /** Its point or outline, in GeoJSON. */
  geometry?: Record<"type", string> & Record<"coordinates", unknown[]>;
  /** The unit above it. */
  parent?: Ref<OrganisationUnit>;
  /** All the units above it. */
  ancestors?: Ref<OrganisationUnit>[];
  /** The units directly below it. */
  children?: Ref<OrganisationUnit>[];
  /** Its groups. */
  organisationUnitGroups?: Ref<OrganisationUnitGroup>[];
  /** The data sets that it reports. */
  dataSets?: Ref<DataSet>[];
  /** The programs that it runs. */
  programs?: Ref<Program>[];
}

/** A row of `organisationUnitGroups`. */
export interface OrganisationUnitGroup extends Identifiable {
  /** Its members. */
  organisationUnits?: Ref<OrganisationUnit>[];
}

/** A row of `dataSets`. */
export interface DataSet extends Identifiable {
  /** How often it is reported, such as `Monthly`. */
  periodType: string;
  /** The days after a period in which data can be entered. */
  expiryDays?: number;
  /** Its attribute categories. */
  categoryCombo?: Ref<CategoryCombo>;
  /** Its data elements. */
  dataSetElements?: Record<"dataElement", Ref<DataElement>>[];
  /** Its indicators. */
  indicators?: Ref<Indicator>[];
  /** The units that report it. */
  organisationUnits?: Ref<OrganisationUnit>[];
}

/** A row of `programs`. */
export interface Program extends Identifiable {
  /** Whether it tracks entities, or records single events. */
  programType: "WITH_REGISTRATION" | "WITHOUT_REGISTRATION";
  /** What it tracks. */
  trackedEntityType?: Ref<Identifiable>;
  /** Its attribute categories. */
  categoryCombo?: Ref<CategoryCombo>;
  /** Its stages. */
  programStages?: Ref<Identifiable>[];
  /** The units that run it. */
  organisationUnits?: Ref<OrganisationUnit>[];
}

/** A row of `optionSets`. */
export interface OptionSet extends Identifiable {
  /** The kind of its codes. */
  valueType: ValueType;
  /** Its options. */
  options?: Ref<Identifiable>[];
}

/** A row of `optionGroups`. */
export interface OptionGroup extends Identifiable {
  /** The set that its options are from. */
  optionSet?: Ref<OptionSet>;
  /** Its members. */
  options?: Ref<Identifiable>[];
}

/** A row of `categoryCombos`. */
export interface CategoryCombo extends Identifiable {
  /** What it divides. */
  dataDimensionType: "DISAGGREGATION" | "ATTRIBUTE";
  /** Its categories. */
  categories?: Ref<Identifiable>[];
  /** Each combination of their options. */
  categoryOptionCombos?: Ref<Identifiable>[];
}

/** A row of `dataValues(…)`. */
export interface DataValue {
  /** The UID of the data element. */
  dataElement: string;
  /** The period, such as `202401`. */
  period: string;
  /** The UID of the organisation unit. */
  orgUnit: string;
  /** The UID of the disaggregation. */
  categoryOptionCombo?: string;
  /** The UID of the attribute options. */
  attributeOptionCombo?: string;
  /** The value, as text whatever its type. */
  value?: string;
  /** Who entered it. */
  storedBy?: string;
  /** When it was entered. */
  created?: string;
  /** When it was last changed. */
  lastUpdated?: string;
  /** A remark. */
  comment?: string;
  /** Whether it is marked for follow-up. */
  followup?: boolean;
  /** Whether it was deleted. */
  deleted?: boolean;
}
