// What spans the cases: every policy under every traffic, and the curves of a sweep.

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    groups.set(key, [...(groups.get(key) ?? []), item]);
  }
  return [...groups.values()];
}

function valueText(value) {
  return typeof value === "string" ? value : JSON.stringify(value);
}

/** Cells with each policy's mean cost in `one`; the least that a driver could have is marked. */
function meanCells(one, costText) {
  const least = Math.min(...one.results.filter((result) => !result.bound).map((result) => result.cost.mean));
  return one.results.map((result) => {
    const cell = figureCell(result, "cost/mean", costText);
    cell.classList.toggle("least", !result.bound && result.cost.mean === least);
    return cell;
  });
}

function showByTraffic(parent) {
  const part = section(parent, "Policy by traffic", `Mean ${costUnit} a day. The lowest for each traffic is marked; ` +
    "the answer above says whether its lead is more than chance. The worst case is a policy's highest mean.");
  const costText = costFormat(summary.results);
  const worstCases = policies.map((policy) => cases.reduce((worst, one) =>
    (one.results[policy.index].cost.mean > worst.results[policy.index].cost.mean ? one : worst)));
  const worstCells = meanCells({ results: worstCases.map((one, policy) => one.results[policy]) }, costText);
  const cells = cases.map((one) => meanCells(one, costText));
  if (!cases[0].sweep) {
    const rows = policies.map((policy) => policyRow(policy, [
      ...cells.map((column) => column[policy.index]), worstCells[policy.index],
      element("td", {}, worstCases[policy.index].title)]));
    part.append(table(["Policy", ...cases.map((one) => one.title), "Worst case", "under"], rows));
    return;
  }
  const row = (title, rowCells) => element("tr", {}, element("th", { scope: "row" }, title), rowCells);
  const paths = Object.keys(cases[0].sweep);
  const rows = cases.map((one, index) =>
    row(one.traffic, [...paths.map((path) => element("td", {}, valueText(one.sweep[path]))), ...cells[index]]));
  rows.push(row("Worst case", [...paths.map(() => element("td", {})), ...worstCells]));
  part.append(table(["Traffic", ...paths, ...policies.map((policy) => policy.label)], rows));
}

/** The two charts of one line through the grid: `line` holds the cases that differ in `path` alone. */
function showSweepLine(parent, path, line, charted) {
  const values = line.map((one) => one.sweep[path]);
  const numeric = values.every((value) => typeof value === "number");
  const x = () => (numeric ? axis(path) : axis(path, {
    min: -0.5, max: values.length - 0.5, ticks: { callback: (at) => shortName(valueText(values[at])) },
    afterBuildTicks: (scale) => { scale.ticks = values.map((_, value) => ({ value })); },
  }));
  parent.append(legend(charted));
  const grid = figures(parent);
  const draw = (title, unit, shown, estimateOf) => {
    const datasets = shown.map((policy) => lineOf(policy, line.map((one, at) => {
      const estimate = estimateOf(one, policy.index);
      return { x: numeric ? values[at] : at, y: estimate.mean, ...intervalOf(estimate) };
    }).sort((a, b) => a.x - b.x), { pointRadius: 4 }));
    chart(grid, {
      title, datasets, x: x(), y: costAxis(unit, datasets.flatMap((dataset) => dataset.data)), plugins: [whiskers("y")],
      describe: (point, label) => `${label}: ${numberText(point.y, 4)}`,
    });
  };
  draw("Mean total cost", "Cost units a day", charted, (one, policy) => one.results[policy].cost);
  if (charted.length < 2) return;
  draw(`Difference from ${baseline.name}`, "Cost units a day (below 0 is cheaper)",
    charted.filter((policy) => policy !== baseline), (one, policy) => one.comparisons[policy].difference);
}

function showSweeps(parent) {
  for (const path of Object.keys(cases[0].sweep)) {
    const part = section(parent, `Sweep of ${path}`, "Every point has the same days. Whiskers are 95% intervals.");
    const others = (one) => Object.entries(one.sweep).filter(([other]) => other !== path);
    const lines = groupBy(cases, (one) => [one.traffic, others(one)]);
    const titles = lines.map(([one]) =>
      [one.traffic, ...others(one).map(([other, value]) => `${other}=${valueText(value)}`)].join(", "));
    const show = (place, line) =>
      withChartedPolicies(place, line, (inner, charted) => showSweepLine(inner, path, line, charted));
    if (lines.length <= 3) {
      lines.forEach((line, index) => {
        part.append(element("h3", { class: "group" }, `Traffic ${titles[index]}`));
        show(part, line);
      });
      continue;
    }
    const holder = element("div", {});
    part.append(chooser("For", titles, 0, (index) => {
      clear(holder);
      show(holder, lines[index]);
      drawCharts();
    }), holder);
    show(holder, lines[0]);
  }
}
