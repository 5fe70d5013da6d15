// Puts the page together.

function showCase(index) {
  const parent = document.getElementById("case");
  clear(parent);
  const one = cases[index];
  if (one.exhibits) showTimetable(parent, one);
  withChartedPolicies(parent, [one], (holder, charted) => {
    showDistributions(holder, one, charted);
    showDifferences(holder, one, charted);
    showLateness(holder, one, charted);
  });
  if (one.exhibits) {
    showDecisions(parent, one);
    showDays(parent, one);
  }
  drawCharts();
}

/** The traffic in which the baseline costs most: that is where the choice of policy matters. */
function openingCase() {
  const cost = (one) => one.results[baseline.index].cost.mean;
  const illustrated = cases.filter((one) => one.exhibits);
  return cases.indexOf((illustrated.length > 0 ? illustrated : cases).reduce((a, b) => (cost(b) > cost(a) ? b : a)));
}

function showReport() {
  if (cases.length === 0) return;
  const overview = document.getElementById("overview");
  if (cases[0].sweep) showSweeps(overview);
  if (cases.length > 1) {
    showByTraffic(overview);
    const titles = cases.map((one) => one.title);
    document.getElementById("chooser").append(chooser("In detail: traffic", titles, openingCase(), showCase));
  }
  showCase(openingCase());
}

window.addEventListener("beforeprint", () => {
  for (const fold of document.querySelectorAll("details")) fold.open = true;
});
showReport();
