import { api, badge, byId, lines, link, runLink, signoffLink, small, table } from "./common.js";

const TONES = { valid: "pass", passed: "pass", awaiting: "incomplete", incomplete: "incomplete", unsigned: "", replaced: "" };
const marked = (word) => badge(TONES[word] ?? "fail", word);

const row = (line) => [
  lines(line.solver, small([line.version, line.code && `code ${line.code}`].filter(Boolean).join(", "))),
  lines(line.use || "no scope", small(line.models.join(", "))),
  lines(line.outcome && marked(line.outcome), line.run ? link(runLink(line.run), "run") : ""),
  line.signoffs.length
    ? lines(...line.signoffs.map((one) => lines(marked(one.status), link(signoffLink(one.name), one.signer))))
    : marked(line.status),
  line.next,
];

export const showTeam = () => api("team").then(
  (found) => byId("team").replaceChildren(found.length
    ? table(["solver", "scope", "outcome", "signed by", "next"], found.map(row), "findings")
    : "No whole run is stored yet."),
  (error) => byId("team").replaceChildren(error.message),
);
