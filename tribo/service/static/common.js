// Text only ever enters the page as text nodes, never as HTML.
export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export const link = (href, text, className = "") => element("a", { href, className }, text);
export const small = (text) => (text ? element("small", {}, text) : "");
export const lines = (...parts) => element("div", {}, ...parts.map((part) => part ?? ""));
export const badge = (tone, text = tone) => element("span", { className: `verdict ${tone}` }, text);
export const notice = (tone, ...parts) => element("div", { className: `outcome ${tone}` }, ...parts);
export const bullets = (texts) => (texts.length ? element("ul", {}, ...texts.map((text) => element("li", {}, text))) : "");
export const time = (stamp) => stamp.replace("T", " ").replace("Z", "");
export const runLink = (id) => `run.html?id=${encodeURIComponent(id)}`;
export const signoffLink = (name) => `signoff.html?name=${encodeURIComponent(name)}`;

export function size(value, unit, sign = "+") {
  const rounded = Number(value.toPrecision(2));
  const text = rounded && Math.abs(Math.log10(Math.abs(rounded))) > 4 ? rounded.toExponential() : rounded;
  return `${rounded > 0 ? sign : ""}${text} ${unit}`.trim();
}

export function facts(pairs, className = "") {
  const given = pairs.filter(([, value]) => value);
  const items = given.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]);
  return given.length ? element("dl", { className }, ...items) : "";
}

export function table(headings, rows, className = "") {
  const line = (tag, cells) => element("tr", {}, ...cells.map((content, at) => {
    const cell = element(tag, {}, content ?? "");
    cell.dataset.heading = headings[at]; // a phone shows it beside the content
    return cell;
  }));
  const body = element("tbody", {}, ...rows.map((row) => line("td", row)));
  const whole = element("table", { className }, element("thead", {}, line("th", headings)), body);
  return element("div", { className: "scroll" }, whole);
}

// Addresses are relative to the page, so that they hold under a proxy's prefix.
export async function request(path, options) {
  const address = `${location.origin}${location.pathname.replace(/[^/]*$/, "")}api/${path}`;
  const response = await fetch(address, options).catch(() => {
    throw new Error("The service did not answer. Try again shortly.");
  });
  if (response.ok) return response;
  throw new Error((await response.json().catch(() => ({}))).error ?? `${response.status} ${response.statusText}`);
}

export const api = async (path, options) => (await request(path, options)).json();

// One piece of work at a time, so that a double click stores nothing twice. `current` is false once the form has changed.
let edition = 0;
export function outdate() {
  edition += 1;
  byId("result").replaceChildren(); // a result must not stand beside other inputs
}

export async function working(button, work, failure = "") {
  if (button.ariaDisabled === "true") return;
  button.ariaDisabled = "true"; // not `disabled`, which would lose the keyboard's place
  const mine = edition;
  const current = () => mine === edition;
  try {
    await work(current);
  } catch (error) {
    if (current()) showError(new Error(failure + error.message));
  }
  button.ariaDisabled = "false";
}

// Passes are green only in a run that passed.
export function tally(counts, green) {
  const found = Object.entries(counts).filter(([, total]) => total);
  return lines(...found.flatMap(([name, total]) => [badge(name === "pass" && !green ? "" : name, `${total} ${name}`), " "]));
}

export const showError = (error) => byId("result").replaceChildren(notice("error", error.message));

export const user = api("me").catch(() => ({}));
user.then(({ name, read_only }) => byId("user").append(name ?? "", read_only ? " (read-only)" : ""));
user.then(({ read_only }) => document.body.classList.toggle("read-only", Boolean(read_only)));
