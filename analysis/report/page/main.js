// Puts the page together.

/** `vehicle` is null for a single round, or for a fleet as a whole. */
function showCase(index, vehicle) {
  const parent = document.getElementById("case");
  clear(parent);
  let one = cases[index];
  if (vehicle !== null) {
    showVehicleAnswer(parent, one, vehicle);
    one = vehicleCase(one, vehicle);
  } else if (one.fleet) {
    showVehicles(parent, one);
    showDocks(parent, one);
  }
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
  const illustrated = cases.filter((one) => one.exhibits || one.fleet?.pages.length > 0);
  return cases.indexOf((illustrated.length > 0 ? illustrated : cases).reduce((a, b) => (cost(b) > cost(a) ? b : a)));
}

/** Shows the case, and the vehicle of a fleet, that the address names. So links and the back button work. */
function showAddressed() {
  const asked = new URLSearchParams(location.hash.slice(1));
  const index = cases[asked.get("case")] ? Number(asked.get("case")) : openingCase();
  const vehicle = cases[index].fleet?.pages[asked.get("vehicle")] ? Number(asked.get("vehicle")) : null;
  showChosen(index, vehicle);
  if (asked.has("case")) document.getElementById("cases").scrollIntoView();
}

function showChosen(index, vehicle) {
  const bar = document.getElementById("chooser");
  const hadFocus = [...bar.querySelectorAll("select")].indexOf(document.activeElement);
  const pages = (at) => cases[at].fleet?.pages.length ?? 0;
  const choose = (at, chosen) => {
    if (!cases[at].fleet) return showChosen(at, null);
    location.hash = `case=${at}${chosen !== null && chosen < pages(at) ? `&vehicle=${chosen}` : ""}`;
  };
  bar.replaceChildren();
  if (cases.length > 1) {
    bar.append(chooser("In detail: traffic", cases.map((one) => one.title), index, (at) => choose(at, vehicle)), " ");
  }
  if (pages(index) > 0) {
    const names = ["The whole fleet", ...cases[index].results[0].vehicles.map(shownName)];
    bar.append(chooser("Vehicle", names, (vehicle ?? -1) + 1, (at) => choose(index, at === 0 ? null : at - 1)));
  }
  bar.querySelectorAll("select")[hadFocus]?.focus({ preventScroll: true });
  showCase(index, vehicle);
}

function showReport() {
  if (cases.length === 0) return;
  const overview = document.getElementById("overview");
  if (cases[0].sweep) showSweeps(overview);
  if (cases.length > 1) showByTraffic(overview);
  showAddressed();
  window.addEventListener("hashchange", showAddressed);
}

window.addEventListener("beforeprint", () => {
  for (const fold of document.querySelectorAll("details")) fold.open = true;
});
showReport();
