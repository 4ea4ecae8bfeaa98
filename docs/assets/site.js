// The switch of units. A number that has a unit carries its kind and its SI value; `UNITS` is written with the report.
(() => {
  const stored = {
    get: () => { try { return localStorage.getItem("tribo-units"); } catch { return null; } },
    set: (system) => { try { localStorage.setItem("tribo-units", system); } catch { /* it then holds for this page */ } },
  };

  function text({ kind, si, first, ...form }, system) {
    if (!UNITS[kind]?.[system]) return first;
    const [label, scale, offset] = UNITS[kind][system];
    if ("heading" in form) return `[${label}]`;
    const relation = first.match(/^(above|below|at least|at most) /)?.[0] ?? "";
    const value = "difference" in form ? (si / scale).toPrecision(2) : ((si - offset) / scale).toPrecision(6);
    return `${relation}${first[0] === "+" ? "+" : ""}${Number(value)}${"unit" in form ? ` ${label}` : ""}`;
  }

  function show(system) {
    for (const cell of document.querySelectorAll("[data-si]")) {
      cell.dataset.first ??= cell.textContent;
      cell.textContent = text(cell.dataset, system);
    }
    for (const image of document.querySelectorAll("img.plot")) {
      const first = (image.dataset.first ??= image.getAttribute("src"));
      image.src = image.parentElement.href = image.classList.contains(`has-${system}`) ? first.replace(/svg$/, `${system}.svg`) : first;
    }
  }

  if (!document.querySelector("[data-si], .has-si, .has-us")) return;
  const select = Object.assign(document.createElement("select"), { className: "units", ariaLabel: "Units" });
  for (const [value, words] of [["", "Units as printed"], ["si", "SI"], ["us", "lb, in and °F"]]) select.add(new Option(words, value));
  select.value = stored.get() ?? "";
  select.onchange = () => { stored.set(select.value); show(select.value); };
  document.querySelector("article").prepend(select);
  if (select.value) show(select.value);
})();
