import { api, showError } from "./common.js";
import { showRun } from "./verdicts.js";

api(`runs/${encodeURIComponent(new URLSearchParams(location.search).get("id") || "-")}`).then(showRun).catch(showError);
