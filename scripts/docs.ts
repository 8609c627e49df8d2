/** Builds the API reference in site/, and fails on a warning or on an export with no comment. */
import {
  Application,
  type DeclarationReflection,
  type ProjectReflection,
  type Reflection,
  ReflectionKind,
} from "typedoc";

const DOCUMENTED = [
  ReflectionKind.Class,
  ReflectionKind.Function,
  ReflectionKind.Interface,
  ReflectionKind.Method,
  ReflectionKind.Property,
  ReflectionKind.TypeAlias,
  ReflectionKind.Variable,
];

const declarations = (project: ProjectReflection): DeclarationReflection[] =>
  project.getReflectionsByKind(DOCUMENTED.reduce((all, kind) => all | kind)) as DeclarationReflection[];

const commentOf = (each: DeclarationReflection) =>
  each.comment ?? each.signatures?.find(({ comment }) => comment)?.comment;

const moduleOf = (each: Reflection): Reflection => (each.parent?.isProject() === false ? moduleOf(each.parent) : each);

/** The fields of a type that is written in place are told by the comment of what holds it. */
const isInline = (each: Reflection | undefined): boolean =>
  each !== undefined && (each.kindOf(ReflectionKind.TypeLiteral) || isInline(each.parent));

/** An untyped builder's members are made from the typed one's, and so take its comments. The others are mere fields. */
function describeUntyped(project: ProjectReflection): void {
  const members = declarations(project).filter(({ parent }) => parent?.kindOf(ReflectionKind.Interface));
  for (const member of members.filter((each) => /^Any/.test(each.parent!.name) && !commentOf(each))) {
    const twin = members.find(
      (other) => other.name === member.name && moduleOf(other) === moduleOf(member) && commentOf(other),
    );
    if (twin) member.comment = commentOf(twin)!.clone();
    else project.removeReflection(member);
  }
}

const app = await Application.bootstrapWithPlugins();
const project = await app.convert();
if (!project) process.exit(1);
describeUntyped(project);
for (const each of declarations(project))
  if (!commentOf(each) && !isInline(each)) app.logger.warn(`${each.getFriendlyFullName()} has no comment`);
app.validate(project);
await app.generateOutputs(project);
process.exitCode = app.logger.hasWarnings() || app.logger.hasErrors() ? 1 : 0;
