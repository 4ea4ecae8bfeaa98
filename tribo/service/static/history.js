import { charts } from "./charts.js";
import { api, badge, byId, element, lines, link, runLink, showError, signoffLink, small, table, tally, time, user, working } from "./common.js";

const PAGE = 20;
const form = byId("filters");
let runs = [];
let asked = 0; // an answer to earlier filters is dropped
const ticked = () => [...document.querySelectorAll("input:checked")].map((box) => box.value);
const filters = () => new URLSearchParams([...new FormData(form)].filter(([, value]) => value));
const brief = (text) => (text.length > 140 ? `${text.slice(0, 140)}…` : text);

function line(run) {
  const onchange = () => (byId("compare").disabled = ticked().length !== 2);
  const missing = run.missing.length ? `missing: ${run.missing.join("; ")}` : "";
  const part = `${run.partial ? "only " : ""}${run.scope?.join(", ") ?? ""}${run.kind === "file" && !run.partial ? " (tables)" : ""}`;
  return [
    element("input", { type: "checkbox", value: run.id, ariaLabel: `Compare ${run.id}`, onchange }),
    lines(link(runLink(run.id), time(run.received).slice(0, 16)), lines(badge(run.tone === "failed" ? "fail" : run.tone, run.outcome)), small(run.withdrawn && `withdrawn: ${brief(run.withdrawn.reason)}`)),
    lines(run.solver, small([run.version, run.code && `code ${run.code}`].filter(Boolean).join(", "))),
    run.use ? lines(brief(run.use), small(brief(`${part}: ${run.scope_lines[1][1]}`))) : brief(part),
    (run.sender || run.label) && lines(run.sender, small(run.label)),
    run.counts ? link(`reports/${run.id}/`, "report") : "",
    lines(run.counts && tally(run.counts, run.outcome === "passed"), small(brief(run.problems.join("; ") || missing))),
  ];
}

async function loadRuns(keep) {
  const [mine, chosen] = [++asked, filters()];
  const page = await api(`runs?limit=${PAGE}&offset=${keep.length}&${chosen}`);
  if (mine !== asked) return;
  runs = [...keep, ...page.runs.filter((run) => !keep.some((known) => known.id === run.id))];
  const headings = ["", "stored (UTC)", "solver and version", "asked", "sent by", "", "checks"];
  const none = element("p", {}, `${chosen}` ? "No run fits these filters." : "No run is stored yet.");
  byId("runs").replaceChildren(runs.length ? lines(table(headings, runs.map(line), "runs"), small(`${runs.length} of ${page.total}`)) : none);
  byId("more").hidden = runs.length >= page.total;
  byId("compare").disabled = true;
  if (!keep.length) await loadErrors(chosen, mine);
}

async function loadErrors(chosen, mine) {
  const solver = runs.find((run) => run.solver)?.solver;
  byId("errors").replaceChildren();
  if (!solver) return;
  const hint = chosen.has("solver") ? "" : " Choose another solver above.";
  chosen.set("solver", solver);
  const { series } = await api(`errors?${chosen}`);
  if (mine !== asked || !series.length) return;
  const key = "A mark for each of its last 100 runs: ● passed, ▲ incomplete, ■ failed. A dashed line is what the scope allows.";
  byId("errors").replaceChildren(element("h2", {}, `Error over time: ${solver}`), small(key + hint), ...charts(series));
}

function offer(choices, chosen) {
  for (const name of ["solver", "version", "model", "sender"]) {
    const [select, all] = [form.elements[name], new Set([...(choices[name] ?? []), chosen.get(name)].filter(Boolean))];
    select.replaceChildren(select.options[0], ...[...all].map((value) => element("option", { value }, value)));
  }
  for (const field of form.elements) field.value = chosen.get(field.name) ?? "";
}

const load = () => Promise.all([loadRuns([]), api("filters").then((choices) => offer(choices, filters()))]);

async function validate() {
  let job = await api("runs", { method: "POST", body: "{}" });
  while (job.state === "queued" || job.state === "running") {
    byId("job").textContent = `The run is ${job.state}…`;
    await new Promise((resume) => setTimeout(resume, 1000));
    job = await api(`jobs/${job.id}`);
  }
  byId("job").textContent = job.error ?? "";
  await load();
}

async function compare() {
  const [newer, older] = ticked();
  const { changes } = await api(`runs/${older}/compare/${newer}`);
  const rows = changes.map((change) => [change.id, change.what, change.detail]);
  const found = rows.length ? table(["check", "change", "detail"], rows) : "Nothing moved.";
  byId("result").replaceChildren(element("h2", {}, "From the older run to the newer"), found);
  byId("result").scrollIntoView();
}

function showSignoffs(found) {
  const rows = found.map(({ name, status, reasons, signoff }) => [
    lines(link(signoffLink(name), name), lines(badge(status !== "valid" ? "fail" : signoff.scope?.missing.length ? "incomplete" : "pass", status))),
    signoff && lines(signoff.solver.name, small(signoff.solver.version)),
    signoff && lines(signoff.signer.name, small(signoff.signer.role)),
    lines(signoff?.intended_use, small(brief([...reasons, ...(signoff?.scope?.missing ?? []).map((text) => `not covered: ${text}`)].join("; ")))),
  ]);
  const headings = ["sign-off", "solver", "signer", "intended use"];
  byId("signoffs").replaceChildren(rows.length ? table(headings, rows, "findings") : "Nobody has signed anything off.");
}

form.onchange = () => {
  history.replaceState(null, "", `?${filters()}`);
  byId("result").replaceChildren();
  for (const id of ["runs", "errors"]) byId(id).replaceChildren(); // rows of other filters must not stay
  byId("more").hidden = true;
  loadRuns([]).catch(showError);
};
byId("start").onclick = () => working(byId("start"), validate);
byId("compare").onclick = () => compare().catch(showError);
byId("more").onclick = () => loadRuns(runs).catch(showError);
user.then(({ read_only }) => (byId("start").hidden = Boolean(read_only)));
offer({}, new URLSearchParams(location.search));
load().catch(showError);
api("signoffs").then(showSignoffs, (error) => byId("signoffs").replaceChildren(error.message));
