/** Whole numbers from 1 to `most`, by Park and Miller's generator. */
function wholeNumbers(seed) {
  let state = seed * 7919;
  return (most) => {
    state = (state * 48271) % 2147483647;
    return 1 + (state % most);
  };
}

/**
 * A model whose supply equals its demand. Amounts are whole multiples of 1/`parts`. Each row comes
 * with its signed terms, as `Σ sign·x ≤ limit`.
 */
export function balanced(kind, { size, seed, parts = 1, quadratic = false }) {
  const draw = wholeNumbers(seed);
  const nodes = Array.from({ length: 2 * size }, () => ({ terms: [], amount: 0 }));
  const costs = [];
  function connect(from, to, amount) {
    nodes[from].terms.push([1, costs.length]);
    nodes[to].terms.push([-1, costs.length]);
    nodes[from].amount += amount;
    nodes[to].amount -= amount;
    costs.push(draw(20 * parts) / parts);
  }
  for (let i = 0; i < size; i++) {
    if (kind === "flow") {
      for (const from of [i, size + i]) {
        for (const hop of [1, 1 + draw(2 * size - 2)])
          connect(from, (from + hop) % (2 * size), draw(9 * parts));
      }
    } else {
      for (let j = 0; j < size; j++)
        connect(i, size + j, kind === "assignment" ? Number(i === j) : draw(9 * parts));
    }
  }
  const rows = nodes.map(({ terms, amount }) => ({ terms, limit: amount / parts }));
  const sum = (terms) => terms.map(([sign, j]) => `${sign > 0 ? "+" : "-"} x${j}`).join(" ");
  const definition = {
    variables: Object.fromEntries(costs.map((_, j) => [`x${j}`, { min: 0 }])),
    minimize: costs.map((cost, j) => `${cost}*x${j}${quadratic ? ` + x${j}^2` : ""}`).join(" + "),
    subjectTo: rows.map(({ terms, limit }) => `0 ${sum(terms)} <= ${limit}`),
  };
  return { definition, rows };
}
