import { InputError, loadModel, model, solve } from "inset";
import { startsAround } from "inset/kit";

const disc = { variables: { x: {}, y: {} }, minimize: "x + y", subjectTo: ["x^2 + y^2 <= 2"] };
startsAround(Float64Array.of(0)).next();

// @ts-expect-error: the values are typed by the model's variables.
solve(model(disc)).values.z;

import("inset").then(async (imported) => {
  const problem = await loadModel(JSON.stringify(disc), { name: "disc.json" });
  const { status, certificate } = imported.solve(problem);
  const isOneCopy = imported.InputError === InputError;
  console.log(JSON.stringify({ status, proof: certificate.kind, isOneCopy }));
});
