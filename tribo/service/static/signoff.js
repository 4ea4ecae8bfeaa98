import { api, badge, bullets, byId, element, facts, lines, link, notice, showError, signoffLink, small, table, time } from "./common.js";

const STANDINGS = {
  valid: "Valid: it holds today, for this scope only.",
  stale: "Stale: what was signed is not what the service finds from its own folder.",
  awaiting: "Awaiting other signers: it covers nothing yet.",
  suspended: "Suspended: it covers nothing until a later run is explained.",
  replaced: "Replaced: it covers nothing.",
  withdrawn: "Withdrawn: it covers nothing.",
  revoked: "Revoked.",
  untrusted: "Untrusted: the signer's key is not allowed.",
  tampered: "Tampered with: nothing in it can be believed.",
};
const heading = (text) => element("h2", {}, text);
const byMethod = (sizes) => lines(...Object.entries(sizes).map(([method, text]) => lines(`${text} (${method})`)));

function standing({ status, reasons, notes, covers }) {
  const missing = covers?.missing.map((text) => `Not covered: ${text}`) ?? [];
  const tone = status !== "valid" ? "failed" : missing.length ? "incomplete" : "passed";
  return notice(tone, element("strong", {}, STANDINGS[status]), bullets([...reasons, ...missing, ...notes]));
}

function covered({ covers, signoff }) {
  const rows = Object.entries(covers.outputs).map(([name, one]) => [
    name.replaceAll("_", " "), one.asked, one.checks, byMethod(one.errors),
    Object.keys(one.bias).length ? byMethod(one.bias) : "not known",
  ]);
  const origin = signoff.scope ? "No scope was given, so it covers what was checked." : "It is of format 1, which holds no scope. Its run checked these.";
  return [
    heading("What it covers"),
    signoff.scope?.given ? "" : element("p", {}, origin),
    table(["output", "asked", "checks", "worst error", "bias against measurements"], rows, "errors"),
    element("p", {}, covers.shows ? `${covers.shows} Its range:` : "Its range, and in that only designs near a check:"),
    bullets(covers.range.map((text) => text.replaceAll("_", " "))),
  ];
}

function show(found) {
  const { signoff, covers, name } = found;
  if (!covers) return byId("result").replaceChildren(element("p", {}, name), standing(found));
  const accepted = signoff.acknowledged.map((one) => [badge(one.kind), lines(one.where, small(one.id)), one.checks || "", one.text]);
  byId("result").replaceChildren(
    facts(found.scope_lines, "scope"),
    found.not_bound ? notice("warning", found.not_bound) : "",
    standing(found),
    facts([
      ["Name", name],
      ["Intended use", signoff.intended_use],
      ["Model", signoff.model],
      ["Solver", signoff.solver_name || signoff.solver.name],
      ["Version", signoff.solver_version || signoff.solver.version],
      ["Signer", lines(`${signoff.signer.name}, ${signoff.signer.role}`, small(`${signoff.signer.identity}; ${found.key}`))],
      ["Signed", `${time(signoff.signed)} UTC`],
      ["Renews", signoff.renews && link(signoffLink(signoff.renews), signoff.renews)],
    ]),
    element("p", { className: "buttons" }, link(`api/signoffs/${encodeURIComponent(name)}/dossier`, "Dossier (PDF)", "button"),
      link(`run.html?signoff=${encodeURIComponent(name)}`, "The run that was signed", "button")),
    ...covered(found),
    heading("Findings that the signer accepted"),
    accepted.length ? table(["kind", "where", "checks", "finding"], accepted, "findings") : "There were none.",
  );
}

api(`signoffs/${encodeURIComponent(new URLSearchParams(location.search).get("name") || "-")}`).then(show).catch(showError);
