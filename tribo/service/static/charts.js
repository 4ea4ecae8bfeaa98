// Each output's error over time: one small chart for each, with a mark for each run.
import { element, runLink, size, small, time } from "./common.js";
import { AGAINST, unsafe } from "./verdicts.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [360, 140, 62, 350, 10, 116];
const FIRST = 9; // charts, before the reader asks for all
const MARKS = { // the shape tells the outcome as well as the colour does
  passed: "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0",
  incomplete: "m0 -5l5 9h-10z",
  failed: "m-4 -4h8v8h-8z",
};

function drawn(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function roundedUp(value) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return value ? decade * [1, 2, 3, 4, 6, 8, 10].find((step) => step * decade >= value * (1 - 1e-9)) : 0;
}

function chart({ points, unit, allowed, against, label, method }, runs) {
  // The worst error can change sides from run to run, so its size is drawn; a bias keeps its sign.
  const values = points.map(({ error }) => (against === "measured" ? error : Math.abs(error)));
  const limit = allowed === null || against === "measured" ? [] : [allowed];
  const low = -roundedUp(Math.max(0, ...values.map((value) => -value)));
  const high = roundedUp(Math.max(0, ...values, ...limit.map((value) => 1.05 * value))) || (low ? 0 : 1);
  const x = (at) => LEFT + 10 + (RIGHT - LEFT - 20) * (runs.length > 1 ? runs.findIndex(({ id }) => id === points[at].id) / (runs.length - 1) : 0.5);
  const y = (value) => BOTTOM - ((BOTTOM - TOP) * (value - low)) / (high - low);
  const rule = (value, kind) => drawn("line", { x1: LEFT, x2: RIGHT, y1: y(value), y2: y(value), class: kind });
  const ticks = [low, low < 0 && high > 0 ? 0 : (low + high) / 2, high].flatMap((value) => [
    rule(value, value ? "grid" : ""), drawn("text", { x: LEFT - 5, y: y(value) + 4, "text-anchor": "end" }, size(value, unit, "")),
  ]);
  const marks = points.map((point, at) => {
    const words = [size(point.error, unit), point.version, time(point.received), point.outcome, `${point.checks} checks`];
    return drawn("a", { href: runLink(point.id), class: point.tone },
      drawn("title", {}, words.filter(Boolean).join(", ")), drawn("path", { d: `M${x(at)} ${y(values[at])}${MARKS[point.outcome]}` }));
  });
  const last = points.at(-1);
  const end = (point, place, anchor) =>
    drawn("text", { x: place, y: HEIGHT - 6, "text-anchor": anchor }, `${point.received.slice(0, 10)} ${point.version.slice(0, 12)}`);
  const picture = drawn("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "group", "aria-label": `${label}: error by run` },
    ...ticks, ...limit.map((value) => rule(value, "limit")),
    drawn("polyline", { points: values.map((value, at) => `${x(at)},${y(value)}`).join(" ") }), ...marks,
    runs.length > 1 ? end(runs[0], LEFT, "start") : "", end(runs.at(-1), RIGHT, "end"));
  const caption = element("figcaption", {}, element("strong", {}, label),
    last.id === runs.at(-1).id ? `: last ${size(last.error, unit)}` : ": no value in the last run",
    small(`${AGAINST[against]}${unsafe(last)}; ${method}`));
  return element("figure", {}, caption, picture);
}

// For each output and kind of reference, the method that has the most checks.
function leading(series) {
  const checks = (one) => one.points.at(-1).checks;
  const rivals = (one) => series.filter((other) => other.output === one.output && other.against === one.against);
  return series.filter((one) => one === rivals(one).sort((a, b) => checks(b) - checks(a))[0]).slice(0, FIRST);
}

// Runs that were asked different things are drawn apart: a run of fewer checks must not look like progress.
export function charts(series) {
  const groups = new Map();
  for (const one of series) {
    const key = [one.model, ...one.asked].join(". ");
    groups.set(key, [...(groups.get(key) ?? []), one]);
  }
  return [...groups.values()].flatMap((group) => {
    const { model, asked } = group[0];
    const main = leading(group.some((one) => one.main) ? group.filter((one) => one.main) : group);
    const rest = group.filter((one) => !main.includes(one));
    const byRun = new Map(group.flatMap((one) => one.points.map((point) => [point.id, point])));
    const runs = [...byRun.keys()].sort().map((id) => byRun.get(id));
    const grid = (some) => element("div", { className: "charts" }, ...some.map((one) => chart(one, runs)));
    const others = element("details", {}, element("summary", {}, `${rest.length} more, of other outputs and methods`), grid(rest));
    return [element("h3", {}, model, small(asked.join(". ") || "Every check")), grid(main), rest.length ? others : ""];
  });
}
