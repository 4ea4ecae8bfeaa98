import { api, byId, element, outdate, showError, working } from "./common.js";
import { showTeam } from "./team.js";
import { showRun } from "./verdicts.js";

const SCOPE = "scope:"; // before a scope's name, among the datasets'
const scopes = element("optgroup", { label: "scopes" });
const chosenScope = () => (byId("dataset").value.startsWith(SCOPE) ? byId("dataset").value.slice(SCOPE.length) : "");

function linkTemplates() {
  const [chosen, scope] = [byId("dataset").value, chosenScope()];
  const path = scope ? `scopes/${encodeURIComponent(scope)}` : `datasets/${chosen}`;
  for (const format of ["csv", "xlsx"]) {
    byId(format).href = `api/${path}/template?units=${byId("units").value}&format=${format}`;
    byId(format).hidden = !chosen || Boolean(scope && format === "csv");
  }
}

// A browser cannot read a file that was saved again after it was chosen, until it is chosen afresh.
async function taken(input) {
  const [file] = input.files;
  try {
    return [file.name, await file.arrayBuffer()];
  } catch {
    input.value = "";
    throw new Error("The file has changed since you chose it: choose it again.");
  }
}

async function check(current) {
  const [chosen, scope] = [byId("dataset").value, chosenScope()];
  const words = new URLSearchParams({ solver: byId("solver").value, version: byId("version").value, scope });
  byId("result").replaceChildren("Checking…");
  const [filename, body] = await taken(byId("file"));
  words.set("filename", filename);
  const run = await api(`${chosen && !scope ? `datasets/${chosen}/` : ""}results?${words}`, { method: "POST", body });
  if (current()) {
    byId("file").value = ""; // so that a second click stores nothing, and the same file can be chosen again
    showRun(run);
  }
  showTeam();
}

async function listScopes() {
  const found = await api("scopes");
  scopes.replaceChildren(...found.map((one) => element("option", { value: SCOPE + one.name }, `${one.use} (${one.name})`)));
  scopes.hidden = !found.length;
}

async function addScope() {
  const [, body] = await taken(byId("scope"));
  byId("scope").value = "";
  const { name } = await api("scopes", { method: "POST", body });
  await listScopes();
  byId("dataset").value = SCOPE + name;
  linkTemplates();
}

byId("form").addEventListener("change", ({ target }) => {
  if (["solver", "version"].includes(target.id)) return;
  outdate();
  linkTemplates();
  if (target.id === "scope" && target.files.length) working(target, addScope, "The scope was not added. ");
});

byId("form").addEventListener("submit", (event) => {
  event.preventDefault();
  working(byId("check"), check, "Not checked. ");
});

api("datasets").then((entries) => {
  const groups = new Map();
  for (const entry of entries.filter((entry) => entry.form === "dataset")) {
    if (!groups.has(entry.model)) groups.set(entry.model, element("optgroup", { label: entry.model }));
    groups.get(entry.model).append(element("option", { value: entry.name }, `${entry.name}: ${entry.title}`));
  }
  byId("dataset").append(scopes, ...groups.values());
  return listScopes();
}).catch(showError);
showTeam();
