import { api, byId, element, showError } from "./common.js";
import { showRun } from "./verdicts.js";

function linkTemplates() {
  for (const format of ["csv", "xlsx"]) {
    byId(format).href = `api/datasets/${byId("dataset").value}/template?units=${byId("units").value}&format=${format}`;
  }
}

byId("form").addEventListener("change", () => {
  byId("result").replaceChildren(); // a verdict must not stand beside another file or dataset
  linkTemplates();
});

byId("form").addEventListener("submit", (event) => {
  event.preventDefault();
  const file = byId("file").files[0];
  byId("result").replaceChildren("Checking…");
  const words = new URLSearchParams({ filename: file.name, solver: byId("solver").value, version: byId("version").value });
  api(`datasets/${byId("dataset").value}/results?${words}`, { method: "POST", body: file })
    .then(showRun, (error) => showError(new Error(`Not checked. ${error.message}`)));
});

api("datasets").then((entries) => {
  const groups = new Map();
  for (const entry of entries.filter((entry) => entry.form === "dataset")) {
    if (!groups.has(entry.model)) groups.set(entry.model, element("optgroup", { label: entry.model }));
    groups.get(entry.model).append(element("option", { value: entry.name }, `${entry.name}: ${entry.title}`));
  }
  byId("dataset").append(...groups.values());
  linkTemplates();
}, showError);
