// Puts the page together.

function showCase(index) {
  const parent = document.getElementById("case");
  clear(parent);
  const one = cases[index];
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

/** A large sweep has too many answers to open with: they fold away under their sum. */
function foldAnswers() {
  const answers = document.getElementById("answers");
  if (cases.length <= 6 || !document.querySelector(".overall")) return;
  const fold = element("details", {}, element("summary", {}, `The answer in each of the ${cases.length} cases`));
  answers.replaceWith(fold);
  fold.append(answers);
}

/** The traffic in which the baseline costs most: that is where the choice of policy matters. */
function openingCase() {
  const cost = (one) => one.results[baseline.index].cost.mean;
  const illustrated = cases.filter((one) => one.exhibits);
  return cases.indexOf((illustrated.length > 0 ? illustrated : cases).reduce((a, b) => (cost(b) > cost(a) ? b : a)));
}

function showReport() {
  foldAnswers();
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
