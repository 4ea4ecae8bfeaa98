// One run: its scope first, then its outcome, each output's error, its findings and its checks.
import { api, badge, bullets, byId, element, facts, lines, link, notice, runLink, size, small, table, tally, time, working } from "./common.js";

const ORDER = ["fail", "discrepancy", "erratum", "not-checkable", "pass"];
const FIRST = 100; // checks, before the reader asks for all
const FEW = 8; // findings
const HOW = { submitted: "sent, and judged again here", uploaded: "a table, judged here", validated: "run here" };
export const AGAINST = { computed: "worst, against computed references", measured: "bias, against measurements" };
export const unsafe = (found) => (found.unsafe ? ", on the unsafe side" : "");

function outcome(run) {
  const words = {
    passed: `${run.scope ? "Passed the scope. " : ""}No check failed${run.only.length ? ", of the datasets that were run" : ""}.${run.tone === "caution" ? " Some have known discrepancies." : ""}`,
    incomplete: "Incomplete: no check failed, but not all that was asked was shown.",
    failed: `Failed: ${run.problems.join("; ")}.`,
  }[run.outcome];
  const missing = bullets(run.missing.map((text) => `Missing: ${text}`));
  return notice(run.tone, element("strong", {}, words), missing, tally(run.counts, run.outcome === "passed"));
}

function errors(run) {
  const rows = run.errors.map((found) => [
    found.label, size(found.error, found.unit), AGAINST[found.against] + unsafe(found),
    found.allowed === null ? "" : size(found.allowed, found.unit, "±"), found.method, found.checks,
  ]);
  const headings = ["output", "error", "kind", "allowed", "method", "checks"];
  const main = run.errors.some((found) => found.main) && rows.length > FEW;
  const [first, rest] = [true, false].map((side) => rows.filter((_, at) => (!main || run.errors[at].main) === side));
  return rows.length ? [element("h2", {}, "Each output's error"), table(headings, first, "errors"), folded("other outputs", headings, rest, "errors")] : [];
}

function findings(run) {
  const rows = run.findings.map((found) => [badge(found.verdict), found.dataset, found.checks, found.text]);
  const headings = ["verdict", "where", "checks", "finding"];
  const rest = folded("other findings", headings, rows.slice(FEW), "findings");
  return rows.length ? [element("h2", {}, "Findings"), table(headings, rows.slice(0, FEW), "findings"), rest] : [];
}

function checks(run) {
  const sorted = [...run.checks].sort((a, b) => ORDER.indexOf(a.verdict) - ORDER.indexOf(b.verdict));
  const rows = sorted.map(({ verdict, shown, ...check }) => [
    badge(verdict), run.only.length === 1 ? `${check.section}: ${check.name}` : check.id, shown.expected,
    shown.computed, shown.unit, shown.error, shown.tolerance, check.note || check.finding,
  ]);
  const headings = ["verdict", "check", "reference", "computed", "unit", "error", "tolerance", "note"];
  const rest = folded("other checks", headings, rows.slice(FIRST), "checks");
  return [element("h2", {}, "Checks"), table(headings, rows.slice(0, FIRST), "checks"), rest];
}

const folded = (noun, headings, rows, className) =>
  rows.length ? element("details", {}, element("summary", {}, `${rows.length} ${noun}`), table(headings, rows, className)) : "";

function withdrawal(run) {
  const [by, reason] = [element("input", { maxLength: 200 }), element("input", { required: true, maxLength: 5000 })];
  const button = element("button", {}, "Withdraw it");
  const withdraw = async () => {
    const body = JSON.stringify({ by: by.value, reason: reason.value });
    showRun({ ...run, ...(await api(`runs/${run.id}/withdrawal`, { method: "POST", body })) });
  };
  const onsubmit = (event) => {
    event.preventDefault();
    working(button, withdraw, "Not withdrawn. ");
  };
  const fields = [element("label", {}, "Why", reason), element("label", {}, "Who, if you have no token", by), button];
  return element("details", { className: "writes" }, element("summary", {}, "This run was a mistake"), element("form", { className: "fields", onsubmit }, ...fields));
}

const actions = (run) => [
  element("p", { className: "buttons" },
    link(runLink(run.id), "This run's page", "button"), link(`reports/${run.id}/`, "Full report", "button"),
    link(`api/runs/${run.id}/record`, "Record", "button"),
    link(`history.html?${new URLSearchParams({ solver: run.solver.name })}`, "This solver's history", "button")),
  small("The full report is built when it is first opened, which can take a minute."),
  run.withdrawn ? "" : withdrawal(run),
];

export function showRun(run) {
  const moved = run.changes.map((change) => [change.id, change.what, change.detail]);
  const stderr = run.checks.find((check) => check.stderr.trim())?.stderr;
  byId("result").replaceChildren(
    facts(run.scope_lines, "scope"),
    run.withdrawn ? notice("failed", `Withdrawn by ${run.withdrawn.by || "someone"} on ${time(run.withdrawn.when)}: ${run.withdrawn.reason}`) : "",
    outcome(run),
    small(run.shows),
    facts([
      ["Solver", lines(run.solver.name, small(run.solver.read.join(" ")))],
      ["Version", run.solver.version],
      ["Only", run.only.join(", ") || (run.solver.kind === "file" && "the datasets: a table cannot answer a suite")],
      ["Sent by", run.sender],
      ["Label", run.label],
      ["Stored", run.id && [`${time(run.received)} UTC`, HOW[run.how]].filter(Boolean).join("; ")],
    ]),
    ...(run.id ? actions(run) : []),
    ...run.warnings.map((warning) => notice("warning", warning)),
    moved.length ? table(["check", "against the baseline", "detail"], moved) : "",
    ...errors(run),
    ...findings(run),
    stderr ? lines(element("h2", {}, "The solver's standard error, at the first failure"), element("pre", {}, stderr)) : "",
    ...checks(run),
  );
}
