/** Ships and their voyages, with nulls, mixed case, accents and keys that match nothing. */
export const model = {
  name: "Port",
  classes: {
    Ship: {
      key: "Id",
      properties: {
        Id: "Integer",
        Name: "Text",
        Flag: "Text",
        Active: "Boolean",
        Built: { type: "Date", format: "yyyy", column: 'built "on"' },
        Draft: "Float",
        Badge: "Binary",
        SisterId: "Integer",
      },
      relations: {
        Sister: { one: "Ship", by: "SisterId" },
        ActiveSister: { one: "ActiveShip", by: "SisterId" },
        Voyages: { many: "Voyage", by: "ShipId" },
        Harbours: { many: "Harbour", through: "Voyage", by: "ShipId", to: "HarbourCode" },
        PaidHarbours: { many: "Harbour", through: "PaidVoyage", by: "ShipId", to: "HarbourCode" },
      },
      loadgroups: { default: ["Id", "Name"], Card: ["Flag", "Name"] },
      orderby: "Name",
      table: "the ships",
    },
    ActiveShip: { base: "Ship", filter: "Active", orderby: "Built desc" },
    Voyage: {
      key: "Id",
      properties: {
        Id: "Integer",
        Fee: "Decimal",
        Crew: "Integer",
        Left: "Time",
        Took: "Timespan",
        Note: "Text",
        ShipId: "Integer",
        HarbourCode: "Text",
      },
      relations: { Ship: { one: "Ship", by: "ShipId" }, Harbour: { one: "Harbour", by: "HarbourCode" } },
      loadgroups: { default: ["Id"] },
    },
    PaidVoyage: { base: "Voyage", filter: "Fee > 0" },
    Harbour: {
      key: "Code",
      properties: { Code: "Text", Depth: "Integer" },
      relations: { Voyages: { many: "Voyage", by: "HarbourCode" } },
    },
  },
} as const;

export const objects = {
  Ship: [
    { Id: 2, Name: "Éider", Flag: "no", Active: true, Built: "2001-05-06T07:08:09Z", Draft: 4.5, SisterId: 3 },
    { Id: 1, Name: "tern", Flag: "NO", Active: true, Built: "1990-01-01", Draft: 0.1, Badge: "AQI=", SisterId: 2 },
    { Id: 3, Name: "Fulmar", Flag: "İs", Active: false, Draft: 7, SisterId: 9 },
    { Id: 4, Name: "Tern" },
    { Id: 5, Flag: "", Active: true, Built: "2001-05-06" },
  ],
  Voyage: [
    { Id: 1, Fee: 0.1, Crew: 7, Left: "23:30", Took: "P1DT2H", Note: "50% ice", ShipId: 1, HarbourCode: "ab" },
    { Id: 2, Fee: 0.2, Crew: 2, Left: "06:00:00.250", Took: "PT30M", Note: "ΟΔΟΣ", ShipId: 1, HarbourCode: "ab" },
    { Id: 3, Fee: 1234.5, Crew: 0, Took: "PT1H", Note: "\u212aelvin_", ShipId: 2, HarbourCode: "AB" },
    { Id: 4, Crew: -3, Note: "o'clock", ShipId: 2, HarbourCode: "öb" },
    { Id: 5, Fee: 0.3, Note: "50% ICE", ShipId: 3, HarbourCode: "zz" },
    { Id: 6, Fee: 0, Crew: 2 },
  ],
  Harbour: [{ Code: "öb", Depth: 9 }, { Code: "AB", Depth: 9 }, { Code: "ab" }, { Code: "pa", Depth: 3 }],
};
