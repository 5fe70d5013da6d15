// The scripts of this folder are joined into one, in the order of Assets.cmake. Names from the scenario only ever
// become text nodes, never markup.
"use strict";

const summary = JSON.parse(document.getElementById("summary").textContent);
const details = JSON.parse(document.getElementById("details").textContent);

/** Each case with its entries of the summary, which lists them case by case and policy by policy. */
const cases = details.cases.map((extra, index) => {
  const count = details.policies.length;
  const results = summary.results.slice(index * count, (index + 1) * count);
  const comparisons = summary.comparisons.slice(index * (count - 1), (index + 1) * (count - 1));
  comparisons.splice(details.baseline, 0, null);
  return { ...extra, results, comparisons, traffic: results[0].traffic, sweep: results[0].sweep };
});

// The colours of Okabe and Ito, which colour-blind readers tell apart, then some of Paul Tol's. Dashes and point
// shapes differ too, for print in grey. A built-in policy has the same look in every report.
const palette = ["#d55e00", "#0072b2", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#332288", "#999933", "#882255"];
const dashes = [[], [], [7, 3], [3, 3], [9, 3, 2, 3], [12, 4], [2, 2], [6, 6], [4, 2, 1, 2]];
const shapes = ["rect", "circle", "triangle", "rectRot", "rectRounded"];
const usualLooks = ["fixed", "sdp", "dp", "robust", "edd", "reopt", "atcs", "nearest"];

const policies = (() => {
  const free = [...palette.keys()].filter((look) => !details.policies.includes(usualLooks[look])).reverse();
  return details.policies.map((name, index) => {
    const bound = cases.length > 0 && cases[0].results[index].bound;
    if (bound) return { index, name, bound, label: `${name} (bound)`, color: "#777777", dash: [1, 3], shape: "crossRot" };
    const look = usualLooks.includes(name) ? usualLooks.indexOf(name) : free.shift() ?? palette.length + index;
    const dash = dashes[(look + Math.floor(look / palette.length)) % dashes.length];
    const color = palette[look % palette.length];
    return { index, name, bound, label: name, color, dash, shape: shapes[look % shapes.length] };
  });
})();
const baseline = policies[details.baseline];

// Numbers

function decimalsFor(size, digits = 3) {
  return size ? Math.min(Math.max(digits - 1 - Math.floor(Math.log10(Math.abs(size))), 0), 6) : 0;
}

function fixedText(value, decimals) {
  const text = value.toLocaleString("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  return text.replace(/^-(?=[0.]*$)/, "").replace("-", "−");
}

function numberText(value, digits = 3) {
  return fixedText(value, decimalsFor(value, digits)).replace(/(\.\d*[1-9])0+$|\.0+$/, "$1");
}

function percentText(share) {
  if (share === 0 || share === 1) return `${100 * share}%`;
  if (share < 0.001) return "<0.1%";
  return share > 0.999 ? ">99.9%" : `${(100 * share).toFixed(1)}%`;
}

/** The decimals for a table of costs: enough for the least of these means. */
function costDecimals(results) {
  const least = Math.min(...results.map((result) => result.cost.mean).filter((mean) => mean > 0));
  return least >= 1000 ? 0 : Math.max(decimalsFor(least), 1);
}

// Elements

function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.flat().filter((child) => child !== null));
  return made;
}

function section(parent, title, explanation) {
  const note = explanation ? element("p", { class: "muted" }, explanation) : null;
  return parent.appendChild(element("section", {}, element("h2", {}, title), note));
}

function swatch(color) {
  return element("span", { class: "swatch", style: `background: ${color}` });
}

function table(headings, rows, kind = "") {
  const head = element("thead", {}, element("tr", {}, headings.map((text) => element("th", { scope: "col" }, text))));
  return element("div", { class: "scroller" }, element("table", { class: kind }, head, element("tbody", {}, rows)));
}

function policyRow(policy, cells) {
  const name = element("th", { scope: "row" }, swatch(policy.color), policy.label);
  return element("tr", policy.bound ? { class: "bound" } : {}, name, cells);
}

/** A cell for the figure at `path` in an entry of the summary. It says which, so that it can be checked. */
function figureCell(entry, path, format) {
  const list = "difference" in entry ? "comparisons" : "results";
  const value = path.split("/").reduce((inner, key) => inner?.[key], entry);
  if (value === null || value === undefined) return element("td", {}, "?");
  return element("td", { "data-figure": `/${list}/${summary[list].indexOf(entry)}/${path}` }, format(value));
}

function legend(shown) {
  const svg = (tag, attributes) => {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    return made;
  };
  return element("div", { class: "legend" }, shown.map((policy) => {
    const sample = svg("svg", { width: 28, height: 8 });
    const stroke = { stroke: policy.color, "stroke-width": 3, "stroke-dasharray": policy.dash.join(" ") };
    sample.append(svg("line", { x1: 0, y1: 4, x2: 28, y2: 4, ...stroke }));
    return element("span", {}, sample, policy.label);
  }));
}

function chooser(label, names, chosen, onChange) {
  const select = element("select", {}, names.map((name) => element("option", {}, name)));
  select.selectedIndex = chosen;
  select.addEventListener("change", () => onChange(select.selectedIndex));
  return element("label", {}, `${label} `, select);
}

/** Empties `parent`, and frees the charts that it held. */
function clear(parent) {
  for (const canvas of parent.querySelectorAll("canvas")) Chart.getChart(canvas)?.destroy();
  parent.replaceChildren();
}

// Charts

Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.locale = "en-US";
Chart.defaults.color = "#3d4756";
Chart.defaults.borderColor = "#e8ebef";
Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
Chart.defaults.devicePixelRatio = Math.max(window.devicePixelRatio, 2);  // Sharp on paper too.
Chart.defaults.plugins.legend.display = false;

function axis(title, options = {}) {
  return { type: "linear", title: { display: true, text: title }, ...options, ticks: { maxRotation: 0, ...options.ticks } };
}

function shortName(name, most = window.innerWidth < 600 ? 14 : 26) {
  const letters = [...name];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : name;
}

/** An axis with a row for each name, the first at the top. A point's y is its row's index. */
function rowAxis(names) {
  return {
    type: "linear", reverse: true, min: -0.5, max: names.length - 0.5, grid: { drawTicks: false },
    afterBuildTicks: (scale) => { scale.ticks = names.map((_, value) => ({ value })); },
    ticks: { autoSkip: false, padding: 6, callback: (row) => shortName(names[row]) },
  };
}

function lineOf(policy, data, options = {}) {
  return {
    label: policy.label, data, showLine: true, borderColor: policy.color, backgroundColor: policy.color,
    borderDash: policy.dash, borderWidth: 2, pointStyle: policy.shape, pointRadius: 0, pointHitRadius: 6, ...options,
  };
}

/** A grid for charts. They are drawn in one go, once every one has its place, so each is drawn at its final size. */
function figures(parent) {
  return parent.appendChild(element("div", { class: "figures" }));
}

const undrawn = [];

/** `describe` gives a point's tooltip. */
function chart(grid, { title, height = 280, wide = false, datasets, x, y, describe, plugins = [] }) {
  const canvas = element("canvas", { role: "img", "aria-label": title });
  const plot = element("div", { class: "plot", style: `height: ${height}px` }, canvas);
  grid.append(element("figure", wide ? { class: "wide" } : {}, element("figcaption", {}, title), plot));
  const label = (item) => describe(item.raw, item.dataset.label);
  const options = { scales: { x, y }, plugins: { tooltip: { callbacks: { label } } } };
  undrawn.push(() => new Chart(canvas, { type: "scatter", data: { datasets }, options, plugins }));
}

function drawCharts() {
  for (const draw of undrawn.splice(0)) draw();
}

/** A chart plug-in that draws the interval of each point that has `low` and `high`, along the axis `along`. */
function whiskers(along) {
  const beforeDatasetsDraw = (drawn) => drawn.data.datasets.forEach((dataset, index) => {
    const pen = drawn.ctx;
    pen.save();
    Object.assign(pen, { strokeStyle: dataset.borderColor, lineWidth: 1.5 });
    pen.beginPath();
    drawn.getDatasetMeta(index).data.forEach((mark, at) => {
      const point = dataset.data[at];
      if (point.low === undefined) return;
      const [low, high] = [point.low, point.high].map((end) => drawn.scales[along].getPixelForValue(end));
      const across = along === "x" ? mark.y : mark.x;
      const place = (on, off) => (along === "x" ? [on, across + off] : [across + off, on]);
      for (const [from, to] of [[[low, 0], [high, 0]], [[low, -5], [low, 5]], [[high, -5], [high, 5]]]) {
        pen.moveTo(...place(...from));
        pen.lineTo(...place(...to));
      }
    });
    pen.stroke();
    pen.restore();
  });
  return { id: "whiskers", beforeDatasetsDraw };
}

/** The fields that `whiskers` draws. */
function intervalOf(estimate) {
  return estimate.ci95 ? { low: estimate.ci95[0], high: estimate.ci95[1] } : {};
}

/** An axis of costs that takes in 0 and every interval, with a dark line at 0. */
function costAxis(title, points) {
  const ends = points.flatMap((point) => (point.low === undefined ? [] : [point.low, point.high]));
  const grid = { color: (line) => (line.tick?.value === 0 ? "#566070" : Chart.defaults.borderColor) };
  return axis(title, { suggestedMin: Math.min(0, ...ends), suggestedMax: Math.max(0, ...ends), grid });
}

// Time

function timeText(round, time) {
  if (round.start === null) return numberText(time, 4);
  const minutes = Math.round((round.start + time * round.secondsPerUnit) / 60);
  const day = Math.floor(minutes / 1440);
  const two = (number) => String(number).padStart(2, "0");
  const clock = `${two(Math.floor((minutes - 1440 * day) / 60))}:${two(((minutes % 60) + 60) % 60)}`;
  return day === 0 ? clock : `${clock} ${day > 0 ? "+" : "−"}${Math.abs(day)}d`;
}

/** An axis of time, with its ticks at round clock times where the scenario has a clock. */
function timeAxis(round, title, min, max) {
  if (round.start === null) return axis(`${title} (${summary.unit})`, { min, max, ticks: { includeBounds: false } });
  const span = (max - min) * round.secondsPerUnit;
  const usual = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((minutes) => 60 * minutes);
  const step = usual.find((seconds) => span / seconds <= 9) ?? 86400 * Math.ceil(span / 9 / 86400);
  const first = Math.ceil((round.start + min * round.secondsPerUnit) / step) * step - round.start;
  const ticks = Array.from({ length: 10 }, (_, count) => ({ value: (first + count * step) / round.secondsPerUnit }));
  return axis(`${title} (clock time)`, {
    min, max, ticks: { callback: (time) => timeText(round, time), autoSkipPadding: 12 },
    afterBuildTicks: (scale) => { scale.ticks = ticks.filter((tick) => tick.value <= max); },
  });
}
