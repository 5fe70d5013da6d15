// A typical and a bad day, closed loop beside fixed: timelines, and routes where the stops have coordinates.

const lateColor = "#1c2430";
const mostNamedStops = 26;

function visitsOf(timeline) {
  return timeline.visits.map(([stop, arrival, stopover, departure, tardiness]) =>
    ({ stop, arrival, stopover, departure, tardiness }));
}

/** A row for each stop, in the order of the visits. The line runs flat through a stop, and down along a leg. */
function showTimeline(grid, round, policy, timeline, [min, max]) {
  const visits = visitsOf(timeline);
  const names = [round.stops[0].name, ...visits.map((visit) => round.stops[visit.stop].name)];
  const named = names.length <= mostNamedStops;
  const point = (x, index, what) => ({ x, y: index + 1, text: `${names[index + 1]}: ${what} ${timeText(round, x)}` });
  const path = [point(timeline.start, -1, "leaves at"), ...visits.flatMap((visit, index) =>
    [point(visit.arrival, index, "arrives at"), point(visit.departure, index, "done at")])];
  const dueOf = (visit) => round.stops[visit.stop].due;
  const inView = (time) => time !== null && time >= min && time <= max;
  const dues = visits.flatMap((visit, index) => (inView(dueOf(visit)) ? [point(dueOf(visit), index, "due at")] : []));
  const lateness = visits.flatMap((visit, index) => {
    if (visit.tardiness === 0) return [];
    const text = `${names[index + 1]}: ${numberText(visit.tardiness)} ${summary.unit} late`;
    const ends = [Math.max(dueOf(visit), min), Math.max(dueOf(visit) + visit.tardiness, min)];
    return [...ends.map((x) => ({ x, y: index + 1, text })), { x: NaN, y: NaN }];
  });
  const late = visits.filter((visit) => visit.tardiness > 0).length;
  chart(grid, {
    title: `${policy.name}: cost ${numberText(timeline.cost, 4)}, ${late || "no"} stop${late > 1 ? "s" : ""} late`,
    height: named ? 70 + 24 * names.length : 380, x: timeAxis(round, "Time", min, max),
    y: named ? rowAxis(names) :
      axis("Stops visited", { reverse: true, min: 0, max: names.length, ticks: { includeBounds: false } }),
    datasets: [
      { data: dues, pointStyle: "rectRot", radius: named ? 4 : 2.5, borderColor: lateColor, backgroundColor: "#fff" },
      lineOf(policy, path, { borderDash: [], borderWidth: named ? 2.5 : 2 }),
      { data: lateness, showLine: true, pointRadius: 0, borderColor: `${lateColor}55`, borderWidth: named ? 9 : 3 },
    ],
    describe: (at) => at.text,
  });
}

/** The axes of a map around `points`, on which a kilometre is as long across as it is up. */
function mapAxes(points) {
  const [left, bottom] = [56, 52];
  const reach = (key) => Math.max(...points.map((point) => Math.abs(point[key])), 0.01);
  const afterDataLimits = (scale) => {
    const size = { x: scale.chart.width - left, y: scale.chart.height - bottom };
    scale.max = 1.15 * Math.max(reach("x") / size.x, reach("y") / size.y) * size[scale.axis];
    scale.min = -scale.max;
  };
  const afterBuildTicks = (scale) => {
    const power = 10 ** Math.floor(Math.log10(scale.max / 3));
    const step = power * [1, 2, 5, 10].find((times) => 3 * times * power >= scale.max);
    const values = [-3, -2, -1, 0, 1, 2, 3].map((steps) => steps * step);
    scale.ticks = values.filter((value) => Math.abs(value) < scale.max).map((value) => ({ value }));
  };
  const along = (title, fit) =>
    axis(title, { afterDataLimits, afterBuildTicks, afterFit: (scale) => Object.assign(scale, fit) });
  return { x: along("East (km)", { height: bottom, paddingRight: 0 }), y: along("North (km)", { width: left }) };
}

/** A chart plug-in that writes each point's `tag` beside it. */
const tags = {
  id: "tags",
  afterDatasetsDraw(drawn) {
    const pen = drawn.ctx;
    pen.save();
    Object.assign(pen, { fillStyle: lateColor, strokeStyle: "#fff", lineWidth: 3, font: "bold 11px sans-serif" });
    drawn.getDatasetMeta(0).data.forEach((mark, index) => {
      const { tag } = drawn.data.datasets[0].data[index];
      pen.strokeText(tag, mark.x + 6, mark.y - 6);
      pen.fillText(tag, mark.x + 6, mark.y - 6);
    });
    pen.restore();
  },
};

function showRoute(grid, round, policy, timeline) {
  const middle = (key) => (Math.min(...round.stops.map((stop) => stop[key])) +
    Math.max(...round.stops.map((stop) => stop[key]))) / 2;
  const [lat, lon, kilometresInADegree] = [middle("lat"), middle("lon"), 111.2];
  const visits = [{ stop: 0, tardiness: 0 }, ...visitsOf(timeline)];
  const points = visits.map(({ stop, tardiness }, index) => ({
    x: (round.stops[stop].lon - lon) * kilometresInADegree * Math.cos(lat * Math.PI / 180),
    y: (round.stops[stop].lat - lat) * kilometresInADegree,
    stop, late: tardiness > 0,
    tag: stop !== 0 && (visits.length <= mostNamedStops || index === 1 || index % 10 === 0) ? String(index) : "",
  }));
  const size = visits.length <= mostNamedStops ? 5 : 2.5;
  chart(grid, {
    title: `${policy.name}: route`, height: size > 3 ? 340 : 440, plugins: [tags], ...mapAxes(points),
    datasets: [lineOf(policy, points, {
      borderDash: [], borderWidth: 0.4 * size,
      pointStyle: points.map((point) => (point.stop === 0 ? "rect" : "circle")),
      pointRadius: points.map((point) => (point.stop === 0 ? 8 : size)),
      pointBackgroundColor: points.map((point) => (point.late ? lateColor : "#fff")),
    })],
    describe: (point) => round.stops[point.stop].name,
  });
}

function showDay(parent, round, title, day, shown) {
  parent.append(element("h3", { class: "group" }, `${title} (day ${day.day})`));
  const timelines = shown.map((policy) => day.timelines[policy.index]);
  const first = Math.min(...timelines.map((timeline) => timeline.start));
  const last = Math.max(...timelines.map((timeline) => visitsOf(timeline).at(-1)?.departure ?? first));
  const margin = 0.04 * (last - first) || 1;
  const span = [first - margin, last + margin];
  const grid = figures(parent);
  shown.forEach((policy, index) => showTimeline(grid, round, policy, timelines[index], span));
  if (round.stops.some((stop) => stop.lat === null || stop.lon === null)) return;
  const routes = figures(parent);
  shown.forEach((policy, index) => showRoute(routes, round, policy, timelines[index]));
}

function showDays(parent, one) {
  const round = one.exhibits;
  const drivers = policies.filter((policy) => !policy.bound);
  const pair = [one.closedLoop, one.schedule].filter((index) => index !== null).map((index) => policies[index]);
  const shown = [...new Set([...pair, ...drivers])].slice(0, 2);
  if (shown.length === 0) return;
  const mapped = round.stops.every((stop) => stop.lat !== null && stop.lon !== null);
  const part = section(parent, "A typical day and a bad day", `Of the first ${round.daysSampled} days, those ` +
    "nearest to every policy's median and 95th percentile. A diamond is a due date, and a grey bar is lateness." +
    (mapped ? " On a route, the square is the depot, numbers give the order, and a dark stop was late." : ""));
  showDay(part, round, "A typical day", round.typical, shown);
  showDay(part, round, "A bad day", round.bad, shown);
}
