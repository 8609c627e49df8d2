import { evaluateSync, forModel, from, type Source, type ValueOf } from "querent/qql";
import { expectError, expectType } from "tsd";

const model = {
  classes: {
    Team: {
      key: "Id",
      properties: { Id: "Integer", Name: "Text", Founded: { type: "Date" } },
      relations: { Games: { many: "Game", by: "TeamId" } },
      loadgroups: { default: ["Name"] },
    },
    OldTeam: { base: "Team", filter: "Founded.Year < 1900" },
    Game: {
      key: "Id",
      properties: { Id: "Integer", Goals: "Integer", TeamId: "Integer" },
      relations: { Team: { one: "Team", by: "TeamId" } },
    },
  },
} as const;
const { Team, OldTeam, Game } = forModel(model);
declare const source: Source;
declare function resultOf<Q>(query: Q): ValueOf<Q>;

expectType<{ Name: string | null }[]>(evaluateSync(OldTeam, source)._unsafeUnwrap());
expectType<{ Id: number; Sample: { Goals: number | null }[] }[]>(
  resultOf(
    Team.select((t) => [
      t.Id,
      t.Games.select((g) => g.Goals)
        .limit(3)
        .as("Sample"),
    ]),
  ),
);
expectType<{ Team: { Name: string | null } | null; TeamGamesCount: number | null }[]>(
  resultOf(Game.select((g) => [g.Team, g.Team.Games.count()])),
);
expectType<{ GamesId: number[]; played: number }[]>(
  resultOf(Team.let((t) => t.Games.count().as("played")).select((t) => [t.Games.Id, t.played])),
);
expectType<{ Goals: number | null }[]>(resultOf(Game.groupBy((g) => g.Goals)));
expectType<{ TeamName: string | null; Count: number; GoalsSum: number | null }[]>(
  resultOf(Game.groupBy((g) => g.Team).select((g) => [g.Team.Name, g.count(), g.Goals.sum()])),
);
expectType<Record<string, unknown>[]>(resultOf(from("Anything").where((row) => row.Any!.Path!.gt(1))));
expectType<{ Name: number }[]>(resultOf(Team.let((t) => t.Games.count().as("Name")).select((t) => t.Name)));

expectError(Team.where((t) => t.Goals));
expectError(Team.where((t) => t.Name.eq(1)));
expectError(Game.groupBy((g) => g.Team).select((g) => g.Goals));
expectError(Game.groupBy((g) => g.Team).having((g) => g.Goals.gt(1)));
expectError(Game.groupBy((g) => g.Team).orderBy((g) => g.Goals.desc()));
expectError(Game.having((g) => g.count().gt(1)));
