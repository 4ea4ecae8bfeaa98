import { api, byId, element, facts, lines, link, notice, outdate, request, showError, signoffLink, small, table, working } from "./common.js";

const FIRST = 12; // inputs that are shown unfolded, besides those that are required
const LUBRICANT = ["viscosity", "oil", "inlet_temperature"];
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
let forms = [];
const form = () => forms.find((one) => one.name === byId("model").value);
const unitOf = (field, system = byId("units").value) => field.units[system];
const heading = (text) => element("h2", {}, text);
const box = (id, field, ariaLabel, placeholder = "") => Object.assign(element("input", { id, ariaLabel, placeholder }), { field });
const named = (field) => lines(field.label, " ", element("span", { className: "unit", field }, unitOf(field)), small(field.meaning));

function inputRow(field) {
  const options = ["", ...field.choices].map((value) => element("option", { value }, value || field.default));
  const value = field.choices.length
    ? element("select", { id: `value-${field.name}`, ariaLabel: field.label }, ...options)
    : box(`value-${field.name}`, field, field.label, field.default);
  return [named(field), value, field.numeric ? box(`band-${field.name}`, field, `Tolerance of ${field.label}`) : ""];
}

const limitRow = (field) => [named(field), ...["least", "most"].map((side) => box(`${side}-${field.name}`, field, `${field.label}, at ${side}`))];

function showForm() {
  const { inputs, outputs } = form();
  const usual = inputs.filter((field, at) => field.required || at < FIRST || LUBRICANT.includes(field.name));
  const rest = inputs.filter((field) => !usual.includes(field));
  const headings = ["input", "value", "tolerance"];
  const folded = (words, content) => element("details", {}, element("summary", {}, words), content);
  byId("inputs").replaceChildren(
    table(headings, usual.map(inputRow), "form"),
    rest.length ? folded(`${rest.length} more inputs`, table(headings, rest.map(inputRow), "form")) : "",
    folded("Limits", table(["output", "at least", "at most"], [...outputs].sort((a, b) => b.main - a.main).map(limitRow), "form")),
  );
}

const withUnit = (text, unit) => (unit && NUMBER.test(text.trim()) ? `${text.trim()} ${unit}` : text.trim());

// The bare numbers of a value, a list or a band, each with its unit written out.
const spelt = (text, unit) => text.split(/(;|\sto\s|^\s*(?:±|\+\/?-))/).map((part) => (NUMBER.test(part.trim()) ? withUnit(part, unit) : part)).join("").trim();

// A number that was typed keeps the unit that it was typed in.
function changeUnits() {
  const before = byId("units").value === "si" ? "us" : "si";
  for (const input of byId("inputs").querySelectorAll("input")) input.value = spelt(input.value, unitOf(input.field, before));
  for (const label of document.querySelectorAll(".unit")) label.textContent = unitOf(label.field);
}

function design() {
  const { name, inputs, outputs } = form();
  const keys = { model: name, tolerances: {}, limits: {} };
  const typed = (id, field) => spelt(byId(`${id}-${field.name}`)?.value ?? "", unitOf(field));
  for (const field of inputs) {
    const [value, band] = [typed("value", field), typed("band", field)];
    if (value) keys[field.name] = field.many ? value.split(";") : ({ true: true, false: false })[value] ?? value;
    if (band) keys.tolerances[field.name] = /\sto\s/.test(band) ? band.split(/\sto\s/) : band;
  }
  for (const field of outputs) {
    for (const side of ["least", "most"].filter((side) => typed(side, field))) {
      keys.limits[field.name] = { ...keys.limits[field.name], [`at_${side}`]: typed(side, field) };
    }
  }
  return keys;
}

const sheet = (format) => request(`sheet?units=${byId("units").value}&format=${format}`, { method: "POST", body: JSON.stringify(design()) });

function show(found) {
  const picture = ([name, caption]) => element("figure", {},
    element("img", { src: `data:image/svg+xml;base64,${found.pictures[name]}`, alt: caption }), small(caption));
  const held = found.held_by.map((one) => [link(signoffLink(one.name), one.solver), one.use]);
  byId("result").replaceChildren(
    notice(found.tone, element("strong", {}, found.verdict)),
    ...found.parts.flatMap((part) => [
      heading(part.title), ...part.tables.map(([headings, ...rows]) => table(headings, rows)),
      ...part.paragraphs.map((text) => element("p", {}, text)), ...part.figures.map(picture),
    ]),
    heading("Signed solvers whose scopes hold this design"),
    held.length ? table(["solver", "signed use"], held) : "There are none.",
    small("The results above are from tribo's own solver, and those solvers were not run."),
    facts(found.facts.filter(([name]) => name !== "Sign-off")),
  );
}

byId("form").addEventListener("input", outdate);
byId("model").onchange = showForm;
byId("units").onchange = changeUnits;
byId("form").onsubmit = (event) => {
  event.preventDefault();
  working(byId("solve"), async (current) => {
    byId("result").replaceChildren("Solving…");
    const found = await (await sheet("json")).json();
    if (current()) show(found);
  });
};
for (const format of ["pdf", "html"]) {
  byId(format).onclick = () => working(byId(format), async () => {
    element("a", { href: URL.createObjectURL(await (await sheet(format)).blob()), download: `sheet.${format}` }).click();
  });
}

api("forms").then((found) => {
  forms = found;
  byId("model").append(...forms.map((one) => element("option", { value: one.name, selected: one.name === "journal" }, one.title)));
  showForm();
}).catch(showError);
