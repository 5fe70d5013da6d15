// Puts the page together.

function showCase(index) {
  const parent = document.getElementById("case");
  clear(parent);
  const one = cases[index];
  showDistributions(parent, one);
  showDifferences(parent, one);
  showLateness(parent, one);
  if (one.exhibits) {
    showDecisions(parent, one);
    showDays(parent, one);
  }
  drawCharts();
}

/** A large sweep has too many answers to open with: the first few stay, and the rest fold away. */
function foldAnswers() {
  const answers = document.getElementById("answers");
  const rest = [...answers.querySelectorAll(".answer")].slice(cases.length > 6 ? 3 : 6);
  if (rest.length === 0) return;
  answers.after(element("details", {}, element("summary", {}, `The other ${rest.length} answers`),
    element("div", { class: "figures" }, rest)));
}

/** The traffic in which the baseline costs most: that is where the choice of policy matters. */
function openingCase() {
  const cost = (one) => one.results[baseline.index].cost.mean;
  const illustrated = cases.filter((one) => one.exhibits);
  return cases.indexOf((illustrated.length > 0 ? illustrated : cases).reduce((a, b) => (cost(b) > cost(a) ? b : a)));
}

function showReport() {
  foldAnswers();
  if (details.approximations.length > 0) {
    const part = section(document.querySelector("main"), "What is approximate");
    part.append(element("ul", {}, details.approximations.map((sentence) => element("li", {}, sentence))));
    document.getElementById("method").before(part);
  }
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
