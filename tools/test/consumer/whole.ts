import { model, multistart, parseModel, powerSum, solve } from "inset";
import { startsAround } from "inset/kit";
import { assertPenaltyLaws } from "inset/testing";

const disc = { variables: { x: {}, y: {} }, minimize: "x + y", subjectTo: ["x^2 + y^2 <= 2"] };
const { values } = solve(model(disc), { method: multistart() });
const { objective } = solve(parseModel(JSON.stringify(disc), { name: "disc.json" }));
assertPenaltyLaws(powerSum());
startsAround(Float64Array.of(0)).next();

// @ts-expect-error: the values are typed by the model's variables.
values.z;

console.log(JSON.stringify({ x: values.x, objective }));
