import { api, showError } from "./common.js";
import { showRun } from "./verdicts.js";

const asked = new URLSearchParams(location.search);
const path = asked.has("signoff") ? `signoffs/${encodeURIComponent(asked.get("signoff"))}/run` : `runs/${encodeURIComponent(asked.get("id") || "-")}`;
api(path).then(showRun).catch(showError);
